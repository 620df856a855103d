#pragma once

#include <optional>
#include <vector>

#include "checker/core/language/formula.hpp"

// The ways in which a formula can fail, as formulas with further free variables.

namespace serigraph::encodings {

using namespace core;

/// A variable that no definition has in scope.
Variable extra_variable(std::string name, Sort sort, std::size_t number);

/// What the body of a choice asks for, if that is only that some chosen times come before others.
/// Unless `unmet` holds or the edges form a cycle, a topological order makes the body true.
struct TimeGraph {
  FormulaPtr unmet;  ///< a condition fails that mentions no chosen time
  /// `edges[i][j]`: the unknown i of `edge_start` may not follow the unknown j of `edge_end`.
  std::vector<std::vector<FormulaPtr>> edges;
};
std::optional<TimeGraph> time_graph(const Formula& choice);
inline Variable edge_start(Sort sort) { return extra_variable("edge.start", sort, 0); }
inline Variable edge_end(Sort sort) { return extra_variable("edge.end", sort, 1); }

/// Things that a formula's value rests on: one element at a quantifier, or with an inductive
/// relation, the arguments at a use of it.
struct Sought {
  std::vector<Variable> variables;
  const Relation* relation = nullptr;
};

/// Each result says that the sought things are what one part of the formula needs for the formula
/// to have the value. The outermost parts come first.
std::vector<FormulaPtr> with_example(const FormulaPtr& formula, bool value, const Sought& example);

}  // namespace serigraph::encodings
