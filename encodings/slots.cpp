// Every history of a scope as one circuit, with a slot for each read or write.
//
// Transactions and items are one-hot and numbered by first use, so a history is not searched again
// under other names, and comes out with tidy ones. That loses nothing: a formula cannot name an
// item, and where it compares the numbers of transactions, those are a free order of their own.
//
// Ends take no slots: most definitions compare two or three accesses, and the fewer the places
// those can be, the less there is to refute. Instead each slot says who has ended before it, and
// one order of the ends settles those that fall between the same two slots.

#include "encodings/slots.hpp"

#include <algorithm>
#include <optional>

#include "checker/core/history/nodes.hpp"
#include "encodings/slot_extras.hpp"

namespace serigraph::encodings {
namespace {

/// At most one value, and a value only once the one before it has been seen.
std::vector<Alternative> choose(Circuit& circuit, const std::vector<Lit>& seen,
                                std::vector<Lit>& rules) {
  std::vector<Alternative> chosen;
  for (std::size_t value = 0; value < seen.size(); ++value) {
    if (value > 0 && seen[value - 1].is_false()) break;
    const Lit guard = circuit.input();
    for (const Alternative other : chosen) rules.push_back(!circuit.both(guard, other.guard));
    if (value > 0) rules.push_back(circuit.implies(guard, seen[value - 1]));
    chosen.push_back({guard, value});
  }
  return chosen;
}

/// An end stays ended, comes by the first empty slot, and is no later than those after it in order.
void add_rules_for_ends(Circuit& circuit, const Slots& all, std::vector<Lit>& rules) {
  for (std::size_t k = 0; k < all.slots.size(); ++k) {
    const Slots::Slot& slot = all.slots[k];
    for (std::size_t txn = 0; txn < all.ends.size(); ++txn) {
      if (k > 0) rules.push_back(circuit.implies(all.slots[k - 1].ended[txn], slot.ended[txn]));
      rules.push_back(circuit.any({any_of(circuit, slot.txn), !all.ends[txn], slot.ended[txn]}));
      for (std::size_t later = 0; later < all.ends.size(); ++later)
        rules.push_back(circuit.implies(
            circuit.all({all.ends[txn], all.end_order[txn][later], slot.ended[later]}),
            slot.ended[txn]));
    }
  }
}

std::vector<std::string> predicates_in(const Slots::Slot& slot,
                                       const std::function<bool(Lit)>& value) {
  std::vector<std::string> names;
  for (std::size_t item = 0; item < slot.in_predicate.size(); ++item) {
    if (value(slot.in_predicate[item])) names.push_back(tidy_item_name(item));
  }
  return names;
}

/// A node's parent is the lowest of those above it.
Parents parents_in(const Slots::Order& above, const std::function<bool(Lit)>& value) {
  Parents parents(above.size());
  for (std::size_t node = 0; node < above.size(); ++node) {
    std::optional<std::size_t>& parent = parents[node];
    for (std::size_t upper = 0; upper < above.size(); ++upper) {
      if (value(above[upper][node]) && (!parent || value(above[*parent][upper]))) parent = upper;
    }
  }
  return parents;
}

}  // namespace

Slots::Order order_of(Circuit& circuit, std::size_t size, bool free, std::vector<Lit>& rules) {
  Slots::Order before(size, std::vector<Lit>(size));
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      before[i][j] = free ? circuit.input() : Lit::constant(true);
      before[j][i] = !before[i][j];
      for (std::size_t h = 0; h < i; ++h) {  // a tournament without triangles is an order
        rules.push_back(!circuit.all({before[h][i], before[i][j], before[j][h]}));
        rules.push_back(!circuit.all({before[i][h], before[j][i], before[h][j]}));
      }
    }
  }
  return before;
}

Lit any_of(Circuit& circuit, const std::vector<Alternative>& alternatives) {
  std::vector<Lit> guards(alternatives.size());
  std::ranges::transform(alternatives, guards.begin(), &Alternative::guard);
  return circuit.any(std::move(guards));
}

void note_seen(Circuit& circuit, std::vector<Lit>& seen, const std::vector<Alternative>& chosen) {
  for (const auto [guard, value] : chosen) seen[value] = circuit.either(seen[value], guard);
}

