// If anything has a property, something with it comes first, by any measure. Said of a failure,
// this is induction: all that comes before the first failure is in order.

#include <fmt/format.h>

#include <algorithm>

#include "checker/core/support/generic.hpp"
#include "encodings/steps/failures.hpp"
#include "encodings/steps/finiteness.hpp"

namespace serigraph::encodings {
namespace {

struct Example {
  FormulaPtr formula;
  bool value;
  const Choice* choice;
  std::string words;
};

Argument first_example(Dossier& dossier, const Example& example, const FormulaPtr& property,
                       const Variable& one, const Extreme& extreme, Argument argument) {
  const Choice& choice = *example.choice;
  const Variable other = named("an.other", one.sort);
  const Function has = dossier.define("property", choice, {one},
                                      dossier.write(property, choice, argument.witnesses, {one}));
  const Function is_met = dossier.declare("has_example", choice, {});
  const Function is_extreme = dossier.declare("is_extreme", choice, {one});
  const Function is_beyond = extreme.define(dossier, choice, one.sort, argument);
  const std::string statement = sexp(
      "and", {implies(is_met({}), smt::exists({one}, sexp("and", {is_extreme({one}), has({one})}))),
              smt::forall({other}, implies(has({other}), is_met({}))),
              smt::forall({one, other}, implies(sexp("and", {is_extreme({one}), has({other})}),
                                                is_beyond({one, other})))});
  argument.roots.push_back(
      dossier.state(fmt::format("histories are finite, so of the {} {}, one is {}",
                                one.sort == Sort::op    ? "operations"
                                : one.sort == Sort::txn ? "transactions"
                                                        : "nodes",
                                example.words, extreme.words()),
                    smt::forall(choice.outer, statement), Dossier::Urgency::first));
  return argument;
}

void add_first_examples(Dossier& dossier, const Example& example, const Argument& argument,
                        std::multimap<std::size_t, Idea>& by_doubt) {
  for (const Sort sort : {Sort::op, Sort::txn, Sort::node}) {
    const Variable one = extra_variable("the.example", sort, 0);
    const std::vector<FormulaPtr> properties =
        with_example(example.formula, example.value, {{one}});
    const std::vector<Witness> measures = measures_for(dossier, *example.choice, sort);
    // An operation's place among transactions is tried as its transaction's.
    const std::size_t most_measures =
        std::min<std::size_t>(measures.size(), sort == Sort::op ? 2 : 3);
    for (std::size_t i = 0; i < properties.size(); ++i) {
      for (std::size_t k = 0; k < most_measures; ++k) {
        for (const bool is_first : {true, false}) {
          by_doubt.emplace(i + k + (is_first ? 0 : 1), [=, &dossier, property = properties[i],
                                                        extreme = Extreme{measures[k], is_first}] {
            return first_example(dossier, example, property, one, extreme, argument);
          });
        }
      }
    }
  }
}

}  // namespace

Function Extreme::define(Dossier& dossier, const Choice& choice, Sort sort,
                         Argument& argument) const {
  dossier.add_facts(measure, argument);
  const Function value = dossier.define("measure", choice, {measured(sort)}, measure.value, "Real");
  return [value, sign = is_first ? "<=" : ">="](const std::vector<Variable>& pair) {
    return sexp(sign, {value({pair[0]}), value({pair[1]})});
  };
}

std::vector<Idea> by_first_failure(Dossier& dossier, std::size_t choice, const Argument& argument) {
  const Choice& wanted = dossier.translator().choices()[choice];
  std::multimap<std::size_t, Idea> by_doubt;
  add_first_examples(dossier, {wanted.formula->parts[0], false, &wanted, "at which that fails"},
                     argument, by_doubt);
  return likeliest_first(by_doubt);
}

std::vector<Idea> by_first_example(Dossier& dossier) {
  const auto& [left, right] = dossier.obligation().goal().inclusion;
  std::multimap<std::size_t, Idea> by_doubt;
  add_first_examples(dossier, {right.formula, false, &closed_formula, "at which the claim fails"},
                     {}, by_doubt);
  add_first_examples(dossier, {left.formula, true, &closed_formula, "that the left side speaks of"},
                     {}, by_doubt);
  for (const Sort sort : {Sort::txn, Sort::op}) {
    const FormulaPtr anything = make(
        {.kind = Formula::Kind::exists, .parts = {all_of({})}, .variable = named("any.one", sort)});
    add_first_examples(dossier, {anything, true, &closed_formula, "of the history"}, {}, by_doubt);
  }
  for (const auto& [choice, functions] : dossier.obligation().assumed()) {
    const Choice& given = dossier.translator().choices()[choice];
    add_first_examples(
        dossier,
        {given.formula->parts[0], true, &given, fmt::format("that {} speaks of", owner_of(given))},
        {.witnesses = functions}, by_doubt);
  }
  return likeliest_first(by_doubt);
}

}  // namespace serigraph::encodings
