// The slots of a bounded search as a structure on which the interpreter evaluates formulas.
//
// Each question about the history is answered with a literal, which is true in just those
// assignments whose history has that answer. Slots are in the order of time and transactions in the
// order of their starts, so many comparisons are constants. An end has no slot, and is placed by
// the literals that say who has ended before each one. A prefix is the same slots with everything
// after the cut switched off, so it needs no new inputs.

#include "encodings/slot_history.hpp"

namespace serigraph::encodings {

using enum Instant::Kind;

SlotHistory::SlotHistory(Circuit& circuit, Slots slots, Solvable solvable)
    : circuit_(circuit),
      slots_(std::move(slots)),
      solvable_(std::move(solvable)),
      touched_(slots_.items) {
  const std::size_t txns = slots_.ends.size();
  std::vector<Lit> started(txns);
  started_ = {started};
  for (const Slots::Slot& slot : slots_.slots) {
    used_.push_back(any_of(circuit, slot.txn));
    note_seen(circuit, started, slot.txn);
    note_seen(circuit, touched_, slot.item);
    started_.push_back(started);
  }
  ends_before_start_.assign(txns, std::vector<Lit>(txns));
  for (std::size_t later = 0; later < txns; ++later) {
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      std::vector<Lit> gaps;
      for (std::size_t k = 0; k < used_.size(); ++k)
        gaps.push_back(circuit.both(slots_.slots[k].ended[earlier], !started_[k][later]));
      ends_before_start_[earlier][later] = circuit.any(std::move(gaps));
    }
  }
}

std::size_t SlotHistory::size(Sort sort) const {
  if (sort == Sort::op) return slots_.slots.size();
  return sort == Sort::txn ? slots_.ends.size() : slots_.items;
}

Lit SlotHistory::has(Sort sort, std::size_t element) {
  if (sort == Sort::op) return used_[element];
  if (sort == Sort::node) {
    std::vector<Lit> reasons{touched_[element]};
    for (std::size_t item = 0; item < slots_.items; ++item)
      reasons.push_back(circuit_.both(slots_.above[element][item], touched_[item]));
    return circuit_.any(std::move(reasons));
  }
  return sort == Sort::txn ? started_.back()[element] : touched_[element];
}

Lit SlotHistory::test(Primitive primitive, std::size_t first, std::size_t second) {
  switch (primitive) {
    case Primitive::read: return !slots_.slots[first].writes;
    case Primitive::write: return slots_.slots[first].writes;
    case Primitive::committed: return circuit_.both(slots_.ends[first], slots_.commits[first]);
    case Primitive::aborted: return circuit_.both(slots_.ends[first], !slots_.commits[first]);
    case Primitive::predicate_read: return slots_.slots[first].reads_predicate;
    case Primitive::matches:
      return slots_.range.predicates ? slots_.matches(circuit_, first, second)
                                     : Lit::constant(false);
    case Primitive::cursor: return slots_.slots[first].cursor;
    case Primitive::above: return slots_.above[first][second];
    case Primitive::returns: return slots_.slots[first].returns[second];
    case Primitive::with_versions: return Lit::constant(slots_.range.versions);
    case Primitive::stated_older: return Lit::constant(false);
    case Primitive::lower_number: break;
  }
  return slots_.lower_number[first][second];
}

std::span<const Alternative> SlotHistory::owner(Sort sort, Position slot) {
  return sort == Sort::txn ? slots_.slots[slot].txn : slots_.slots[slot].item;
}

Lit SlotHistory::before_slot(Instant instant, std::size_t slot) const {
  if (instant.kind == operation) return Lit::constant(instant.of < slot);
  return instant.kind == start ? started_[slot][instant.of] : slots_.slots[slot].ended[instant.of];
}

Lit SlotHistory::before(Instant first, Instant second) {
  if (second.kind == operation) return before_slot(first, second.of);
  if (first.kind == operation)
    return !before_slot(second, first.of + (second.kind == start ? 1 : 0));
  if (first.kind == start) {  // transactions are numbered by their starts
    return second.kind == start ? Lit::constant(first.of < second.of)
                                : !ends_before_start_[second.of][first.of];
  }
  if (second.kind == start) return ends_before_start_[first.of][second.of];
  if (first.of == second.of) return Lit::constant(false);
  return circuit_.both(
      slots_.ends[first.of],
      circuit_.implies(slots_.ends[second.of], slots_.end_order[first.of][second.of]));
}

std::vector<Location> SlotHistory::locate(Instant instant, Timeline& timeline) {
  if (instant.kind == end) return {{Lit::constant(true), timeline.keyed(instant.of)}};
  std::vector<Location> locations;
  for (std::size_t k = 0; k < used_.size(); ++k) {
    const Lit here = circuit_.both(before_slot(instant, k + 1), !before_slot(instant, k));
    if (!here.is_false()) locations.push_back({here, timeline.fixed(k)});
  }
  return locations;
}

/// An end has no slot, so its place among the slots and the other ends is given by literals.
Lit SlotHistory::solvable(Timeline timeline, Lit goal) {
  for (const auto& [txn, point] : timeline.keyed_points()) {
    for (std::size_t k = 0; k < used_.size(); ++k) {
      timeline.settle(point, timeline.fixed(k), slots_.slots[k].ended[txn]);
      timeline.settle(timeline.fixed(k), point, !slots_.slots[k].ended[txn]);
    }
    for (const auto& [other, other_point] : timeline.keyed_points()) {
      if (other != txn) timeline.settle(point, other_point, before({end, txn}, {end, other}));
    }
  }
  return solvable_(std::move(timeline), goal);
}

Lit SlotHistory::is_last(Instant instant) {
  if (instant.kind != end) return Lit::constant(false);
  std::vector<Lit> conditions{slots_.ends[instant.of]};
  for (std::size_t txn = 0; txn < slots_.ends.size(); ++txn)
    conditions.push_back(circuit_.implies(has(Sort::txn, txn), !before(instant, {end, txn})));
  return circuit_.all(std::move(conditions));
}

std::unique_ptr<Structure> SlotHistory::prefix(Instant last) {
  Slots cut = slots_;
  for (std::size_t txn = 0; txn < cut.ends.size(); ++txn)
    cut.ends[txn] = circuit_.both(cut.ends[txn], !before(last, {end, txn}));
  for (std::size_t k = 0; k < cut.slots.size(); ++k) {
    const Lit kept = !before_slot(last, k);
    Slots::Slot& slot = cut.slots[k];
    for (Alternative& txn : slot.txn) txn.guard = circuit_.both(txn.guard, kept);
    for (Alternative& item : slot.item) item.guard = circuit_.both(item.guard, kept);
    for (std::size_t txn = 0; txn < cut.ends.size(); ++txn)
      slot.ended[txn] = circuit_.both(slot.ended[txn], cut.ends[txn]);
  }
  return std::make_unique<SlotHistory>(circuit_, std::move(cut), solvable_);
}

}  // namespace serigraph::encodings
