// One given history as a structure on which the interpreter evaluates formulas.
//
// Every question about the history is answered with a constant, so the circuit folds to true or
// false. Only comparisons with chosen times stay open, and the timeline solver decides those at
// their `exists`. This goes by the definitions and not by the algorithms of the built-in classes,
// so each can check the other.

#include "checker/core/language/known_history.hpp"

#include "checker/core/language/interpreter.hpp"

namespace serigraph::core {

KnownHistory::KnownHistory(const History& history, const Deadline& deadline)
    : history_(history), deadline_(deadline), visibility_(history) {
  owners_.reserve(2 * history.size());
  for (const Operation operation : history.operations()) {
    owners_.push_back({Lit::constant(true), operation.txn.index()});
    owners_.push_back({Lit::constant(true), operation.item.index()});
  }
}

const Parents& KnownHistory::parents() const {
  if (!parents_) parents_ = nodes_of(history_).parents;
  return *parents_;
}

std::size_t KnownHistory::size(Sort sort) const {
  if (sort == Sort::node) return parents().size();
  if (sort == Sort::op) return history_.size();
  return sort == Sort::txn ? history_.txns().size() : history_.items().size();
}

Lit KnownHistory::has(Sort sort, std::size_t element) {
  return Lit::constant(sort != Sort::op || history_[element].is_access());
}

Lit KnownHistory::test(Primitive primitive, std::size_t first, std::size_t second) {
  const auto txn = [&](std::size_t index) { return history_.txn(TxnId(index)); };
  switch (primitive) {
    case Primitive::read: return Lit::constant(history_[first].is_read());
    case Primitive::write: return Lit::constant(history_[first].is_write());
    case Primitive::committed: return Lit::constant(txn(first).committed());
    case Primitive::aborted: return Lit::constant(txn(first).aborted());
    case Primitive::predicate_read: return Lit::constant(history_[first].is_predicate_read());
    case Primitive::matches: return Lit::constant(matches(history_[first], history_[second]));
    case Primitive::cursor: return Lit::constant(history_[first].kind == AccessKind::cursor);
    case Primitive::above: return Lit::constant(is_above(parents(), first, second));
    case Primitive::returns: return Lit::constant(visibility_.returns(first, second));
    case Primitive::with_versions: return Lit::constant(history_.range().versions);
    case Primitive::stated_older:
      return Lit::constant(txn(first).timestamp < txn(second).timestamp);
    case Primitive::lower_number: break;
  }
  return Lit::constant(txn(first).number < txn(second).number);
}

std::span<const Alternative> KnownHistory::owner(Sort sort, Position operation) {
  return {&owners_[2 * operation + (sort == Sort::txn ? 0 : 1)], 1};
}

Position KnownHistory::position_of(Instant instant) const {
  if (instant.kind == Instant::Kind::operation) return instant.of;
  const Transaction& txn = history_.txn(TxnId(instant.of));
  return instant.kind == Instant::Kind::start ? txn.start : txn.end;
}

std::vector<Location> KnownHistory::locate(Instant instant, Timeline& timeline) {
  return {{Lit::constant(true), timeline.fixed(position_of(instant))}};
}

Lit KnownHistory::before(Instant first, Instant second) {
  return Lit::constant(position_of(first) < position_of(second));
}

std::unique_ptr<Structure> KnownHistory::prefix(Instant last) {
  const std::size_t length = std::min(position_of(last), history_.size() - 1) + 1;
  auto shorter = std::make_unique<const History>(history_.prefix(length));
  auto result = std::make_unique<KnownHistory>(*shorter, deadline_);
  result->owned_ = std::move(shorter);
  return result;
}

Lit KnownHistory::solvable(Timeline timeline, Lit goal) {
  return Lit::constant(timeline.solve(goal, deadline_).has_value());
}

bool evaluate(const Formula& formula, const History& history, const Conventions& conventions,
              const Deadline& deadline) {
  KnownHistory structure(history, deadline);
  Circuit circuit;
  return Interpreter(structure, circuit, conventions, deadline).truth(formula).is_true();
}

}  // namespace serigraph::core
