// The histories with predicates, cursors or versions that have the same steps as a plain one.
//
// Each operation has a few choices, and a counter in mixed radix runs through all combinations. A
// predicate takes the place of an item that is only read, and each write may be in any set of the
// predicates. A predicate with no write in it acts as an item, so such variants are left out. A
// read of an item may return the initial state, or the write of any earlier writer that has not
// been rolled back. A read of a predicate may see any set of such writers.

#include "checker/core/enumerate/variants.hpp"

#include <algorithm>

#include "checker/core/history/nodes.hpp"
#include "checker/core/support/generic.hpp"

namespace serigraph::core {
namespace {

/// Counts through all the choices, one below each bound.
bool for_each_choice(const std::vector<std::size_t>& bounds,
                     const std::function<bool(const std::vector<std::size_t>&)>& visit) {
  for (std::vector<std::size_t> choice(bounds.size()); visit(choice);) {
    std::size_t place = 0;
    for (; place < bounds.size() && ++choice[place] == bounds[place]; ++place) choice[place] = 0;
    if (place == bounds.size()) return true;
  }
  return false;
}

template <class Element>
std::vector<Element> subset(const std::vector<Element>& all, std::size_t bits) {
  std::vector<Element> chosen;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if ((bits >> i & 1U) != 0) chosen.push_back(all[i]);
  }
  return chosen;
}

bool with_predicates(const History& plain, const std::vector<std::string>& predicates, bool cursors,
                     const Visit& visit) {
  const auto is_predicate = [&](Operation op) {
    return op.is_read() && contains(predicates, plain.items()[op.item]);
  };
  const std::size_t subsets = std::size_t{1} << predicates.size();
  std::vector<std::size_t> bounds;
  for (const Operation op : plain.operations())
    bounds.push_back(op.is_write()                                  ? subsets
                     : op.is_read() && cursors && !is_predicate(op) ? 2
                                                                    : 1);
  return for_each_choice(bounds, [&](const std::vector<std::size_t>& choice) {
    HistoryBuilder builder;
    std::size_t written = 0;
    for (Position p = 0; p < plain.size(); ++p) {
      const Operation op = plain[p];
      const std::size_t in = op.is_write() ? choice[p] : 0;
      written |= in;
      const AccessKind kind = is_predicate(op)                 ? AccessKind::predicate
                              : op.is_read() && choice[p] == 1 ? AccessKind::cursor
                                                               : AccessKind::plain;
      builder.add(op.action, plain.txn(op.txn).number, op.is_end() ? "" : plain.items()[op.item],
                  kind, subset(predicates, in));
    }
    return written != subsets - 1 ||
           visit(builder.build());  // with no write in it, a predicate is just an item
  });
}

/// Whether there is no cycle, and each node that is not one of the items is above one.
bool is_forest(const Parents& parents, std::size_t items) {
  std::vector<bool> is_reached(parents.size());
  for (std::size_t item = 0; item < items; ++item) {
    std::size_t depth = 0;
    for (std::optional node = item; node; node = parents[*node]) {
      if (++depth > parents.size()) return false;
      is_reached[*node] = true;
    }
  }
  return !contains(is_reached, false);
}

}  // namespace

bool for_each_forest(const History& history, std::size_t most_nodes, const Visit& visit) {
  const std::size_t items = history.items().size();
  const auto try_choice = [&](const std::vector<std::size_t>& choice) {
    Parents parents;
    for (const std::size_t one : choice)
      parents.push_back(one == 0 ? std::nullopt : std::optional(one - 1));
    const auto is_predicate_within = [&](Operation op) {
      return op.is_predicate_read() &&
             (parents[op.item.index()] || contains(parents, op.item.index()));
    };
    return !is_forest(parents, items) ||
           std::ranges::any_of(history.operations(), is_predicate_within) ||
           visit(with_paths(history, parents));
  };
  for (std::size_t nodes = items; nodes <= most_nodes; ++nodes) {
    if (!for_each_choice(std::vector(nodes, nodes + 1), try_choice)) return false;
  }
  return true;
}

bool for_each_variant(const History& plain, Range range, const Visit& visit) {
  std::vector<std::string> unwritten;
  for (const ItemId item : plain.items().keys()) {
    const auto writes_it = [&](Operation op) { return op.is_write() && op.item == item; };
    if (range.predicates && std::ranges::none_of(plain.operations(), writes_it))
      unwritten.push_back(plain.items()[item]);
  }
  return for_each_choice(
      {std::size_t{1} << unwritten.size()}, [&](const std::vector<std::size_t>& choice) {
        return with_predicates(plain, subset(unwritten, choice[0]), range.cursors, visit);
      });
}

bool for_each_versioning(const History& history, const Visit& visit) {
  std::vector<std::vector<TxnId>> writers(history.size());  // latest first
  std::vector<std::size_t> bounds;
  for (Position read = 0; read < history.size(); ++read) {
    for (Position write = read; write-- > 0;) {
      if (affects(history[write], history[read]) && !history.is_rolled_back(write, read) &&
          !contains(writers[read], history[write].txn))
        writers[read].push_back(history[write].txn);
    }
    bounds.push_back(history[read].is_predicate_read() ? std::size_t{1} << writers[read].size()
                                                       : writers[read].size() + 1);
  }
  History versioned = history;
  return for_each_choice(bounds, [&](const std::vector<std::size_t>& choice) {
    std::vector<Version> versions(history.size());
    for (Position p = 0; p < history.size(); ++p) {
      for (const TxnId writer :
           subset(writers[p],
                  history[p].is_predicate_read() ? ~choice[p] : std::size_t{1} << choice[p]))
        versions[p].insert(writer);
    }
    versioned.set_versions(std::move(versions));
    return visit(versioned);
  });
}

}  // namespace serigraph::core
