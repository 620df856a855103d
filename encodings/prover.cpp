// The search for a proof. Witnesses are tried, the likeliest first, until Z3 finds that an
// obligation is unsatisfiable.
//
// An obligation is sound whichever witnesses it uses, so the search decides only whether a proof is
// found. Witnesses that the proof can do without are then dropped. If a history is known to meet
// the hypotheses, Z3 also looks for a contradiction in those alone, which would be an internal
// error.
//
// Z3 reads the very text that is exported. Its effort is limited by a count of its own steps, not
// by the clock, so the same proof is found on every machine.

#include "encodings/solvers.hpp"

#include <fmt/format.h>

#include <set>

#include "checker/core/support/errors.hpp"
#include "encodings/obligation.hpp"
#include "encodings/steps/argument_search.hpp"
#include "encodings/steps/arguments.hpp"
#include "encodings/z3_support.hpp"

namespace serigraph::encodings {
namespace {

constexpr unsigned glance = 150'000;  // in units of Z3's `rlimit`
constexpr unsigned hard_look = 3'000'000;

z3::check_result check(const std::string& script, unsigned effort, const Deadline& deadline) {
  if (deadline.passed()) return z3::unknown;
  z3::context context;  // a fresh one, so that no earlier question sways the search
  z3::solver solver(context);
  solver.set("rlimit", effort);

  try {
    solver.from_string(script.c_str());
    leave_signals_alone(solver);
    return check_until(deadline, solver, z3::expr_vector(context));
  } catch (const z3::exception& error) {
    throw InternalError(fmt::format("Z3 rejects a proof obligation: {}", error.msg()));
  }
}

std::vector<Obligation::Plan> plans_for(const Obligation& obligation, std::size_t most_picks) {
  const auto all = likeliest_picks(obligation.openings(), most_picks);
  std::vector<Obligation::Plan> plans;
  for (const bool with_principles : {false, true}) {
    if (with_principles && !obligation.has_principles()) break;
    for (const std::vector<std::size_t>& one : all) plans.push_back({one, {}, with_principles});
  }
  return plans;
}

class ProofSearch {
 public:
  ProofSearch(const Goal& goal, bool by_lemmas_alone)
      : goal_(goal),
        obligation_(goal, by_lemmas_alone),
        thorough_(goal.effort == Effort::thorough && !by_lemmas_alone) {}

  std::optional<Proof> run() {
    const std::size_t most_picks = thorough_ ? 48 : 6;
    const std::size_t most_hard_looks = thorough_ ? 3 : 0;
    std::vector<Obligation::Plan> undecided;
    if (!goal_.lemmas.empty()) {  // they may leave nothing to exhibit
      const Obligation::Plan bare{.skipped = wanted_choices()};
      if (attempt(bare, glance) == z3::unsat) return finish(bare, glance);
    }
    for (const Obligation::Plan& plan : plans_for(obligation_, most_picks)) {
      const z3::check_result answer = attempt(plan, glance);
      if (answer == z3::unsat) return finish(plan, glance);
      if (answer == z3::unknown && undecided.size() < most_hard_looks) undecided.push_back(plan);
    }
    for (const Obligation::Plan& plan : undecided) {
      if (attempt(plan, hard_look) == z3::unsat) return finish(plan, hard_look);
    }
    return std::nullopt;
  }

 private:
  std::set<std::size_t> wanted_choices() const {
    std::set<std::size_t> choices;
    for (const Obligation::Opening& opening : obligation_.openings())
      choices.insert(opening.choice);
    return choices;
  }

  z3::check_result attempt(const Obligation::Plan& plan, unsigned effort) const {
    return check(obligation_.proof(plan).obligation, effort, goal_.deadline);
  }

  /// Drops the witnesses that the proof can do without, and makes sure that it is not vacuous.
  Proof finish(Obligation::Plan plan, unsigned effort) const {
    for (const std::size_t choice : wanted_choices()) {
      if (obligation_.belongs_to_lemma(choice)) continue;  // a lemma that is cited stays applied
      Obligation::Plan leaner = plan;
      if (leaner.skipped.insert(choice).second && attempt(leaner, effort) == z3::unsat)
        plan = leaner;
    }
    if (goal_.left_is_inhabited &&
        check(obligation_.hypotheses(plan), glance, goal_.deadline) == z3::unsat)
      throw contradictory_hypotheses(goal_);
    return obligation_.proof(plan);
  }

  const Goal& goal_;
  Obligation obligation_;
  bool thorough_;
};

}  // namespace

std::string with_pointers(const std::string& obligation) {
  constexpr std::size_t effort = 20'000'000;
  constexpr std::size_t easy_to_guess = 24;  // instances
  if (obligation.find(":pattern") != std::string::npos) return obligation;
  Theory theory;
  std::vector<InstanceSearch::Root> roots;
  for (const std::size_t assertion : theory.read(obligation + some_operation))
    roots.push_back(theory.assertions[assertion].comment.starts_with("Axiom")
                        ? axiom_root(assertion)
                        : usual_root(assertion));
  Grounding grounding(theory);
  const Deadline none;
  InstanceSearch search(grounding, roots, {}, none);
  if (search.run(effort) != InstanceSearch::Outcome::refuted) return obligation;
  const Refutation refutation = search.refutation();
  if (refutation.instances.size() <= easy_to_guess) return obligation;
  const std::string script =
      obligation.substr(0, obligation.find("\n(set-logic") + 1) + script_of(refutation, grounding);
  return check(script, 10 * hard_look, none) == z3::unsat ? script : obligation;
}

Attempt Z3Prover::prove(const Goal& goal) {
  if (goal.effort >= Effort::briefly_in_steps) {
    Attempt attempt = argue(goal);
    // The search is not trusted: Z3 must be convinced by the text alone.
    if (attempt.proof &&
        check(attempt.proof->obligation, 10 * hard_look, goal.deadline) != z3::unsat)
      attempt = {.gap = "Z3 did not confirm the argument that was found"};
    return goal.deadline.passed() ? Attempt() : attempt;
  }
  std::optional<Proof> proof =
      goal.lemmas.empty() ? std::nullopt : ProofSearch(goal, /*by_lemmas_alone=*/true).run();
  if (!proof) proof = ProofSearch(goal, /*by_lemmas_alone=*/false).run();
  // Otherwise the check of the hypotheses may have been cut short.
  return {goal.deadline.passed() ? std::nullopt : proof};
}

}  // namespace serigraph::encodings
