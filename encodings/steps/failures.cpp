#include "encodings/steps/failures.hpp"

#include <algorithm>
#include <functional>

#include "checker/core/support/generic.hpp"

namespace serigraph::encodings {
namespace {

using Kind = Formula::Kind;

FormulaPtr having(const FormulaPtr& formula, bool value) {
  return value ? formula : negation(formula);
}

/// A connective with a value, as the values of its parts: all of them, or at least one.
struct Junction {
  bool needs_all;
  std::vector<std::pair<FormulaPtr, bool>> parts;
};

std::optional<Junction> junction_of(const Formula& formula, bool value) {
  if (formula.kind > Kind::implies) return std::nullopt;
  Junction result{(formula.kind == Kind::all_of) == value};
  for (const FormulaPtr& part : formula.parts) {
    const bool flips =
        formula.kind == Kind::negation || (formula.kind == Kind::implies && result.parts.empty());
    result.parts.emplace_back(part, value != flips);
  }
  return result;
}

/// The parts with their values, and `instead` in place of one.
FormulaPtr all_but(const Junction& junction, std::size_t index, FormulaPtr instead) {
  std::vector<FormulaPtr> parts;
  for (const auto& [part, value] : junction.parts) parts.push_back(having(part, value));
  parts[index] = std::move(instead);
  return all_of(std::move(parts));
}

/// Whether one element is enough to give a quantifier this value.
bool needs_example(const Formula& formula, bool value) {
  return formula.kind == (value ? Kind::exists : Kind::forall);
}

FormulaPtr for_some(const Variable& variable, FormulaPtr body) {
  return make({.kind = Kind::exists, .parts = {std::move(body)}, .variable = variable});
}

FormulaPtr equals(const Term& term, const Variable& variable) {
  return make({Kind::same, {}, {term, term_for(variable)}});
}

/// The body of the relation or the class that the formula names, if it can be written out.
FormulaPtr unfolded(const Formula& formula) {
  if (formula.relation) return formula.relation->inductive ? nullptr : formula.relation->body;
  return formula.definition && formula.terms.empty() ? formula.definition->body : nullptr;
}

/// The same use of another body, which may mention the extra variables.
FormulaPtr refolded(const Formula& use, FormulaPtr body, const std::vector<Variable>& extras,
                    const std::string& suffix) {
  Relation relation = use.relation ? *use.relation : Relation{use.definition->name};
  relation.name += suffix;
  relation.body = std::move(body);
  std::vector<Term> terms = use.terms;
  for (const Variable& extra : extras) {
    relation.parameters.push_back(extra);
    terms.push_back(term_for(extra));
  }
  return make({.kind = Kind::call,
               .terms = std::move(terms),
               .relation = std::make_shared<const Relation>(std::move(relation))});
}

bool is_timed(const Formula& formula) { return !formula.traits.free_unknowns.empty(); }

/// Picks out one kind of failure: of a comparison between two unknowns, or without them, of a
/// condition that mentions none.
struct Failure {
  UnknownPtr first;
  UnknownPtr second;

  /// When the formula has the value in this way. Null if that offers a choice of comparisons.
  FormulaPtr of(const FormulaPtr& formula, bool value) const {
    if (!is_timed(*formula)) return first ? core::any_of({}) : having(formula, value);
    if (const auto junction = junction_of(*formula, value)) return of(*junction);
    if (formula->kind == Kind::before || formula->kind == Kind::no_later)
      return of_comparison(*formula, value);
    const bool is_quantifier = needs_example(*formula, value);
    const FormulaPtr body = is_quantifier ? formula->parts[0] : unfolded(*formula);
    FormulaPtr inner = body ? of(body, value) : nullptr;
    if (!inner) return nullptr;
    if (is_quantifier) return for_some(formula->variable, inner);
    if (!first) return refolded(*formula, inner, {}, ".unmet");
    return refolded(*formula, inner,
                    {edge_start(first->parameters[0]), edge_end(second->parameters[0])}, ".edge");
  }

  FormulaPtr of(const Junction& junction) const {
    std::vector<FormulaPtr> cases;
    for (std::size_t i = 0; i < junction.parts.size(); ++i) {
      const auto& [part, value] = junction.parts[i];
      if (junction.needs_all && !is_timed(*part)) continue;
      const FormulaPtr inner = of(part, value);
      if (!inner || (junction.needs_all && !cases.empty())) return nullptr;
      cases.push_back(junction.needs_all ? all_but(junction, i, inner) : inner);
    }
    return core::any_of(std::move(cases));
  }

