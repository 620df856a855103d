// Bounded search: the formula, interpreted on slots, is a circuit for Z3 to satisfy.
//
// "Some times exist" must be exact under negation too. Where the constraints are a conjunction, the
// times are eliminated. Where they offer choices (VSR), the answer is a fresh input. If it is true,
// Z3 must exhibit consistent comparisons. If it is false, each assignment is checked here, and a
// guess or a placement that shows it wrong becomes a constraint, until an assignment survives or
// none is left.

#include "encodings/solvers.hpp"

#include <algorithm>
#include <range/v3/view/reverse.hpp>
#include <utility>

#include "checker/core/language/interpreter.hpp"
#include "checker/core/language/logic/elimination.hpp"
#include "encodings/circuit_solver.hpp"
#include "encodings/implication.hpp"
#include "encodings/order_guesses.hpp"
#include "encodings/slot_history.hpp"

namespace serigraph::encodings {
namespace {

class Encoding {
 public:
  Encoding(const Query& query, std::size_t ops)
      : deadline_(query.deadline),
        solver_(circuit_),
        slots_(circuit_, ScopeOverride{.ops = ops}.over(query.scope),
               uses_numbers(*query.formula, query.conventions)),
        history_(
            circuit_, slots_,
            [this](Timeline timeline, Lit goal) { return solvable(std::move(timeline), goal); }),
        best_values_(circuit_.size()) {
    solver_.require(slots_.well_formed);
    Interpreter interpreter(history_, circuit_, query.conventions, deadline_);
    solver_.require(interpreter.truth(*query.formula));
    // An inclusion with no short exception is likely to hold, and that is best shown in parts.
    const auto& parts = query.formula->parts;
    const bool is_inclusion = query.formula->kind == Formula::Kind::all_of && parts.size() == 2 &&
                              parts[1]->kind == Formula::Kind::negation;
    constexpr std::size_t short_history = 8;
    is_empty_ = is_inclusion && ops > short_history && deferred_.empty() &&
                always_implies(interpreter.truth(*parts[0]), !interpreter.truth(*parts[1]));
    if (!guesses_.empty())
      guesses_.push_back(conflict_order(circuit_, interpreter, slots_.ends.size()));
  }

  std::optional<History> smallest(std::size_t cleared_ops) {
    if (is_empty_ || !solve()) return std::nullopt;
    while (best_.size() > cleared_ops + 1 && prefer(slots_.fits[best_.size() - 1])) {
    }
    assumed_.push_back(slots_.fits[best_.size()]);
    make_tidy();
    return best_;
  }

 private:
  struct Deferred {
    Timeline timeline;
    Lit goal;
    Lit answer;
  };

  bool always_implies(Lit given, Lit wanted) {
    return implies_in_parts(circuit_, circuit_.both(slots_.well_formed, given), wanted, deadline_);
  }

  Lit solvable(Timeline timeline, Lit goal) {
    const std::vector<Demand> demands = demands_of(circuit_, timeline, goal);
    if (const auto exact = eliminate_points(circuit_, timeline, demands, deadline_)) return *exact;
    goal = circuit_.both(all_met(circuit_, demands), timeline.as_settled());
    const Lit answer = circuit_.input();
    if (is_order_of_txns(timeline)) {
      const auto [before, is_valid] = any_order(circuit_, slots_.ends.size());
      solver_.require(circuit_.implies(
          answer, circuit_.both(is_valid, in_order(circuit_, timeline, goal, before))));
      guesses_.push_back({before, circuit_.both(answer, is_valid)});
    } else {
      solver_.require(circuit_.implies(
          answer, circuit_.both(goal, consistent(circuit_, timeline, goal, deadline_))));
    }
    deferred_.push_back({std::move(timeline), goal, answer});
    return answer;
  }

  /// If one of the guesses shows the assignment wrong, makes a constraint of that.
  bool refine_by_guess(const Deferred& deferred) {
    const auto& [timeline, goal, answer] = deferred;
    if (!is_order_of_txns(timeline)) return false;
    for (auto guess = guesses_.begin(); guess != guesses_.end(); ++guess) {
      if (!solver_.value(guess->is_valid)) continue;
      const Lit instance = in_order(circuit_, timeline, goal, guess->before);
      if (!solver_.value(instance)) continue;
      const bool is_by_conflicts = guess + 1 == guesses_.end();
      const bool is_always_right = is_by_conflicts && always_implies(guess->is_valid, instance);
      solver_.require(circuit_.implies(
          is_always_right ? guess->is_valid : circuit_.both(guess->is_valid, instance), answer));
      return true;
    }
    return false;
  }

