#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "checker/core/history/range.hpp"
#include "checker/core/support/ids.hpp"

namespace serigraph::core {

using TxnId = Id<struct TxnTag>;
using ItemId = Id<struct ItemTag>;
/// The 7 of T7: what the user calls a transaction.
using TxnNumber = std::size_t;

inline std::string txn_label(TxnNumber number) { return 'T' + std::to_string(number); }
/// An index into a history.
using Position = std::size_t;
/// Later than everything: the end of a transaction that is still running.
inline constexpr Position never = std::numeric_limits<Position>::max();

enum class Action : std::uint8_t { read, write, commit, abort };

/// A special kind of read or write.
enum class AccessKind : std::uint8_t {
  plain,
  increment,  ///< a write that commutes with others like it
  cursor,     ///< a read through its transaction's cursor
  predicate,  ///< a read whose `item` stands for a predicate, and is never written
};

struct Operation {
  Action action;
  TxnId txn;
  ItemId item;  ///< unused by commits and aborts
  AccessKind kind = AccessKind::plain;
  std::uint32_t predicates = 0;  ///< a bit for each that it reads, or that it writes in

  bool is_read() const { return action == Action::read; }
  bool is_predicate_read() const { return kind == AccessKind::predicate; }
  bool is_write() const { return action == Action::write; }
  bool is_access() const { return is_read() || is_write(); }
  bool is_end() const { return !is_access(); }
  bool operator==(const Operation&) const = default;
};

/// Whether the write is in the predicate that the read reads.
inline bool matches(Operation write, Operation read) {
  return write.is_write() && read.is_predicate_read() && (write.predicates & read.predicates) != 0;
}

inline bool affects(Operation write, Operation read) {
  return write.is_write() && read.is_read() && (write.item == read.item || matches(write, read));
}

inline bool conflict(Operation p, Operation q) {
  if (p.txn == q.txn) return false;
  if (!p.is_write() || !q.is_write()) return affects(p, q) || affects(q, p);
  return p.item == q.item && (p.kind != AccessKind::increment || q.kind != AccessKind::increment);
}

/// The transactions whose latest earlier writes a read returns: none for the initial state, one for
/// an item, any number for a predicate.
using Version = std::set<TxnId>;

enum class Outcome : std::uint8_t { running, committed, aborted };

using Timestamp = std::size_t;
using TimestampTable = std::map<TxnNumber, Timestamp>;

struct Transaction {
  TxnNumber number = 0;
  Position start = never;  ///< its first operation
  Position end = never;
  Outcome outcome = Outcome::running;
  std::optional<Timestamp> timestamp;  ///< as the text states it: for all transactions, or for none

  bool committed() const { return outcome == Outcome::committed; }
  bool aborted() const { return outcome == Outcome::aborted; }
  bool operator==(const Transaction&) const = default;
};

/// A sequence of operations. Each of its transactions reads or writes, and ends at most once;
/// each of its items is read or written.
class History {
 public:
  static constexpr std::size_t max_predicates = 32;

  History() = default;

  std::size_t size() const { return operations_.size(); }
  Operation operator[](Position position) const { return operations_[position]; }
  std::span<const Operation> operations() const { return operations_; }
  const Table<TxnId, Transaction>& txns() const { return txns_; }
  const Table<ItemId, std::string>& items() const { return items_; }
  const Transaction& txn(TxnId id) const { return txns_[id]; }
  const Transaction& txn_at(Position position) const { return txns_[operations_[position].txn]; }

  bool has_increments() const { return has_increments_; }
  Range range() const { return {!versions_.empty(), !predicates_.empty(), has_cursors_}; }
  std::vector<std::string> predicates_of(Operation operation) const;

  bool is_rolled_back(Position write, Position by) const;
  /// By position. Empty for a single-version history, whose reads have the latest.
  const std::vector<Version>& versions() const { return versions_; }
  std::vector<Version> latest_versions() const;
  /// Each must exist: its writers have written what is read, and have not aborted by then.
  void set_versions(std::vector<Version> versions);

  /// Whether the text named the version of the read that follows so many other reads.
  bool names_version(std::size_t earlier_reads) const {
    return named_reads_.contains(earlier_reads);
  }
  void set_named_reads(std::set<std::size_t> reads) { named_reads_ = std::move(reads); }

  /// The table must have every transaction.
  void set_timestamps(const TimestampTable& timestamps);

  /// Its text may state timestamps that were not understood, so nothing may rest on them.
  void doubt_timestamps() { doubts_timestamps_ = true; }
  bool doubts_timestamps() const { return doubts_timestamps_; }

  /// No other item may have the name.
  void rename(ItemId item, std::string name) { items_[item] = std::move(name); }

  /// The first `length` operations. Transactions that end later are still running in it.
  History prefix(std::size_t length) const;
  /// Replaces the operations by another interleaving of the same transactions, keeping every id.
  /// The result is single-version.
  void reorder(std::span<const Operation> operations);

 private:
  friend class HistoryBuilder;
  void append(Operation operation);

  std::vector<Operation> operations_;
  Table<TxnId, Transaction> txns_;
  Table<ItemId, std::string> items_;
  bool has_increments_ = false;
  bool has_cursors_ = false;
  bool doubts_timestamps_ = false;
  std::vector<std::string> predicates_;  ///< by bit
  std::vector<Version> versions_;
  std::set<std::size_t> named_reads_;
};

/// Builds a history from the user's names. Ids are given in order of first use.
class HistoryBuilder {
 public:
  /// Nothing if the transaction has no operation yet.
  const Transaction* find(TxnNumber number) const;
  /// The transaction must not have ended, and must have begun if `action` ends it.
  void add(Action action, TxnNumber number, std::string_view item = {},
           AccessKind kind = AccessKind::plain, std::span<const std::string> predicates = {});
  /// Adds an operation of another history, without its version.
  void copy(const History& from, Operation operation);
  const History& so_far() const { return history_; }
  History build() { return std::move(history_); }

 private:
  History history_;
  std::unordered_map<TxnNumber, TxnId> txn_ids_;
  std::unordered_map<std::string, ItemId> item_ids_;
};

/// x, y, z, u, v, then x6, x7 and so on: the names of the items in histories that we make up.
std::string tidy_item_name(std::size_t index);
/// Renames the items, and the transactions unless their numbers matter, in order of first use.
History tidied(const History& history, bool keep_numbers);

}  // namespace serigraph::core
