// The search for a proof in steps.
//
// At first every time or order that the goal must exhibit is granted, and the rest is proved. Then
// one grant after another is replaced by an argument, with the instances found so far as a start.
// Only a refutation that uses no grant is a proof, and the step that no argument takes is the gap.
//
// The arguments for a step take turns, with more effort each time round. One that has a finite
// model is dropped, since no induction could save it.

#include "encodings/steps/argument_search.hpp"

#include <fmt/format.h>

#include <list>

#include "checker/core/support/errors.hpp"
#include "checker/core/support/views.hpp"
#include "encodings/smt_text.hpp"
#include "encodings/steps/arguments.hpp"

namespace serigraph::encodings {
namespace {

using Root = InstanceSearch::Root;
using Outcome = InstanceSearch::Outcome;

// In the steps of an InstanceSearch.
constexpr std::size_t first_turn = 3'000'000;
constexpr std::size_t brief_effort = 40'000'000;
constexpr std::size_t full_effort = 240'000'000;

constexpr const char* may_be_false =
    "its axioms have a finite model in which the claim fails, so try a larger scope";

/// The conditions that a formula joins by `and`, each with what to call it.
void add_conditions(const FormulaPtr& formula, const std::string& name,
                    std::vector<std::pair<FormulaPtr, std::string>>& all) {
  const Formula& named = formula->kind == Formula::Kind::negation ? *formula->parts[0] : *formula;
  if (formula->kind == Formula::Kind::all_of) {
    for (std::size_t i = 0; i < formula->parts.size(); ++i)
      add_conditions(formula->parts[i], fmt::format("condition {} of {}", i + 1, name), all);
  } else if (formula->definition && formula->terms.empty() &&
             formula->definition->body->kind == Formula::Kind::all_of) {
    add_conditions(formula->definition->body, formula->definition->name, all);
  } else if (named.relation || named.definition) {
    all.emplace_back(formula,
                     fmt::format("`{}{}`", &named == formula.get() ? "" : "not ",
                                 named.relation ? named.relation->name : named.definition->name));
  } else {
    all.emplace_back(formula, name);
  }
}

class ArgumentSearch {
 public:
  explicit ArgumentSearch(const Goal& goal)
      : goal_(goal),
        obligation_(goal, false),
        dossier_(obligation_),
        grounding_(dossier_.theory()) {}

  Attempt run() {
    std::map<std::size_t, Root> grants;
    for (const Obligation::Opening& opening : obligation_.openings()) {
      const Dossier::Choice& choice = dossier_.translator().choices()[opening.choice];
      if (!grants.contains(opening.choice))
        grants[opening.choice] = dossier_.state(
            "", smt::forall(choice.outer, smt::sexp(choice.predicate, smt::names(choice.outer))));
    }
    // A choice that cannot be shown may be one of several that would do.
    const std::size_t effort = goal_.effort == Effort::in_steps ? full_effort : brief_effort;
    for (const std::size_t limit : {effort * 3 / 4, effort * 7 / 8, effort}) {
      limit_ = limit;
      const std::optional<std::size_t> stuck = discharge(grants);
      if (proof_ || !stuck) break;
      grants.erase(*stuck);
    }
    if (!proof_) return {.gap = gap_};
    return {as_proof(*proof_)};
  }

 private:
  struct Trial {
    enum class Kind : std::uint8_t {
      plain,
      may_need_induction,
      exact,  ///< it loses nothing, so a model of it is one of the goal's denial
    };
    Idea idea;
    Kind kind = Kind::plain;
    Argument argument;
    std::unique_ptr<InstanceSearch> search;
  };

  /// Returns the choice that could not be shown, if that is why it found no proof.
  std::optional<std::size_t> discharge(std::map<std::size_t, Root> grants) {
    standing_.clear();
    seeds_.clear();
    for (std::optional<std::size_t> choice;;) {
      std::vector<Root> others = standing_;
      for (const auto& [granted, root] : grants) others.push_back(root);
      std::optional<Refutation> found = take_step(choice, others);
      if (!found) return choice;
      std::erase_if(grants, [&](const auto& grant) {
        return !contains(found->assertions, grant.second.assertion);
      });
      if (grants.empty()) {
        proof_ = std::move(found);
        return std::nullopt;
      }
      seeds_ = found->instances;
      choice = grants.extract(grants.begin()).key();
    }
  }

  std::list<Trial> trials_for(std::optional<std::size_t> choice) {
    using enum Trial::Kind;
    std::list<Trial> trials;
    const auto add = [&](std::span<const Idea> ideas, Trial::Kind kind) {
      for (const Idea& idea : ideas) trials.push_back({idea, kind});
    };
    if (!choice) {
      trials.push_back({[] { return Argument(); }, may_need_induction});
      add(by_rule_induction(dossier_), plain);
      return trials;
    }
    const std::vector<Idea> cycles = by_cycles(dossier_, *choice);
    const std::size_t likely = std::min<std::size_t>(3, cycles.size());
    add(by_witnesses(dossier_, *choice), may_need_induction);
    add(std::span(cycles).first(likely), dossier_.translator().has_inductive() ? plain : exact);
    add(by_compound_witnesses(dossier_, *choice), may_need_induction);
    add(std::span(cycles).subspan(likely), plain);
    return trials;
  }

  /// They alternate with the trials after the one that they build on.
  void add_inductions(std::optional<std::size_t> choice, std::list<Trial>& trials,
                      std::list<Trial>::iterator trial) {
    auto next = std::next(trial);
    for (const Idea& idea : choice ? by_first_failure(dossier_, *choice, trial->argument)
                                   : by_first_example(dossier_)) {
      if (next != trials.end()) ++next;
      trials.insert(next, {idea});
    }
  }

