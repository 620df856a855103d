// Predicates, versions, cursors and trees for the slots of a bounded search.
//
// A predicate takes the place of an item that nobody writes, and each write has a bit for being in
// it. A version is a bit for each earlier slot. The rules allow only what a history can say: a read
// returns writes that bear on it and have not been rolled back; a read of an item returns at most
// one, the latest of its writer; and a read of a predicate sees all of a writer's writes in it or
// none. What is outside the range stays constantly false, and so adds nothing to the circuit.

#include "encodings/slot_extras.hpp"

#include <algorithm>
#include <range/v3/view/cartesian_product.hpp>
#include <range/v3/view/indices.hpp>

namespace serigraph::encodings {
namespace {

Lit same_choice(Circuit& circuit, const std::vector<Alternative>& a,
                const std::vector<Alternative>& b) {
  Conjunction differs;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i)
    differs.add(!circuit.both(a[i].guard, b[i].guard));
  return !differs.close(circuit);
}

template <class Test>
Lit chooses(Circuit& circuit, const std::vector<Alternative>& among, Test test) {
  Conjunction none;
  for (const auto [guard, value] : among) none.add(!circuit.both(guard, test(value)));
  return !none.close(circuit);
}

void add_predicates(Circuit& circuit, Slots& all, std::vector<Lit>& rules) {
  for (std::size_t item = 0; item < all.items; ++item) {
    std::vector<Lit> written;
    std::vector<Lit> read;
    for (Slots::Slot& slot : all.slots) {
      written.push_back(slot.in_predicate[item] = circuit.input());
      rules.push_back(circuit.implies(written.back(), slot.writes));
      if (item < slot.item.size()) read.push_back(slot.item[item].guard);
    }
    all.is_predicate[item] = circuit.any(written);
    rules.push_back(circuit.implies(all.is_predicate[item], circuit.any(read)));
  }
  for (Slots::Slot& slot : all.slots) {
    slot.reads_predicate =
        chooses(circuit, slot.item, [&](std::size_t item) { return all.is_predicate[item]; });
    rules.push_back(!circuit.both(slot.reads_predicate, slot.writes));
  }
}

void add_versions(Circuit& circuit, Slots& all, std::size_t k, std::vector<Lit>& rules) {
  Slots::Slot& read = all.slots[k];
  const auto affects = [&](std::size_t j) {
    const Slots::Slot& write = all.slots[j];
    return circuit.all(
        {write.writes, !read.writes,
         circuit.either(same_choice(circuit, write.item, read.item), all.matches(circuit, j, k))});
  };
  for (std::size_t j = 0; j < k; ++j) {
    const Lit returned = read.returns[j] = circuit.input();
    const Lit rolled_back = chooses(circuit, all.slots[j].txn, [&](std::size_t txn) {
      return circuit.both(!all.commits[txn], read.ended[txn]);
    });
    rules.push_back(circuit.implies(returned, circuit.both(affects(j), !rolled_back)));
    for (std::size_t i = 0; i < j; ++i) {
      // Of one transaction's writes, an item read can return only the last, and a predicate read
      // all or none.
      const Lit one_writer = same_choice(circuit, all.slots[i].txn, all.slots[j].txn);
      rules.push_back(!circuit.all({read.returns[i], returned, !read.reads_predicate}));
      rules.push_back(
          circuit.implies(circuit.all({read.returns[i], one_writer, affects(j)}), returned));
      rules.push_back(circuit.implies(
          circuit.all({returned, one_writer, affects(i), read.reads_predicate}), read.returns[i]));
    }
  }
}

/// `above` is a strict order in which the nodes above any one form a chain.
void add_trees(Circuit& circuit, Slots& all, std::vector<Lit>& rules) {
  Slots::Order& above = all.above;
  const auto nodes = ranges::views::indices(all.items);
  for (const auto [a, b] : ranges::views::cartesian_product(nodes, nodes)) {
    if (a != b) above[a][b] = circuit.input();
    rules.push_back(
        !circuit.both(above[a][b], circuit.either(all.is_predicate[a], all.is_predicate[b])));
  }
  for (const auto [a, b, c] : ranges::views::cartesian_product(nodes, nodes, nodes)) {
    rules.push_back(circuit.implies(circuit.both(above[a][b], above[b][c]), above[a][c]));
    if (a < b)
      rules.push_back(circuit.implies(circuit.both(above[a][c], above[b][c]),
                                      circuit.either(above[a][b], above[b][a])));
  }
}

}  // namespace

Lit Slots::matches(Circuit& circuit, std::size_t write, std::size_t read) const {
  return chooses(circuit, slots[read].item,
                 [&](std::size_t item) { return slots[write].in_predicate[item]; });
}

void add_extras(Circuit& circuit, Range range, Slots& slots, std::vector<Lit>& rules) {
  slots.range = range;
  slots.is_predicate.resize(slots.items);
  for (Slots::Slot& slot : slots.slots) {
    slot.in_predicate.resize(slots.items);
    slot.returns.resize(slots.slots.size());
  }
  if (range.predicates) add_predicates(circuit, slots, rules);
  slots.above.assign(slots.items, std::vector<Lit>(slots.items));
  if (range.trees) add_trees(circuit, slots, rules);
  for (std::size_t k = 0; k < slots.slots.size(); ++k) {
    if (range.versions) add_versions(circuit, slots, k, rules);
    if (!range.cursors) continue;
    Slots::Slot& slot = slots.slots[k];
    slot.cursor = circuit.input();
    rules.push_back(circuit.implies(
        slot.cursor,
        circuit.all({any_of(circuit, slot.txn), !slot.writes, !slot.reads_predicate})));
  }
}

}  // namespace serigraph::encodings