  /// If the assignment denies a placement that exists, rules that out and returns true.
  bool refine(const Deferred& deferred) {
    const auto& [timeline, goal, answer] = deferred;
    if (solver_.value(answer)) return false;
    if (refine_by_guess(deferred)) return true;
    const Lit here = circuit_.substitute(goal, [&, &timeline = timeline](Lit input) {
      return timeline.comparison(input.node()) ? input : Lit::constant(solver_.value(input));
    });
    const auto placement = timeline.solve(here, deadline_);
    if (!placement) return false;
    const Lit instance = circuit_.substitute(goal, [&, &timeline = timeline](Lit input) {
      const auto* compared = timeline.comparison(input.node());
      return compared
                 ? Lit::constant((*placement)[compared->first] < (*placement)[compared->second])
                 : input;
    });
    solver_.require(circuit_.implies(instance, answer));
    return true;
  }

  bool solve() {
    for (bool refined = true; refined;) {
      if (!solver_.satisfiable(assumed_, deadline_)) return false;
      refined = false;
      for (const Deferred& deferred : deferred_) refined |= refine(deferred);
    }
    for (std::size_t node = 0; node < best_values_.size(); ++node)
      best_values_[node] = solver_.value(Lit::of_node(node));
    best_ = slots_.decode([&](Lit lit) { return solver_.value(lit); });
    return true;
  }

  /// Keeps the wish if it can be met together with those before it.
  bool prefer(Lit wish) {
    assumed_.push_back(wish);
    if (best_values_[wish.node()] == wish.positive() || solve()) return true;
    assumed_.pop_back();
    return false;
  }

  void flatten_trees() {
    for (const std::vector<Lit>& row : slots_.above | ranges::views::reverse) {
      for (const Lit is_above : row) {
        if (!is_above.is_false()) prefer(!is_above);
      }
    }
  }

  /// No predicates, and few transactions, aborts and items first, then the least spelling: so the
  /// result does not depend on the solver's luck.
  void make_tidy() {
    for (const Lit predicate : slots_.is_predicate) prefer(!predicate);
    for (std::size_t txn = history_.size(Sort::txn);
         txn-- > 1 && prefer(!history_.has(Sort::txn, txn));) {
    }
    for (std::size_t txn = best_.txns().size(); txn-- > 0;) prefer(slots_.commits[txn]);
    for (std::size_t item = slots_.items; item-- > 1 && prefer(!history_.has(Sort::item, item));) {
    }
    flatten_trees();
    const std::size_t txns = best_.txns().size();
    const auto prefer_rising = [&](const Slots::Order& order) {
      for (std::size_t i = 0; i < txns; ++i) {
        for (std::size_t j = i + 1; j < txns; ++j) prefer(order[i][j]);
      }
    };
    const auto prefer_first = [&](const std::vector<Alternative>& among) {
      return std::ranges::any_of(among, [&](Alternative one) { return prefer(one.guard); });
    };
    prefer_rising(slots_.lower_number);
    for (const Slots::Slot& slot : std::span(slots_.slots).first(best_.size() - txns)) {
      for (const Lit ended : slot.ended) prefer(!ended);
      if (prefer_first(slot.txn) && prefer_first(slot.item)) prefer(!slot.writes);
    }
    prefer_rising(slots_.end_order);
    for (const Slots::Slot& slot : slots_.slots) {
      prefer(!slot.cursor);
      for (const Lit in : slot.in_predicate) prefer(!in);
      for (auto latest = slot.returns.rbegin(); latest != slot.returns.rend(); ++latest) {
        if (!latest->is_false()) prefer(*latest);
      }
    }
  }

  const Deadline& deadline_;
  Circuit circuit_;
  CircuitSolver solver_;
  Slots slots_;
  SlotHistory history_;
  std::vector<Deferred> deferred_;
  std::vector<OrderGuess> guesses_;
  std::vector<Lit> assumed_;
  bool is_empty_ = false;
  History best_;
  std::vector<bool> best_values_;  ///< of the nodes that describe a history, which come first
};

}  // namespace

std::optional<History> Z3Searcher::smallest(const Query& query) {
  // Most counterexamples are short, and a short encoding is much the quicker.
  std::size_t cleared = query.cleared_ops;
  for (const std::size_t stage : std::array<std::size_t, 5>{5, 8, 12, 24, largest_scope.ops}) {
    const std::size_t ops = std::min(stage, query.scope.ops);
    if (ops <= cleared) continue;
    try {
      if (auto found = Encoding(query, ops).smallest(cleared)) return found;
    } catch (const Undecided& stop) {
      throw SearchCutShort(stop.what(), cleared);
    }
    cleared = ops;
  }
  return std::nullopt;
}

}  // namespace serigraph::encodings