  /// The comparison is wanted to have the other value.
  FormulaPtr of_comparison(const Formula& comparison, bool value) const {
    const Term& lower = comparison.terms[value ? 1 : 0];
    const Term& upper = comparison.terms[value ? 0 : 1];
    if (!lower.unknown || !upper.unknown) return nullptr;
    if (lower.unknown != first || upper.unknown != second) return core::any_of({});
    std::vector parts{equals(lower.arguments[0], edge_start(first->parameters[0])),
                      equals(upper.arguments[0], edge_end(second->parameters[0]))};
    const bool allows_ties = (comparison.kind == Kind::before) == value;
    if (allows_ties && first == second)  // then a loop asks for nothing
      parts.push_back(negation(make({Kind::same, {}, {lower.arguments[0], upper.arguments[0]}})));
    return all_of(std::move(parts));
  }
};

/// Outside all quantifiers, the other parts of a conjunction say nothing of the example.
std::vector<FormulaPtr> shown_by(const FormulaPtr& formula, bool value, const Sought& example,
                                 bool is_nested);

std::vector<FormulaPtr> in_some_part(const Junction& junction, const Sought& example,
                                     bool is_nested) {
  std::vector<FormulaPtr> results;
  std::vector<std::vector<FormulaPtr>> branches;
  std::size_t most = 0;
  for (std::size_t i = 0; i < junction.parts.size(); ++i) {
    std::vector<FormulaPtr> own =
        shown_by(junction.parts[i].first, junction.parts[i].second, example, is_nested);
    if (junction.needs_all) {
      for (const FormulaPtr& one : own)
        results.push_back(is_nested ? all_but(junction, i, one) : one);
    } else if (!own.empty()) {
      most = std::max(most, own.size());
      branches.push_back(std::move(own));
    }
  }
  // A failure of one kind may rest on an earlier failure of another, so all stay together.
  for (std::size_t rank = 0; rank < most; ++rank) {
    std::vector<FormulaPtr> cases;
    for (const auto& branch : branches) cases.push_back(branch[std::min(rank, branch.size() - 1)]);
    results.push_back(core::any_of(std::move(cases)));
  }
  return results;
}

std::vector<FormulaPtr> shown_by(const FormulaPtr& formula, bool value, const Sought& example,
                                 bool is_nested) {
  constexpr std::size_t most = 4;
  std::vector<FormulaPtr> results;
  if (const auto junction = junction_of(*formula, value)) {
    results = in_some_part(*junction, example, is_nested);
  } else if (needs_example(*formula, value)) {
    const Variable& own = formula->variable;
    if (!example.relation && own.sort == example.variables[0].sort)
      results.push_back(
          all_of({equals(term_for(own), example.variables[0]), having(formula->parts[0], value)}));
    append(results, shown_by(formula->parts[0], value, example, true));
    for (FormulaPtr& one : results) one = for_some(own, one);
  } else if (formula->kind == Kind::iff) {
    const auto both = [&](bool first) {
      return all_of({having(formula->parts[0], first), having(formula->parts[1], first == value)});
    };
    results = shown_by(core::any_of({both(true), both(false)}), true, example, is_nested);
  } else if (value && example.relation && formula->relation.get() == example.relation) {
    std::vector<FormulaPtr> parts{formula};
    for (std::size_t i = 0; i < formula->terms.size(); ++i)
      parts.push_back(equals(formula->terms[i], example.variables[i]));
    results = {all_of(std::move(parts))};
  } else if (const FormulaPtr body = unfolded(*formula)) {
    results = shown_by(body, value, example, is_nested);
    for (FormulaPtr& one : results) one = refolded(*formula, one, example.variables, ".shown");
  }
  results.resize(std::min(results.size(), most));
  return results;
}

}  // namespace

Variable extra_variable(std::string name, Sort sort, std::size_t number) {
  return {std::move(name), sort, max_variables + number};
}

std::optional<TimeGraph> time_graph(const Formula& choice) {
  if (!std::ranges::all_of(choice.unknowns, [](auto& one) { return one->parameters.size() == 1; }))
    return std::nullopt;
  TimeGraph graph{Failure().of(choice.parts[0], false)};
  if (!graph.unmet) return std::nullopt;
  for (const UnknownPtr& first : choice.unknowns) {
    graph.edges.emplace_back();
    for (const UnknownPtr& second : choice.unknowns)
      graph.edges.back().push_back(Failure{first, second}.of(choice.parts[0], false));
  }
  return graph;
}

std::vector<FormulaPtr> with_example(const FormulaPtr& formula, bool value, const Sought& example) {
  return shown_by(formula, value, example, false);
}

}  // namespace serigraph::encodings
