// An inductive relation lies within every relation that is closed under its definition.

#include <fmt/format.h>

#include <algorithm>

#include "checker/core/support/generic.hpp"
#include "encodings/steps/failures.hpp"
#include "encodings/steps/finiteness.hpp"

namespace serigraph::encodings {
namespace {

InstanceSearch::Root induction(Dossier& dossier, const SmtTranslator::Closure& closure,
                               const std::string& bound, const std::string& words) {
  const std::vector<Variable>& pair = closure.relation->parameters;
  const std::string is_within = sexp(bound, smt::names(pair));
  return dossier.state(
      fmt::format("by induction on its definition, {} {}", closure.relation->name, words),
      implies(smt::forall(pair, implies(dossier.translator().unfolded(*closure.relation, bound),
                                        is_within)),
              smt::forall(pair, implies(sexp(closure.symbol, smt::names(pair)), is_within))));
}

std::string symbol_of(const Function& function) { return function({}); }

Argument by_paths(Dossier& dossier, const SmtTranslator::Closure& closure, const Reading& reading) {
  const std::vector<Variable>& pair = closure.relation->parameters;
  const Sort sort = pair[0].sort;
  const std::vector three = three_of(sort, "path");
  const auto& [a, b, c] = std::tie(three[0], three[1], three[2]);
  const Function nothing = dossier.define("nothing", closed_formula, pair, "false");
  const Function edge =
      dossier.define("edge", closed_formula, pair,
                     dossier.translator().unfolded(*closure.relation, symbol_of(nothing)));
  const Function path = dossier.declare("path", closed_formula, pair);
  Argument argument{
      {induction(dossier, closure, symbol_of(path), "joins only the ends of a path")}};
  argument.roots.push_back(dossier.state(
      "an edge is a path, and so are two paths in a row",
      sexp("and", {smt::forall({a, b}, implies(edge({a, b}), path({a, b}))),
                   smt::forall(
                       three, implies(sexp("and", {path({a, b}), path({b, c})}), path({a, c})))})));
  state_cycle(dossier, closed_formula, {{sort}, {{edge}}}, smt::exists({a}, path({a, a})),
              "a path that returns holds", reading, argument, Dossier::Urgency::first);
  return argument;
}

Argument by_measure(Dossier& dossier, const SmtTranslator::Closure& closure, const Extreme& extreme,
                    bool is_strict) {
  const std::vector<Variable>& pair = closure.relation->parameters;
  Argument argument;
  const Function is_beyond = extreme.define(dossier, closed_formula, pair[0].sort, argument);
  const Function bound =
      dossier.define("bound", closed_formula, pair,
                     is_strict ? sexp("not", {is_beyond({pair[1], pair[0]})}) : is_beyond(pair));
  argument.roots.push_back(
      induction(dossier, closure, symbol_of(bound),
                fmt::format("runs {} by {}", extreme.is_first ? "forward" : "backward",
                            extreme.measure.singular)));
  return argument;
}

/// The claim fails at none of the relation's tuples if it fails at none that they rest on.
void add_inductions_on_the_claim(Dossier& dossier, const SmtTranslator::Closure& closure,
                                 std::multimap<std::size_t, Idea>& by_doubt) {
  Sought tuple{.relation = closure.relation};
  for (const Variable& parameter : closure.relation->parameters)
    tuple.variables.push_back(
        extra_variable("tuple." + parameter.name, parameter.sort, tuple.variables.size()));
  const auto& [left, right] = dossier.obligation().goal().inclusion;
  std::vector<FormulaPtr> failures = with_example(right.formula, false, tuple);
  append(failures, with_example(left.formula, true, tuple));
  for (std::size_t doubt = 0; const FormulaPtr& failure : failures) {
    by_doubt.emplace(doubt++, [=, &dossier] {
      const std::string is_sound =
          sexp("and", {sexp(closure.symbol, smt::names(tuple.variables)),
                       sexp("not", {dossier.write(failure, closed_formula, {}, tuple.variables)})});
      const Function bound = dossier.define("bound", closed_formula, tuple.variables, is_sound);
      return Argument{{induction(dossier, closure, symbol_of(bound),
                                 "holds of nothing at which the claim fails")}};
    });
  }
}

}  // namespace

std::vector<Idea> by_rule_induction(Dossier& dossier) {
  std::multimap<std::size_t, Idea> by_doubt;
  for (const SmtTranslator::Closure& closure : dossier.translator().closures()) {
    add_inductions_on_the_claim(dossier, closure, by_doubt);
    const Sort sort = closure.relation->parameters[0].sort;
    if (!closure.joins(sort)) continue;
    std::size_t doubt = 0;
    for (const Witness& measure : measures_for(dossier, closed_formula, sort)) {
      for (const bool is_first : {true, false}) {
        for (const bool is_strict : {true, false})
          by_doubt.emplace(1 + doubt++ / 2, [=, &dossier] {
            return by_measure(dossier, closure, {measure, is_first}, is_strict);
          });
      }
    }
    doubt = 0;
    for (const Reading& reading : readings_of(dossier, closed_formula, {sort})) {
      if (reading.detail != Reading::Detail::closure)
        by_doubt.emplace(doubt++, [=, &dossier] { return by_paths(dossier, closure, reading); });
    }
  }
  return likeliest_first(by_doubt);
}

}  // namespace serigraph::encodings
