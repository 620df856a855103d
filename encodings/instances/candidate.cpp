#include "encodings/instances/candidate.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>

namespace serigraph::encodings {

std::size_t Candidate::Hash::operator()(const Values& values) const {
  return boost::hash_range(values.begin(), values.end());
}

Candidate::Candidate(Grounding& grounding, const z3::model& model,
                     std::vector<std::size_t> functions)
    : grounding_(grounding),
      theory_(grounding.theory()),
      model_(model),
      functions_(std::move(functions)),
      elements_(2),
      members_(theory_.sorts.size()) {
  for (const std::size_t function : functions_) {
    if (theory_.symbols[function].parameters.empty()) admit(function, {}, 0);
  }
}

std::vector<std::size_t> Candidate::terms(const Values& values) const {
  std::vector<std::size_t> result;
  for (const Value value : values) result.push_back(elements_[value].term);
  return result;
}

Candidate::Value Candidate::element(const Expr& head, const Values& arguments, std::size_t sort) {
  const std::size_t term = grounding_.term(head, terms(arguments));
  const z3::expr found = model_.eval(grounding_[term].expr, /*model_completion=*/true);
  const auto [entry, added] =
      by_id_.try_emplace(found.id(), found, static_cast<Value>(elements_.size()));
  if (added)
    elements_.push_back(
        {term, sort == Theory::real_sort ? Z3_get_numeral_double(found.ctx(), found) : 0});
  return entry->second.second;
}

Candidate::Value Candidate::apply(std::size_t symbol, const Values& arguments) {
  Values key = arguments;
  key.push_back(static_cast<Value>(symbol));
  if (const auto known = applications_.find(key); known != applications_.end())
    return known->second;
  constexpr std::size_t cost_of_asking = 100;
  steps_ += cost_of_asking;
  const std::size_t sort = theory_.symbols[symbol].sort;
  if (sort != Theory::bool_sort)
    return applications_[key] = element({Expr::Kind::symbol, symbol}, arguments, sort);
  z3::expr_vector parts(grounding_.context());
  for (const Value argument : arguments) parts.push_back(grounding_[elements_[argument].term].expr);
  return applications_[key] =
             static_cast<Value>(model_.eval(grounding_.declaration(symbol)(parts), true).is_true());
}

void Candidate::admit(std::size_t symbol, const Values& arguments, std::size_t generation) {
  const Value value = apply(symbol, arguments);
  if (is_member(value)) return;
  elements_[value].is_member = true;
  elements_[value].generation = generation;
  elements_[value].term = grounding_.term({Expr::Kind::symbol, symbol}, terms(arguments));
  const std::size_t sort = theory_.symbols[symbol].sort;
  members_[sort].push_back(value);
  evaluated_.clear();
  for (const std::size_t function : functions_) {
    const auto& parameters = theory_.symbols[function].parameters;
    if (parameters.size() == 1 && parameters[0].sort == sort) admit(function, {value}, generation);
  }
}

Candidate::Values Candidate::arguments(const Expr& call, const Values& scope,
                                       Quantifiers quantifiers) {
  Values values;
  for (const Expr& part : call.parts) values.push_back(value(part, scope, quantifiers));
  return values;
}

Candidate::Value Candidate::value(const Expr& expr, const Values& scope, Quantifiers quantifiers) {
  using enum Expr::Kind;
  ++steps_;
  const auto part = [&](std::size_t index) { return value(expr.parts[index], scope, quantifiers); };
  switch (expr.kind) {
    case variable: return scope[expr.index];
    case symbol: return call(expr, scope, quantifiers);
    case number: return element(expr, {}, Theory::real_sort);
    case negation: return 1 - part(0);
    case choose: return part(part(0) == 1 ? 1 : 2);
    case all_of:
    case any_of: {
      const auto decisive = static_cast<Value>(expr.kind == any_of);
      for (std::size_t i = 0; i < expr.parts.size(); ++i) {
        if (part(i) == decisive) return decisive;
      }
      return 1 - decisive;
    }
    default: break;
  }
  const Value first = part(0);
  const Value second = part(1);
  if (first == second) return static_cast<Value>(expr.kind != less);
  return static_cast<Value>(expr.kind != equal &&
                            elements_[first].number < elements_[second].number);
}

Candidate::Value Candidate::call(const Expr& expr, const Values& scope, Quantifiers quantifiers) {
  const Theory::Symbol& symbol = theory_.symbols[expr.index];
  const Values values = arguments(expr, scope, quantifiers);
  if (symbol.kind == Theory::Symbol::Kind::defined) return value(symbol.body, values, quantifiers);
  if (symbol.kind != Theory::Symbol::Kind::exists || quantifiers == Quantifiers::assigned)
    return apply(expr.index, values);
  Values key = values;
  key.push_back(static_cast<Value>(expr.index));
  if (const auto known = evaluated_.find(key); known != evaluated_.end()) return known->second;
  const bool is_met = find_examples(expr.index, values, [](const Values&) { return false; });
  return evaluated_[key] = static_cast<Value>(is_met);
}

bool Candidate::find_examples(std::size_t symbol, Values scope,
                              const std::function<bool(const Values&)>& visit) {
  return extend(symbol, scope, visit);
}

bool Candidate::extend(std::size_t symbol, Values& scope,
                       const std::function<bool(const Values&)>& visit) {
  const Theory::Symbol& exists = theory_.symbols[symbol];
  const std::size_t known = scope.size() - exists.parameters.size();
  if (!std::ranges::all_of(grounding_.stages(symbol)[known],
                           [&](const Expr& part) { return holds(part, scope); }))
    return false;
  if (known == exists.bound.size()) return !visit(scope);
  for (const Value member : members_[exists.bound[known].sort]) {
    scope.push_back(member);
    const bool is_stopped = extend(symbol, scope, visit);
    scope.pop_back();
    if (is_stopped) return true;
  }
  return false;
}

}  // namespace serigraph::encodings