  std::optional<Refutation> take_step(std::optional<std::size_t> choice,
                                      const std::vector<Root>& others) {
    constexpr std::size_t most_inductions = 2;
    std::list<Trial> trials = trials_for(choice);
    std::size_t inductions = 0;
    for (std::size_t effort = first_turn; !trials.empty() && !is_over(); effort *= 2) {
      // A trial's share falls with its place among those that are left.
      std::size_t place = 1;
      for (auto trial = trials.begin();
           trial != trials.end() && effort / place >= first_turn / 2 && !is_over();) {
        const Outcome outcome = give_turn(*trial, others, effort / place);
        if (outcome == Outcome::refuted) {
          append(standing_, trial->argument.roots);
          return trial->search->refutation();
        }
        if (outcome == Outcome::satisfied) {
          trial = trial->kind == Trial::Kind::exact ? give_up(trials) : trials.erase(trial);
          continue;
        }
        if (trial->kind == Trial::Kind::may_need_induction && inductions++ < most_inductions) {
          add_inductions(choice, trials, trial);
          trial->kind = Trial::Kind::plain;
        }
        ++trial;
        ++place;
      }
    }
    if (gap_.empty()) gap_ = choice ? gap_in(*choice, trials) : gap_before_choices(trials);
    return std::nullopt;
  }

  std::list<Trial>::iterator give_up(std::list<Trial>& trials) {
    if (gap_.empty()) gap_ = may_be_false;
    trials.clear();
    return trials.end();
  }

  bool is_over() const { return steps_ >= limit_ || goal_.deadline.passed(); }

  Outcome give_turn(Trial& trial, std::vector<Root> roots, std::size_t share) {
    if (!trial.search) {
      trial.argument = trial.idea();
      append(roots, trial.argument.roots);
      append(roots, dossier_.premises());
      trial.search =
          std::make_unique<InstanceSearch>(grounding_, std::move(roots), seeds_, goal_.deadline);
    }
    const std::size_t before = trial.search->steps();
    const Outcome outcome = trial.search->run(std::min(share, before + limit_ - steps_));
    steps_ += trial.search->steps() - before;
    return outcome;
  }

  /// The first of the formula's conditions that was false where the trial stopped.
  std::string doubtful_part(const FormulaPtr& formula, const std::string& name,
                            const Dossier::Choice& choice, Trial& trial) {
    std::vector<std::pair<FormulaPtr, std::string>> conditions;
    add_conditions(formula, name, conditions);
    for (const auto& [condition, words] : conditions) {
      const std::string text = dossier_.write(condition, choice, trial.argument.witnesses);
      if (!trial.search->seems_true(dossier_.state("", smt::forall(choice.outer, text)).assertion))
        return words;
    }
    return name;
  }

  std::string gap_before_choices(std::list<Trial>& open) {
    const ClassExpr& right = goal_.inclusion.right;
    if (open.empty())
      return dossier_.translator().has_inductive()
                 ? "it needs an induction that was not found, or is false of a larger history"
                 : may_be_false;
    constexpr std::size_t longest_name = 40;
    const std::string whole =
        right.text.size() > longest_name ? "the claim" : fmt::format("`{}`", right.text);
    return fmt::format(
        "no argument was found for {}, which may need a lemma or be false of a larger history",
        open.front().search ? doubtful_part(right.formula, whole, closed_formula, open.front())
                            : whole);
  }

  std::string gap_in(std::size_t choice, std::list<Trial>& open) {
    const Dossier::Choice& wanted = dossier_.translator().choices()[choice];
    const std::string task = fmt::format("{} needs {}", owner_of(wanted), wanted_by(wanted));
    const auto best = open.begin();
    if (best != open.end() && !best->argument.words.empty())
      return fmt::format(
          "{}; nothing was found against the guess \"{}\", but it needs a lemma for {}", task,
          best->argument.words,
          doubtful_part(wanted.formula->parts[0], "the definition of " + wanted.owner, wanted,
                        *best));
    return task +
           (open.empty()
                ? ", and every guess fails in some history; a hint may help"
                : ", and no cycle of its demands was ruled out; a lemma about each edge may help");
  }

  Proof as_proof(const Refutation& refutation) {
    if (goal_.left_is_inhabited && !contains(refutation.assertions, dossier_.denial()))
      throw contradictory_hypotheses(goal_);
    const Theory& theory = dossier_.theory();
    Proof proof{goal_.inclusion.text()};
    const auto add_once = [](std::vector<std::string>& texts, const std::string& text) {
      if (!text.empty() && !contains(texts, text)) texts.push_back(text);
    };
    std::vector<std::size_t> used = refutation.assertions;
    std::ranges::sort(used);
    for (const std::size_t assertion : used) {
      const std::string& comment = theory.assertions[assertion].comment;
      if (dossier_.is_step(assertion)) add_once(proof.steps, comment);
      for (const Lemma& lemma : goal_.lemmas) {
        if (comment == squeeze(citation_of(lemma))) add_once(proof.lemmas, lemma.name);
      }
    }
    for (const Instance& instance : refutation.instances)
      add_once(proof.steps, theory.rules[instance.rule].meaning);
    proof.obligation = obligation_.heading() + script_of({used, refutation.instances}, grounding_);
    return proof;
  }

  const Goal& goal_;
  Obligation obligation_;
  Dossier dossier_;
  Grounding grounding_;
  std::vector<Root> standing_;  ///< the arguments of the steps so far
  std::vector<Instance> seeds_;
  std::size_t steps_ = 0;
  std::size_t limit_ = 0;
  std::optional<Refutation> proof_;
  std::string gap_;
};

}  // namespace

Attempt argue(const Goal& goal) { return ArgumentSearch(goal).run(); }

}  // namespace serigraph::encodings
