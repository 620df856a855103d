#include "encodings/instances/grounding.hpp"

#include <algorithm>

namespace serigraph::encodings {

z3::sort Grounding::sort(std::size_t index) {
  if (index == Theory::bool_sort) return context_.bool_sort();
  if (index == Theory::real_sort) return context_.real_sort();
  return context_.uninterpreted_sort(theory_.sorts[index].c_str());
}

const z3::func_decl& Grounding::declaration(std::size_t symbol) {
  if (const auto known = declarations_.find(symbol); known != declarations_.end())
    return known->second;
  const Theory::Symbol& function = theory_.symbols[symbol];
  z3::sort_vector domain(context_);
  for (const Theory::Parameter& parameter : function.parameters)
    domain.push_back(sort(parameter.sort));
  return declarations_
      .emplace(symbol, context_.function(function.name.c_str(), domain, sort(function.sort)))
      .first->second;
}

const std::vector<std::vector<Expr>>& Grounding::stages(std::size_t symbol) {
  std::vector<std::vector<Expr>>& result = stages_[symbol];
  if (!result.empty()) return result;
  const Theory::Symbol& exists = theory_.symbols[symbol];
  result.resize(exists.bound.size() + 1);
  for (Expr& part : conjuncts(exists.body)) {
    const std::vector<std::size_t> used = variables_of(part);
    const std::size_t needed =
        std::max(used.empty() ? 0 : used.back() + 1, exists.parameters.size());
    result[needed - exists.parameters.size()].push_back(std::move(part));
  }
  return result;
}

std::size_t Grounding::term(const Expr& head, const std::vector<std::size_t>& arguments) {
  std::vector<std::size_t> key = arguments;
  key.insert(key.end(), {static_cast<std::size_t>(head.kind), head.index});
  const auto [entry, added] = by_parts_.try_emplace(std::move(key), terms_.size());
  if (!added) return entry->second;
  z3::expr_vector parts(context_);
  for (const std::size_t argument : arguments) parts.push_back(terms_[argument].expr);
  const bool is_number = head.kind == Expr::Kind::number;
  terms_.push_back({{head.kind, head.index},
                    arguments,
                    is_number ? formula(head) : declaration(head.index)(parts)});
  return entry->second;
}

z3::expr Grounding::formula(const Instance& instance) {
  z3::expr_vector values(context_);
  for (const std::size_t term : instance.terms) values.push_back(terms_[term].expr);
  return ground(theory_.rules[instance.rule].formula, values);
}

z3::expr Grounding::ground(const Expr& expr, const z3::expr_vector& values) {
  using enum Expr::Kind;
  if (expr.kind == variable) return values[static_cast<int>(expr.index)];
  z3::expr_vector parts(context_);
  for (const Expr& part : expr.parts) parts.push_back(ground(part, values));
  switch (expr.kind) {
    case number: return context_.real_val(std::uint64_t{expr.index});
    case all_of: return parts.empty() ? context_.bool_val(true) : z3::mk_and(parts);
    case any_of: return parts.empty() ? context_.bool_val(false) : z3::mk_or(parts);
    case negation: return !parts[0];
    case equal: return parts[0] == parts[1];
    case less: return parts[0] < parts[1];
    case at_most: return parts[0] <= parts[1];
    case choose: return z3::ite(parts[0], parts[1], parts[2]);
    default: break;
  }
  const Theory::Symbol& function = theory_.symbols[expr.index];
  return function.kind == Theory::Symbol::Kind::defined ? ground(function.body, parts)
                                                        : declaration(expr.index)(parts);
}

}  // namespace serigraph::encodings