Slots::Slots(Circuit& circuit, Scope scope, bool numbered)
    : items(std::min(scope.items, scope.ops - 1)) {
  const std::size_t txns = std::min(scope.txns, scope.ops / 2);
  std::vector<Lit> rules;
  std::vector<Lit> started(txns);
  std::vector<Lit> touched(items);
  std::vector<Lit> used;
  for (std::size_t k = 0; k + 1 < scope.ops; ++k) {
    // Each transaction's end counts towards the length, so the last slots are for few of them.
    const std::vector<Lit> fitting(
        started.begin(),
        started.begin() + static_cast<std::ptrdiff_t>(std::min(txns, scope.ops - k - 1)));
    Slot slot{choose(circuit, fitting, rules), choose(circuit, touched, rules), circuit.input()};
    used.push_back(any_of(circuit, slot.txn));
    rules.push_back(k == 0 ? used[0] : circuit.implies(used[k], used[k - 1]));
    rules.push_back(circuit.iff(used[k], any_of(circuit, slot.item)));
    rules.push_back(circuit.implies(slot.writes, used[k]));
    for (const Lit begun : started) {
      slot.ended.push_back(begun.is_false() ? begun : circuit.input());
      rules.push_back(circuit.implies(slot.ended.back(), begun));
    }
    for (const auto [guard, txn] : slot.txn)
      rules.push_back(circuit.implies(guard, !slot.ended[txn]));
    note_seen(circuit, started, slot.txn);
    note_seen(circuit, touched, slot.item);
    slots.push_back(std::move(slot));
  }
  used.push_back(Lit::constant(false));

  ends = started;
  for (std::size_t txn = 0; txn < txns; ++txn) commits.push_back(circuit.input());
  end_order = order_of(circuit, txns, true, rules);
  lower_number = order_of(circuit, txns, numbered, rules);
  add_rules_for_ends(circuit, *this, rules);
  add_extras(circuit, scope.range, *this, rules);
  for (std::size_t length = 0; length <= scope.ops; ++length) {
    Conjunction room;
    for (std::size_t txn = 0; txn < txns; ++txn)
      room.add(!circuit.both(started[txn], used[length - std::min(length, txn + 1)]));
    fits.push_back(room.close(circuit));
  }
  rules.push_back(fits.back());
  well_formed = circuit.all(std::move(rules));
}

History Slots::decode(const std::function<bool(Lit)>& value) const {
  const auto chosen = [&](const std::vector<Alternative>& among) -> std::optional<std::size_t> {
    const auto found = std::ranges::find_if(among, value, &Alternative::guard);
    return found == among.end() ? std::nullopt : std::optional(found->value);
  };
  std::vector<std::size_t> txns;
  for (std::size_t txn = 0; txn < ends.size() && value(ends[txn]); ++txn) txns.push_back(txn);
  const auto number = [&](std::size_t txn) {
    return 1 + static_cast<TxnNumber>(std::ranges::count_if(
                   txns, [&](std::size_t other) { return value(lower_number[other][txn]); }));
  };
  std::ranges::sort(txns, [&](std::size_t a, std::size_t b) { return value(end_order[a][b]); });

  HistoryBuilder builder;
  std::vector<Version> versions;
  auto next_to_end = txns.begin();
  const auto add_ends = [&](const std::vector<Lit>& ended) {
    for (; next_to_end != txns.end() && value(ended[*next_to_end]); ++next_to_end)
      builder.add(value(commits[*next_to_end]) ? Action::commit : Action::abort,
                  number(*next_to_end));
  };
  for (const Slot& slot : slots) {
    const auto txn = chosen(slot.txn);
    if (!txn) break;
    add_ends(slot.ended);
    const AccessKind kind = value(slot.reads_predicate) ? AccessKind::predicate
                            : value(slot.cursor)        ? AccessKind::cursor
                                                        : AccessKind::plain;
    builder.add(value(slot.writes) ? Action::write : Action::read, number(*txn),
                tidy_item_name(chosen(slot.item).value()), kind, predicates_in(slot, value));
    versions.resize(builder.so_far().size());
    for (std::size_t k = 0; k < slots.size(); ++k) {
      if (value(slot.returns[k])) versions.back().emplace(chosen(slots[k].txn).value());
    }
  }
  add_ends(ends);
  History history = builder.build();
  versions.resize(history.size());
  if (range.versions) history.set_versions(std::move(versions));
  if (range.predicates) history = tidied(history, /*keep_numbers=*/true);
  return range.trees ? with_paths(history, parents_in(above, value)) : history;
}

}  // namespace serigraph::encodings
