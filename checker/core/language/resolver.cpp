// From syntax to formulas: the half of the resolver for connectives, quantifiers and definitions.
//
// Richer forms are reduced to a few. `acyclic` becomes the choice of a rank that rises along each
// edge, which a finite relation has exactly if it has no cycle. A `forall` over times becomes a
// negated `exists`. Two things are refused, since the engines could not give them their meaning: a
// choice that depends on times which it does not choose, and an inductive relation that uses itself
// other than positively, which might then have no least solution.

#include "checker/core/language/resolver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <range/v3/view/reverse.hpp>
#include <utility>

#include "checker/core/language/plain_words.hpp"
#include "checker/core/language/readers.hpp"
#include "checker/core/support/views.hpp"

namespace serigraph::core {
namespace {

using Node = Syntax::Kind;
using Kind = Formula::Kind;

FormulaPtr quantify(Kind kind, const std::vector<Variable>& variables, FormulaPtr body) {
  for (const Variable& variable : variables | ranges::views::reverse)
    body = make({.kind = kind, .parts = {body}, .variable = variable});
  return body;
}

void require_independent_choices(const Formula& formula, const Syntax& where) {
  if (formula.kind == Kind::choice && !formula.traits.free_unknowns.empty())
    where.fail(fmt::format(
        "an `exists` or `acyclic` in here depends on {0}, which it does not choose; write "
        "`exists {0} | ...` directly around it, joined to other conditions by `and` only",
        formula.traits.free_unknowns[0]->name));
  for (const FormulaPtr& part : formula.parts) require_independent_choices(*part, where);
}

/// Whether the recursive calls all stand where making them true can only make the formula true.
bool is_monotone(const Formula& formula, bool positive) {
  if (!formula.traits.has_recursion) return true;
  const auto parts_are = [&](bool sign) {
    return std::ranges::all_of(formula.parts, [&](auto& part) { return is_monotone(*part, sign); });
  };
  switch (formula.kind) {
    case Kind::recursion: return positive;
    case Kind::negation: return parts_are(!positive);
    case Kind::implies:
      return is_monotone(*formula.parts[0], !positive) && is_monotone(*formula.parts[1], positive);
    case Kind::all_of:
    case Kind::any_of:
    case Kind::forall:
    case Kind::exists: return parts_are(positive);
    default: return false;
  }
}

}  // namespace

Sort resolve_sort(const Syntax& word) {
  for (const Sort sort : {Sort::op, Sort::txn, Sort::item, Sort::node}) {
    if (word.text() == name_of(sort)) return sort;
  }
  word.fail(fmt::format("unknown sort {}; use op, txn, item or node", word.text()));
}

Setting resolve_setting(const Syntax& key, const Syntax& value) {
  const auto keys = convention_keys();
  const auto found = std::ranges::find(keys, key.text(), &ConventionKey::name);
  if (found == keys.end()) {
    const Texts names(keys | views::transform(&ConventionKey::name));
    key.fail(fmt::format("unknown convention {}{}", key.text(), suggestion(key.text(), names)));
  }
  const auto choice = std::ranges::find(found->values, value.text());
  if (choice == found->values.end())
    value.fail(fmt::format("{} can be {}", key.text(), listing(found->values, "or")));
  return {&*found, static_cast<std::size_t>(choice - found->values.begin())};
}

Range resolve_range(const Syntax& ranging) {
  Range range;
  for (const Syntax& word : ranging.children) {
    const auto key = std::ranges::find(range_keys, word.text(), &RangeKey::name);
    if (key != range_keys.end()) {
      range.*key->member = true;
    } else if (word.text() != "items") {
      word.fail("expected versions, predicates, cursors, trees, or just items");
    }
  }
  return range;
}

ClassExpr read_class_expression(const Source& source, const Vocabulary& vocabulary) {
  return Resolver(vocabulary).class_expression(parse_class_expression(source));
}

FormulaPtr Resolver::closed_formula(const Syntax& syntax) {
  FormulaPtr result = formula(syntax);
  if (!result->traits.free_unknowns.empty())
    syntax.fail(fmt::format("this depends on {0}, which nothing chooses; begin with `exists {0} |`",
                            result->traits.free_unknowns[0]->name));
  require_independent_choices(*result, syntax);
  return result;
}

ClassExpr Resolver::class_expression(const Syntax& syntax) {
  FormulaPtr formula = closed_formula(syntax);
  return {std::move(formula), squeeze(syntax.source.text()), std::exchange(notes_, {})};
}

FormulaPtr Resolver::named_class(const Source& name) {
  const ClassPtr found = vocabulary_.require_class(name);
  const PlainName* const plain = class_in_words(name.text());
  const bool is_its_name = name.text() == found->name ||
                           (plain && plain->caution.empty() && vocabulary_.find_class(name.text()));
  if (plain && plain->name == found->name && !is_its_name) {
    const bool adds_nothing =
        class_in_words(found->description) == plain || found->description.empty();
    notes_.push_back(fmt::format(
        "\"{}\" was taken as {}{}{}", squeeze(name.text()), found->name,
        adds_nothing ? "" : " (" + found->description + ')',
        plain->caution.empty() || !found->built_in ? "" : "; " + std::string(plain->caution)));
  }
  return member(found);
}

/// Where `strict` is a class of the user's own, `strict-2PL` subtracts, as `strict - 2PL` does.
std::optional<Syntax> Resolver::as_difference(const Syntax& factor) const {
  Syntax product{Node::class_product, factor.source, {factor}};
  Syntax* name = product.children.data();
  while ((name->kind == Node::class_complement || name->kind == Node::class_without) &&
         !name->text().ends_with(')'))
    name = name->children.data();
  if (name->kind != Node::name || vocabulary_.find_class(name->text())) return std::nullopt;
  const std::vector<std::string_view> parts = split(name->source.text(), '-');
  if (!std::ranges::all_of(parts,
                           [&](auto part) { return vocabulary_.find_class(part) != nullptr; }))
    return std::nullopt;
  name->source = name->source.at(parts[0]);
  for (const std::string_view part : std::span(parts).subspan(1))
    product.children.push_back(
        {Node::class_without, factor.source.at(part), {{Node::name, factor.source.at(part)}}});
  return product;
}

RelationPtr Resolver::relation(const Syntax& statement) {
  const Syntax& name = *statement.find(Node::name);
  Relation result{.name = name.text(), .inductive = statement.find(Node::inductive) != nullptr};
  if (const Syntax* binders = statement.find(Node::binders)) result.parameters = bind(*binders);
  const std::size_t limit = result.inductive ? 2 : max_parameters;
  if (result.parameters.size() > limit)
    name.fail(fmt::format("this relation may have at most {} parameters", limit));
  defining_ = &result;
  const Syntax& body = statement.children.back();
  result.body = formula(body);
  defining_ = nullptr;
  require_independent_choices(*result.body, body);
  const Formula::Traits& traits = result.body->traits;
  if (result.inductive && (traits.has_choice || !traits.free_unknowns.empty()))
    name.fail("an inductive relation cannot use chosen times, orders or `acyclic`");
  if (!is_monotone(*result.body, true))
    name.fail(
        "an inductive relation may use itself only positively: not under `not`, `iff` or "
        "`latest`, or before `implies`");
  return std::make_shared<const Relation>(std::move(result));
}

Variable Resolver::declare(const Syntax& name, Sort sort) {
  if (contains(scope_, name.text(), &Variable::name))
    name.fail(fmt::format("there is already a variable {} here; choose another name", name.text()));
  if (scope_.size() == max_variables)
    name.fail(fmt::format("more than {} variables at once; define a relation", max_variables));
  return scope_.emplace_back(Variable{name.text(), sort, scope_.size()});
}

std::vector<Variable> Resolver::bind(const Syntax& binders) {
  std::vector<Variable> variables;
  for (const Syntax& binder : binders.children) {
    const Syntax* sort = binder.find(Node::word);
    if (!sort) binder.fail("say what these range over: add `: op`, `: txn` or `: item`");
    for (const Syntax& name : binder.children) {
      if (&name != sort) variables.push_back(declare(name, resolve_sort(*sort)));
    }
  }
  return variables;
}

FormulaPtr Resolver::formula(const Syntax& syntax) {
  constexpr std::size_t max_depth = 1000;
  constexpr std::size_t max_size = 200'000;
  const std::size_t outer = scope_.size();
  FormulaPtr result = build(syntax);
  scope_.resize(outer);
  if (result->traits.depth > max_depth || result->traits.size > max_size)
    syntax.fail(fmt::format("with its definitions written out, this is over {} parts or {} deep",
                            max_size, max_depth));
  return result;
}

std::vector<FormulaPtr> Resolver::formulas(const Syntax& parent) {
  std::vector<FormulaPtr> parts;
  for (const Syntax& child : parent.children) parts.push_back(formula(child));
  return parts;
}

FormulaPtr Resolver::build(const Syntax& syntax) {
  if (syntax.kind == Node::name || syntax.kind == Node::class_complement ||
      syntax.kind == Node::class_without) {
    if (const auto product = as_difference(syntax)) return build(*product);
  }
  switch (syntax.kind) {
    case Node::truth:
    case Node::conjunction:
    case Node::class_product: return all_of(formulas(syntax));
    case Node::falsity:
    case Node::disjunction:
    case Node::class_union: return any_of(formulas(syntax));
    case Node::negation:
    case Node::class_complement:
    case Node::class_without: return negation(formula(syntax[0]));
    case Node::implies: return make({Kind::implies, formulas(syntax)});
    case Node::iff: return make({Kind::iff, formulas(syntax)});
    case Node::forall:
    case Node::exists: return quantified(syntax);
    case Node::acyclic: return acyclic(syntax);
    case Node::latest:
    case Node::earliest: return extreme(syntax);
    case Node::until: return until(syntax);
    case Node::convention:
      return make({.kind = Kind::convention, .setting = resolve_setting(syntax[0], syntax[1])});
    case Node::comparison: {
      std::vector<FormulaPtr> links;
      for (std::size_t i = 1; i < syntax.children.size(); i += 2)
        links.push_back(comparison(syntax[i - 1], syntax[i], syntax[i + 1]));
      return all_of(std::move(links));
    }
    case Node::name:
      // A class expression may name a relation without parameters, but a class comes first there.
      if (vocabulary_.find_class(syntax.text()) || !vocabulary_.relations.contains(syntax.text()) ||
          !vocabulary_.relations.at(syntax.text())->parameters.empty())
        return named_class(syntax.source);
      return atom({Node::term, syntax.source, {syntax}});
    default: return atom(syntax);
  }
}

FormulaPtr Resolver::quantified(const Syntax& syntax) {
  if (!syntax[0][0].find(Node::word)) return chosen(syntax);
  const std::vector<Variable> variables = bind(syntax[0]);
  return quantify(syntax.kind == Node::forall ? Kind::forall : Kind::exists, variables,
                  formula(syntax[1]));
}

FormulaPtr Resolver::chosen(const Syntax& syntax) {
  std::vector<UnknownPtr> unknowns;
  for (const Syntax& name : syntax[0][0].children) {
    const auto found = vocabulary_.unknowns.find(name.text());
    if (found == vocabulary_.unknowns.end())
      name.fail(
          fmt::format("{0} has no sort; write `{0}: op`, `{0}: txn` or `{0}: item`, or "
                      "declare it first with `order {0}` or `time {0}(txn)`",
                      name.text()));
    if (!contains(unknowns, found->second)) unknowns.push_back(found->second);
  }
  const bool universal = syntax.kind == Node::forall;
  const FormulaPtr body = formula(syntax[1]);
  const FormulaPtr choice = choice_of(std::move(unknowns), universal ? negation(body) : body);
  return universal ? negation(choice) : choice;
}

/// A finite relation is acyclic exactly if some rank rises along it.
FormulaPtr Resolver::acyclic(const Syntax& syntax) {
  const std::vector<Variable> ends = bind(syntax[0]);
  if (ends.size() != 2 || ends[0].sort != ends[1].sort)
    syntax[0].fail("`acyclic` takes two variables of one sort, the ends of an edge: `Ti, Tj: txn`");
  const auto rank = std::make_shared<const Unknown>(
      Unknown{Unknown::Kind::rank,
              "rank",
              ends[0].sort == Sort::txn ? "serial order" : "topological order",
              {ends[0].sort}});
  const FormulaPtr rises = make(
      {Kind::implies, {formula(syntax[1]), ordered(rank, term_for(ends[0]), term_for(ends[1]))}});
  return make(
      {.kind = Kind::choice, .parts = {quantify(Kind::forall, ends, rises)}, .unknowns = {rank}});
}

FormulaPtr Resolver::ordered(const UnknownPtr& times, Term first, Term second) {
  const auto time_of = [&](Term& of) {
    return Term{Term::Kind::unknown, Sort::time, 0, times, {std::move(of)}};
  };
  return make({Kind::before, {}, {time_of(first), time_of(second)}});
}

FormulaPtr Resolver::extreme(const Syntax& syntax) {
  Formula result{.kind = syntax.kind == Node::latest ? Kind::latest : Kind::earliest,
                 .terms = {term_of(Sort::op, syntax[0])}};
  result.variable = declare(syntax[1], Sort::op);
  result.parts = {formula(syntax[2])};
  return make(std::move(result));
}

FormulaPtr Resolver::until(const Syntax& syntax) {
  const Term cut = time(syntax[1]);
  if (cut.unknown) syntax[1].fail("a prefix must end at an operation, a start or an end");
  return make({.kind = Kind::member,
               .terms = {cut},
               .definition = vocabulary_.require_class(syntax[0].source)});
}

std::vector<ClassExpr> read_classes(const std::vector<std::string>& texts,
                                    const std::string& origin, const Vocabulary& vocabulary) {
  std::vector<ClassExpr> classes;
  for (const std::string& text : texts) {
    for (const std::string_view part : split(text, ',')) {
      ClassExpr expression = read_class(origin, part, vocabulary);
      if (expression.formula->definition && expression.formula->terms.empty())
        expression.text = expression.formula->definition->name;
      classes.push_back(std::move(expression));
    }
  }
  return classes;
}

}  // namespace serigraph::core
