#include <algorithm>
#include <array>
#include <set>

#include "checker/core/support/views.hpp"
#include "encodings/instances/theory.hpp"
#include "encodings/smt_text.hpp"

namespace serigraph::encodings {
namespace {

void add_variables(const Expr& expr, std::set<std::size_t>& places) {
  if (expr.kind == Expr::Kind::variable) places.insert(expr.index);
  for (const Expr& part : expr.parts) add_variables(part, places);
}

}  // namespace

Expr negated(Expr formula) {
  if (formula.kind == Expr::Kind::negation) return std::move(formula.parts[0]);
  return {Expr::Kind::negation, 0, {std::move(formula)}};
}

Expr implication(Expr premise, Expr conclusion) {
  return {Expr::Kind::any_of, 0, {negated(std::move(premise)), std::move(conclusion)}};
}

Expr substituted(const Expr& expr, const std::vector<Expr>& values) {
  if (expr.kind == Expr::Kind::variable) return values[expr.index];
  Expr result{expr.kind, expr.index};
  for (const Expr& part : expr.parts) result.parts.push_back(substituted(part, values));
  return result;
}

std::vector<std::size_t> variables_of(const Expr& expr) {
  std::set<std::size_t> places;
  add_variables(expr, places);
  return {places.begin(), places.end()};
}

std::vector<Expr> conjuncts(const Expr& formula) {
  const bool is_nor =
      formula.kind == Expr::Kind::negation && formula.parts[0].kind == Expr::Kind::any_of;
  if (!is_nor && formula.kind != Expr::Kind::all_of) return {formula};
  std::vector<Expr> all;
  for (const Expr& part : is_nor ? formula.parts[0].parts : formula.parts)
    core::append(all, conjuncts(is_nor ? negated(part) : part));
  return all;
}

std::string written(const Expr& expr, const std::vector<Theory::Parameter>& scope,
                    const Theory& theory) {
  using enum Expr::Kind;
  const auto text = [&](const Expr& part) { return written(part, scope, theory); };
  if (expr.kind == variable) return scope[expr.index].name;
  if (expr.kind == number) return std::to_string(expr.index) + ".0";
  const bool is_junction = expr.kind == all_of || expr.kind == any_of;
  if (is_junction && expr.parts.empty()) return expr.kind == all_of ? "true" : "false";
  if (is_junction && expr.parts.size() == 1) return text(expr.parts[0]);
  if (expr.kind == any_of && expr.parts.size() == 2 && expr.parts[0].kind == negation)
    return smt::sexp("=>", {text(expr.parts[0].parts[0]), text(expr.parts[1])});
  constexpr std::array<std::string_view, 7> signs{"and", "or", "not", "=", "<", "<=", "ite"};
  return smt::sexp(expr.kind == symbol ? theory.symbols[expr.index].name
                                       : signs.at(static_cast<std::size_t>(expr.kind) -
                                                  static_cast<std::size_t>(all_of)),
                   core::Texts(ranges::views::transform(expr.parts, text)));
}

}  // namespace serigraph::encodings
