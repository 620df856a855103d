// The half of the resolver that looks names up and checks sorts: atoms, comparisons and terms.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <range/v3/view/reverse.hpp>

#include "checker/core/language/resolver.hpp"
#include "checker/core/support/views.hpp"

namespace serigraph::core {
namespace {

using Node = Syntax::Kind;
using Kind = Formula::Kind;

struct PrimitiveSignature {
  Primitive primitive;
  std::vector<Sort> sorts;
  Range range;  ///< without which it is never true
};
const std::map<std::string, PrimitiveSignature>& primitives() {
  static const std::map<std::string, PrimitiveSignature> table{
      {"read", {Primitive::read, {Sort::op}}},
      {"write", {Primitive::write, {Sort::op}}},
      {"committed", {Primitive::committed, {Sort::txn}}},
      {"aborted", {Primitive::aborted, {Sort::txn}}},
      {"lower_number", {Primitive::lower_number, {Sort::txn, Sort::txn}}},
      {"stated_older", {Primitive::stated_older, {Sort::txn, Sort::txn}}},
      {"predicate_read", {Primitive::predicate_read, {Sort::op}, {.predicates = true}}},
      {"matches", {Primitive::matches, {Sort::op, Sort::op}, {.predicates = true}}},
      {"cursor", {Primitive::cursor, {Sort::op}, {.cursors = true}}},
      {"above", {Primitive::above, {Sort::node, Sort::node}}},
      {"returns", {Primitive::returns, {Sort::op, Sort::op}}},
      {"with_versions", {Primitive::with_versions, {}}},
  };
  return table;
}

struct FunctionSignature {
  Term::Kind kind;
  Sort from;
  Sort to;
};
const std::map<std::string, FunctionSignature>& functions() {
  static const std::map<std::string, FunctionSignature> table{
      {"txn", {Term::Kind::txn_of, Sort::op, Sort::txn}},
      {"item", {Term::Kind::item_of, Sort::op, Sort::item}},
      {"node", {Term::Kind::node_of, Sort::op, Sort::node}},
      {"start", {Term::Kind::start, Sort::txn, Sort::time}},
      {"end", {Term::Kind::end, Sort::txn, Sort::time}},
  };
  return table;
}

template <class... Maps>
std::vector<std::string> keys_of(const Maps&... maps) {
  std::vector<std::string> names;
  (std::ranges::for_each(maps, [&](const auto& entry) { names.push_back(entry.first); }), ...);
  return names;
}

std::string with_article(Sort sort) {
  return fmt::format("{} {}", sort == Sort::op || sort == Sort::item ? "an" : "a", name_of(sort));
}

bool is_moment(Sort sort) { return sort == Sort::op || sort == Sort::time; }

std::vector<Sort> sorts_of(const std::vector<Variable>& variables) {
  std::vector<Sort> sorts(variables.size());
  std::ranges::transform(variables, sorts.begin(), &Variable::sort);
  return sorts;
}

}  // namespace

FormulaPtr Resolver::comparison(const Syntax& left, const Syntax& comparator, const Syntax& right) {
  const auto compare = [&](Kind kind, const Syntax& first, const Syntax& second) {
    return make({kind, {}, {time(first), time(second)}});
  };
  switch (comparator.kind) {
    case Node::less: return compare(Kind::before, left, right);
    case Node::greater: return compare(Kind::before, right, left);
    case Node::less_equal: return compare(Kind::no_later, left, right);
    case Node::greater_equal: return compare(Kind::no_later, right, left);
    default: break;
  }
  const Term first = term(left);
  const FormulaPtr same =
      is_moment(first.sort) && (first.sort == Sort::time || term(right).sort == Sort::time)
          ? all_of({compare(Kind::no_later, left, right), compare(Kind::no_later, right, left)})
          : make({Kind::same, {}, {first, term_of(first.sort, right)}});
  return comparator.kind == Node::equal ? same : negation(same);
}

FormulaPtr Resolver::atom(const Syntax& syntax) {
  const std::string name = syntax[0].text();
  const bool is_self = defining_ && defining_->name == name;
  if (is_self && defining_->inductive)
    return make({Kind::recursion, {}, arguments(syntax, sorts_of(defining_->parameters))});
  if (const auto found = vocabulary_.relations.find(name); found != vocabulary_.relations.end()) {
    constexpr std::array<std::string_view, 5> about_versions{"skips", "stale", "single_version",
                                                             "hidden", "skips_own_write"};
    const bool asks_for_versions = !vocabulary_.is_being_built_in &&
                                   contains(about_versions, name) &&
                                   found->second == built_in_vocabulary().relations.at(name);
    return make({.kind = Kind::call,
                 .terms = arguments(syntax, sorts_of(found->second->parameters)),
                 .relation = found->second,
                 .range = {.versions = asks_for_versions}});
  }
  if (is_self) syntax[0].fail("a relation may use itself only if it is an `inductive relation`");
  if (syntax.children.size() == 1 && vocabulary_.find_class(name))
    return member(vocabulary_.find_class(name));
  if (const auto found = vocabulary_.unknowns.find(name); found != vocabulary_.unknowns.end()) {
    const UnknownPtr& order = found->second;
    if (order->kind != Unknown::Kind::order) syntax.fail("this is a time; compare it with another");
    auto ends = arguments(syntax, {order->parameters[0], order->parameters[0]});
    return ordered(order, ends[0], ends[1]);
  }
  if (syntax.children.size() == 1 && vocabulary_.find_in_words(name))
    return named_class(syntax[0].source);
  if (const auto found = primitives().find(name); found != primitives().end()) {
    const auto& [primitive, sorts, range] = found->second;
    const bool built_in = vocabulary_.is_being_built_in;  // those declare their ranges
    if (primitive >= Primitive::returns && !built_in)
      syntax.fail("this is for the built-in definitions; use reads_from(r, w) or stale(r)");
    return make({.kind = Kind::primitive,
                 .terms = arguments(syntax, sorts),
                 .primitive = primitive,
                 .range = built_in ? Range() : range});
  }
  if (functions().contains(name) || contains(scope_, name, &Variable::name))
    syntax.fail("this is not true or false by itself; compare it with something");
  std::vector<std::string> names = keys_of(vocabulary_.relations, primitives());
  for (const ClassPtr& known : vocabulary_.classes()) names.push_back(known->name);
  syntax[0].fail(fmt::format("unknown relation or class {}{}", name, suggestion(name, names)));
}

Term Resolver::term(const Syntax& syntax) {
  const std::string name = syntax[0].text();
  if (syntax.children.size() == 1) {
    const auto found = std::ranges::find(scope_, name, &Variable::name);
    if (found != scope_.end()) return term_for(*found);
    syntax.fail(fmt::format("unknown variable {}; introduce it with forall or exists", name));
  }
  if (const auto found = vocabulary_.unknowns.find(name); found != vocabulary_.unknowns.end()) {
    const UnknownPtr& times = found->second;
    if (times->kind == Unknown::Kind::order)
      syntax.fail(fmt::format("{0} is an order; write {0}(a, b) for \"a is before b\"", name));
    return {Term::Kind::unknown, Sort::time, 0, times, arguments(syntax, times->parameters)};
  }
  if (const auto found = functions().find(name); found != functions().end()) {
    const auto [kind, from, to] = found->second;
    return {kind, to, 0, nullptr, arguments(syntax, {from})};
  }
  syntax[0].fail(fmt::format("unknown function {}{}", name,
                             suggestion(name, keys_of(functions(), vocabulary_.unknowns))));
}

Term Resolver::term_of(Sort sort, const Syntax& syntax) {
  Term result = term(syntax);
  if (result.sort == sort) return result;
  const std::string advice = result.sort == Sort::op && sort != Sort::time
                                 ? fmt::format("; write {}({})", name_of(sort), syntax.text())
                                 : "";
  syntax.fail(fmt::format("this is {}, but {} is needed{}", with_article(result.sort),
                          with_article(sort), advice));
}

Term Resolver::time(const Syntax& syntax) {
  Term result = term(syntax);
  if (is_moment(result.sort)) return result;
  syntax.fail(
      fmt::format("{} is not earlier or later than anything; compare operations, start(T) "
                  "or end(T)",
                  with_article(result.sort)));
}

std::vector<Term> Resolver::arguments(const Syntax& call, const std::vector<Sort>& sorts) {
  if (call.children.size() != sorts.size() + 1)
    call.fail(fmt::format(
        "{} takes {}{}", call[0].text(), counted(sorts.size(), "argument"),
        sorts.empty()
            ? ""
            : ": " + join(views::transform(sorts, [](Sort sort) { return name_of(sort); }), ", ")));
  std::vector<Term> terms;
  for (const Sort sort : sorts) terms.push_back(term_of(sort, call[terms.size() + 1]));
  return terms;
}

}  // namespace serigraph::core
