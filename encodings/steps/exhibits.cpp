// Arguments that exhibit times or an order: the plain witnesses, one that picks between two of
// those by a condition, and one that orders by one of those and then by another. Any function is a
// sound witness. The last kind exists because finitely many pairs can be numbered in their order.

#include <fmt/format.h>

#include <algorithm>

#include "checker/core/support/generic.hpp"
#include "checker/core/support/text.hpp"
#include "encodings/smt_text.hpp"
#include "encodings/steps/arguments.hpp"
#include "encodings/steps/failures.hpp"

namespace serigraph::encodings {
namespace {

using Opening = Obligation::Opening;
using smt::sexp;

std::vector<Opening> openings_of(const Dossier& dossier, std::size_t choice) {
  std::vector<Opening> own = dossier.obligation().openings();
  std::erase_if(own, [&](const Opening& one) { return one.choice != choice; });
  return own;
}

Argument exhibited(Dossier& dossier, std::size_t choice, const std::vector<Witness>& witnesses) {
  Argument argument;
  for (const Witness& witness : witnesses) dossier.add_facts(witness, argument);
  Exhibit shown = exhibit(dossier.translator(), dossier.translator().choices()[choice], witnesses);
  argument.roots.push_back(dossier.state(shown.meaning, shown.formula));
  argument.witnesses = std::move(shown.functions);
  argument.words = std::move(shown.meaning);
  return argument;
}

struct Condition {
  std::string formula;
  std::string words;
};

/// The relations of one parameter that the claim's own definitions use.
void add_properties(const Formula& formula, Sort sort, std::vector<RelationPtr>& found,
                    std::set<const void*>& seen) {
  if (!seen.insert(&formula).second) return;
  for (const FormulaPtr& part : formula.parts) add_properties(*part, sort, found, seen);
  if (formula.definition && !formula.definition->built_in)
    add_properties(*formula.definition->body, sort, found, seen);
  const RelationPtr& relation = formula.relation;
  if (!relation) return;
  const Formula::Traits& traits = relation->body->traits;
  if (relation->parameters.size() == 1 && relation->parameters[0].sort == sort &&
      !traits.has_choice && traits.free_unknowns.empty() && !contains(found, relation))
    found.push_back(relation);
  add_properties(*relation->body, sort, found, seen);
}

std::vector<Condition> conditions_on(Dossier& dossier, const Dossier::Choice& choice,
                                     const Variable& parameter) {
  constexpr std::size_t most_properties = 3;
  const Goal& goal = dossier.obligation().goal();
  const std::string name = smt::name(parameter);
  std::vector<Condition> conditions;
  for (const Variable& outer : choice.outer) {
    if (outer.sort == parameter.sort)
      conditions.push_back({sexp("=", {name, smt::name(outer)}), "it is " + outer.name});
  }
  if (parameter.sort == Sort::op) {
    conditions.push_back({sexp("write", {name}), "it is a write"});
    if (goal.range.predicates)
      conditions.push_back({sexp("predicate_read", {name}), "it reads a predicate"});
  }
  std::vector<RelationPtr> properties;
  std::set<const void*> seen;
  for (const ClassExpr& side : {goal.inclusion.left, goal.inclusion.right})
    add_properties(*side.formula, parameter.sort, properties, seen);
  properties.resize(std::min(properties.size(), most_properties));
  const Variable extra = extra_variable(parameter.name, parameter.sort, 0);
  for (const RelationPtr& property : properties) {
    const FormulaPtr call =
        make({.kind = Formula::Kind::call, .terms = {term_for(extra)}, .relation = property});
    conditions.push_back({dossier.write(call, choice, {}, {extra}), property->name + " holds"});
  }
  if (parameter.sort == Sort::txn)
    conditions.push_back(
        {fmt::format("(exists ((?a.write Op)) (and (write ?a.write) (= (txn ?a.write) {})))", name),
         "it writes"});
  return conditions;
}

Witness of_both(const Witness& first, const Witness& second, std::string value,
                const std::string& words) {
  Witness both{std::move(value), words, words, first.facts};
  append(both.facts, second.facts);
  return both;
}

Witness in_turn(Dossier& dossier, const Dossier::Choice& choice, const Variable& parameter,
                const Witness& first, const Witness& second) {
  const std::string name = dossier.translator().fresh("in_turn");
  const Variable other{"an.other", parameter.sort};
  const std::vector<Variable> own = smt::joined(choice.outer, {parameter});
  const auto pair = [&](const std::string& function) {
    return std::vector{sexp(function, smt::names(own)),
                       sexp(function, smt::names(smt::joined(choice.outer, {other})))};
  };
  std::string commands = sexp("declare-fun", {name, smt::sorts(own), "Real"});
  for (const auto& [suffix, key] : {std::pair{".first", &first}, {".second", &second}})
    commands += sexp("define-fun", {name + suffix, smt::binders(own), "Real", key->value});
  const std::string is_before = sexp(
      "or", {sexp("<", pair(name + ".first")),
             sexp("and", {sexp("=", pair(name + ".first")), sexp("<", pair(name + ".second"))})});
  commands +=
      sexp("assert",
           {smt::forall(smt::joined(own, {other}), sexp("=", {sexp("<", pair(name)), is_before}))});
  const std::string words = fmt::format("{} and then {}", first.singular, second.singular);
  Witness witness = of_both(first, second, pair(name)[0], words);
  witness.facts.push_back({"histories are finite, so a rank can follow " + words, commands});
  return witness;
}

std::vector<Witness> compounds(Dossier& dossier, const Opening& opening) {
  constexpr std::size_t most_parts = 3;
  const Dossier::Choice& choice = dossier.translator().choices()[opening.choice];
  const Variable parameter = witness_parameters(*opening.unknown)[0];
  std::vector<std::pair<Witness, Witness>> pairs;
  const auto parts =
      std::span(opening.witnesses).first(std::min(most_parts, opening.witnesses.size()));
  for (const Witness& first : parts) {
    for (const Witness& second : parts) {
      if (&first != &second) pairs.emplace_back(first, second);
    }
  }
  std::vector<Witness> witnesses;
  for (const auto& [first, second] : pairs) {
    const bool may_tie = first.value.starts_with("($") && first.facts.empty();
    if (may_tie && opening.unknown->parameters.size() == 1)
      witnesses.push_back(in_turn(dossier, choice, parameter, first, second));
  }
  for (const auto& [condition, words] : conditions_on(dossier, choice, parameter)) {
    for (const auto& [first, second] : pairs)
      witnesses.push_back(
          of_both(first, second, sexp("ite", {condition, first.value, second.value}),
                  fmt::format("{} if {}, and else {}", first.singular, words, second.singular)));
  }
  return witnesses;
}

}  // namespace

std::vector<Idea> by_witnesses(Dossier& dossier, std::size_t choice) {
  constexpr std::size_t most = 24;
  const std::vector<Opening> openings = openings_of(dossier, choice);
  std::vector<Idea> ideas;
  for (const std::vector<std::size_t>& picks : likeliest_picks(openings, most)) {
    std::vector<Witness> witnesses;
    for (std::size_t i = 0; i < picks.size(); ++i)
      witnesses.push_back(openings[i].witnesses[picks[i]]);
    ideas.emplace_back([=, &dossier] { return exhibited(dossier, choice, witnesses); });
  }
  return ideas;
}

std::vector<Idea> by_compound_witnesses(Dossier& dossier, std::size_t choice) {
  const std::vector<Opening> openings = openings_of(dossier, choice);
  std::vector<Witness> likeliest;
  for (const Opening& opening : openings) likeliest.push_back(opening.witnesses[0]);
  std::vector<Idea> ideas;
  for (std::size_t i = 0; i < openings.size(); ++i) {
    for (const Witness& compound : compounds(dossier, openings[i])) {
      std::vector<Witness> witnesses = likeliest;
      witnesses[i] = compound;
      ideas.emplace_back([=, &dossier] { return exhibited(dossier, choice, witnesses); });
    }
  }
  return ideas;
}

Variable measured(Sort sort) { return witness_parameters({.parameters = {sort}})[0]; }

std::vector<Witness> measures_for(const Dossier& dossier, const Dossier::Choice& choice,
                                  Sort sort) {
  constexpr std::size_t most = 5;
  std::vector<Witness> measures = dossier.obligation().witnesses(
      {.kind = Unknown::Kind::rank, .parameters = {sort}}, choice.outer);
  measures.resize(std::min(most, measures.size()));
  return measures;
}

}  // namespace serigraph::encodings
