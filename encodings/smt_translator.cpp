// Formulas in first-order logic, with operations, transactions and items as uninterpreted sorts and
// times as reals. Every complete history is a model, so what holds in all models holds of all
// histories. In a prefix, quantifiers range over what has happened by the time ?prefix.end.

#include "encodings/smt_translator.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/core/support/views.hpp"
#include "encodings/smt_text.hpp"

namespace serigraph::encodings {
namespace {

using Kind = Formula::Kind;
using smt::joined;
using smt::sexp;

constexpr std::size_t large_definition = 100;  // in parts, with the definitions that it uses

// The dot keeps it apart from any variable of the user's.
const Variable cut{"prefix.end", Sort::time, 0};

bool mentions(const Term& term, std::size_t slot) {
  return (term.kind == Term::Kind::variable && term.slot == slot) ||
         std::ranges::any_of(term.arguments,
                             [&](const Term& part) { return mentions(part, slot); });
}

bool mentions(const Formula& formula, std::size_t slot) {
  return std::ranges::any_of(formula.terms,
                             [&](const Term& term) { return mentions(term, slot); }) ||
         std::ranges::any_of(formula.parts, [&](auto& part) { return mentions(*part, slot); });
}

std::vector<Variable> cut_if(bool in_prefix) {
  return in_prefix ? std::vector{cut} : std::vector<Variable>{};
}

std::vector<Variable> mentioned(std::vector<Variable> scope, const Formula& formula) {
  std::erase_if(scope, [&](const Variable& variable) { return !mentions(formula, variable.slot); });
  return scope;
}

// Parts that a range or a convention switches off fold away, and leave no trace in the script.
bool is_constant(std::string_view text) { return text == "true" || text == "false"; }

std::string negated(const std::string& text) {
  return text == "true" ? "false" : text == "false" ? "true" : sexp("not", {text});
}

std::string has_happened(const Variable& variable) {
  const std::string name = smt::name(variable);
  if (variable.sort == Sort::node)
    return fmt::format(
        "(exists ((?at.node Op)) (and (<= (at ?at.node) {1}) (or (= {0} (Node.of ?at.node)) (above "
        "{0} (Node.of ?at.node)))))",
        name, smt::name(cut));
  if (variable.sort == Sort::item) return sexp("touched_by", {name, smt::name(cut)});
  return sexp("<=", {sexp(variable.sort == Sort::op ? "at" : "start", {name}), smt::name(cut)});
}

}  // namespace

std::string SmtTranslator::fresh(std::string name) {
  std::ranges::replace_if(
      name, [](char c) { return !is_letter(c) && !is_digit(c) && c != '.'; }, '_');
  std::string candidate = '$' + name;
  for (int copy = 2; !names_.insert(candidate).second; ++copy)
    candidate = fmt::format("${}.{}", name, copy);
  return candidate;
}

void SmtTranslator::treat_as_opaque(const Formula& formula) {
  for (const FormulaPtr& part : formula.parts) treat_as_opaque(*part);
  const auto is_first_order = [](const Formula& body) {
    return body.traits.has_quantifier && !body.traits.has_choice &&
           body.traits.free_unknowns.empty();
  };
  if (formula.relation && is_first_order(*formula.relation->body))
    opaque_.insert(formula.relation.get());
  if (formula.definition && is_first_order(*formula.definition->body))
    opaque_.insert(formula.definition.get());
}

std::string SmtTranslator::closed(const Formula& formula, bool sign, const std::string& owner) {
  const std::string text = write(formula, {.owner = owner});
  mark(formula, false, sign);
  for (Choice& known : choices_) {
    known.assumed = marked_.contains({known.formula, known.in_prefix, true});
    known.wanted = marked_.contains({known.formula, known.in_prefix, false});
  }
  return sign ? text : sexp("not", {text});
}

/// Records the sign with which each part occurs.
void SmtTranslator::mark(const Formula& formula, bool in_prefix, bool sign) {
  if (!formula.traits.has_choice || !marked_.emplace(&formula, in_prefix, sign).second) return;
  const bool both_signs =
      formula.kind == Kind::iff || formula.kind == Kind::latest || formula.kind == Kind::earliest;
  for (const FormulaPtr& part : formula.parts) {
    const bool flips = formula.kind == Kind::negation ||
                       (formula.kind == Kind::implies && &part == formula.parts.data());
    mark(*part, in_prefix, sign != flips);
    if (both_signs) mark(*part, in_prefix, !sign);
  }
  if (formula.relation) mark(*formula.relation->body, in_prefix, sign);
  if (formula.definition)
    mark(*formula.definition->body, in_prefix || !formula.terms.empty(), sign);
}

std::string SmtTranslator::within(const Choice& choice, const Formula& formula,
                                  const Functions& functions, const std::vector<Variable>& extras) {
  Place place{choice.owner, {}, choice.in_prefix, &functions};
  std::ranges::copy_if(choice.outer, std::back_inserter(place.outer),
                       [](auto& v) { return v.sort != Sort::time; });
  place.scope = joined(place.outer, extras);
  in_hypothesis_ = choice.assumed && extras.empty();
  return write(formula, place);
}

std::string SmtTranslator::unfolded(const Relation& relation, const std::string& recursion) {
  const Functions none;
  return write(*relation.body, {.owner = relation.name,
                                .scope = relation.parameters,
                                .functions = &none,
                                .recursion = recursion});
}

std::string SmtTranslator::hinted(const Hint& hint, const Functions& functions) {
  const Place place{"hint", hint.parameters, false, &functions};
  std::string value = time(hint.cases.back().value, place);
  for (auto one = std::next(hint.cases.rbegin()); one != hint.cases.rend(); ++one)
    value = sexp("ite", {write(*one->condition, place), time(one->value, place), value});
  return value;
}

std::string SmtTranslator::write(const Term& term, const Place& place) const {
  if (term.kind == Term::Kind::variable)
    return smt::name(*std::ranges::find(place.scope, term.slot, &Variable::slot));
  Texts parts(
      views::transform(term.arguments, [&](const Term& part) { return write(part, place); }));
  switch (term.kind) {
    case Term::Kind::txn_of: return sexp("txn", parts);
    case Term::Kind::item_of: return sexp("item", parts);
    case Term::Kind::node_of: return sexp("Node.of", parts);
    case Term::Kind::start: return sexp("start", parts);
    case Term::Kind::end:
      return place.in_prefix ? sexp("end_by", {parts[0], smt::name(cut)}) : sexp("end", parts);
    default: break;
  }
  const auto outer = smt::names(joined(cut_if(place.in_prefix), place.outer));
  parts.insert(parts.begin(), outer.begin(), outer.end());
  return sexp(place.functions->at(term.unknown.get()), parts);
}

std::string SmtTranslator::time(const Term& term, const Place& place) const {
  return term.sort == Sort::op ? sexp("at", {write(term, place)}) : write(term, place);
}

std::vector<std::string> SmtTranslator::arguments(const Formula& formula,
                                                  const Place& place) const {
  return Texts(
      views::transform(formula.terms, [&](const Term& term) { return write(term, place); }));
}

std::string SmtTranslator::write(const Formula& formula, const Place& place) {
  const auto parts = [&] {
    return Texts(views::transform(formula.parts, [&](auto& part) { return write(*part, place); }));
  };
  switch (formula.kind) {
    case Kind::all_of:
    case Kind::any_of: return junction(formula, place);
    case Kind::negation: return negated(parts()[0]);
    case Kind::implies: {
      const std::string premise = write(*formula.parts[0], place);
      const std::string conclusion = premise == "false" ? "true" : write(*formula.parts[1], place);
      return premise == "true" || conclusion == "true" ? conclusion
                                                       : sexp("=>", {premise, conclusion});
    }
    case Kind::iff: return sexp("=", parts());
    case Kind::forall:
    case Kind::exists: return quantified(formula, place);
    case Kind::latest:
    case Kind::earliest: return extreme(formula, place);
    case Kind::choice: {
      const Choice& chosen = choice(formula, place);
      return sexp(chosen.predicate, smt::names(chosen.outer));
    }
    case Kind::convention: return formula.setting.holds_in(conventions_) ? "true" : "false";
    case Kind::primitive: return primitive(formula, place);
    case Kind::same: return sexp("=", arguments(formula, place));
    case Kind::before:
    case Kind::no_later: return comparison(formula, place);
    case Kind::call:
    case Kind::recursion: return call(formula, place);
    case Kind::member: break;
  }
  return member(formula, place);
}

std::string SmtTranslator::junction(const Formula& formula, const Place& place) {
  const bool is_and = formula.kind == Kind::all_of;
  const std::string neutral = is_and ? "true" : "false";
  std::vector<std::string> parts;
  for (const FormulaPtr& part : formula.parts) {
    std::string text = write(*part, place);
    if (text == (is_and ? "false" : "true")) return text;
    if (text != neutral) parts.push_back(std::move(text));
  }
  if (parts.size() < 2) return parts.empty() ? neutral : parts[0];
  return sexp(is_and ? "and" : "or", parts);
}

std::string SmtTranslator::quantified(const Formula& formula, Place place) {
  const bool universal = formula.kind == Kind::forall;
  std::vector<Variable> bound;
  const Formula* inner = &formula;
  for (; inner->kind == formula.kind; inner = inner->parts[0].get())
    bound.push_back(inner->variable);
  place.scope = joined(place.scope, bound);
  std::vector<std::string> parts =
      place.in_prefix ? Texts(bound | views::transform(has_happened)) : std::vector<std::string>{};
  parts.push_back(write(*inner, place));
  if (parts.back() == (universal ? "true" : "false")) return parts.back();
  return sexp(
      universal ? "forall" : "exists",
      {smt::binders(bound), parts.size() == 1 ? parts[0] : sexp(universal ? "=>" : "and", parts)});
}

std::string SmtTranslator::extreme(const Formula& formula, const Place& place) {
  const Formula& condition = *formula.parts[0];
  Place inner = place;
  inner.scope.push_back(formula.variable);
  std::string qualifies = write(condition, inner);
  if (place.in_prefix) qualifies = sexp("and", {has_happened(formula.variable), qualifies});

  const std::string_view which = formula.kind == Kind::latest ? "latest" : "earliest";
  const bool is_timed = !condition.traits.free_unknowns.empty();
  std::vector<Variable> context =
      joined(cut_if(place.in_prefix), mentioned(place.scope, condition));
  for (const Variable& outer : is_timed ? place.outer : std::vector<Variable>{}) {
    if (!contains(context, outer.name, &Variable::name)) context.push_back(outer);
  }
  const auto of = [&](const std::string& function, const std::string& last) {
    std::vector<std::string> parts = smt::names(context);
    parts.push_back(last);
    return sexp(function, parts);
  };
  const Variable best{"the.best", Sort::op};
  const std::string each = smt::name(formula.variable);
  const std::string test = fresh(place.owner + ".candidate");
  const std::string is_best = fresh(fmt::format("{}.{}", place.owner, which));
  emit(smt::pretty(sexp(
      "define-fun", {test, smt::binders(joined(context, {formula.variable})), "Bool", qualifies})));
  const std::string no_better = sexp(formula.kind == Kind::latest ? "<=" : ">=",
                                     {sexp("at", {each}), sexp("at", {smt::name(best)})});
  emit(smt::pretty(sexp(
      "define-fun",
      {is_best, smt::binders(joined(context, {best})), "Bool",
       sexp("and", {of(test, smt::name(best)),
                    smt::forall({formula.variable}, sexp("=>", {of(test, each), no_better}))})})));
  principles_.push_back(
      {fmt::format("histories are finite, so the {} operation that {} asks for exists if any "
                   "candidate does",
                   which, place.owner),
       smt::forall(
           context,
           sexp("=>", {sexp("exists", {smt::binders({formula.variable}), of(test, each)}),
                       sexp("exists", {smt::binders({best}), of(is_best, smt::name(best))})}))});
  return of(is_best, write(formula.terms[0], place));
}

std::string SmtTranslator::primitive(const Formula& formula, const Place& place) const {
  const std::vector<std::string> parts = arguments(formula, place);
  switch (formula.primitive) {
    case Primitive::read: return sexp("not", {sexp("write", parts)});
    case Primitive::write: return sexp("write", parts);
    case Primitive::predicate_read:
      return range_.predicates ? sexp("predicate_read", parts) : "false";
    case Primitive::matches: return range_.predicates ? sexp("matches", parts) : "false";
    case Primitive::cursor: return range_.cursors ? sexp("cursor", parts) : "false";
    case Primitive::above: return sexp("above", parts);
    case Primitive::returns: return sexp("returns", parts);
    case Primitive::with_versions: return range_.versions ? "true" : "false";
    case Primitive::stated_older: return "false";  // only a typed history states timestamps
    case Primitive::lower_number:
      return sexp("<", {sexp("number", {parts[0]}), sexp("number", {parts[1]})});
    default: break;
  }
  std::string outcome = sexp("commits", parts);
  if (formula.primitive == Primitive::aborted) outcome = sexp("not", {outcome});
  if (!place.in_prefix) return outcome;
  return sexp("and", {outcome, sexp("<=", {sexp("end", parts), smt::name(cut)})});
}

/// An order is a function to the reals with its ties broken, so any function will do for one.
std::string SmtTranslator::comparison(const Formula& formula, const Place& place) const {
  const Term& first = formula.terms[0];
  const Term& second = formula.terms[1];
  const std::vector<std::string> times{time(first, place), time(second, place)};
  if (!first.unknown || first.unknown->kind != Unknown::Kind::order)
    return sexp(formula.kind == Kind::before ? "<" : "<=", times);
  const auto tie_break = [&](const Term& ordered) {
    const Term& element = ordered.arguments[0];
    const std::string text = write(element, place);
    if (element.sort == Sort::node) return sexp("node_number", {text});
    if (element.sort == Sort::item) return sexp("item_number", {text});
    return sexp(element.sort == Sort::op ? "at" : "end", {text});
  };
  return sexp("or",
              {sexp("<", times),
               sexp("and", {sexp("=", times), sexp("<", {tie_break(first), tie_break(second)})})});
}

const SmtTranslator::Choice& SmtTranslator::choice(const Formula& formula, const Place& place) {
  auto known = std::ranges::find_if(choices_, [&](const Choice& one) {
    return one.formula == &formula && one.in_prefix == place.in_prefix;
  });
  if (known == choices_.end()) {
    const std::vector<Variable> outer =
        joined(cut_if(place.in_prefix), mentioned(place.scope, formula));
    known = choices_.insert(choices_.end(),
                            {&formula, place.owner, fresh(place.owner), outer, place.in_prefix,
                             marked_.contains({&formula, place.in_prefix, true}),
                             marked_.contains({&formula, place.in_prefix, false})});
    emit(sexp("declare-fun", {known->predicate, smt::sorts(outer), "Bool"}));
  }
  return *known;
}

std::string SmtTranslator::call(const Formula& formula, const Place& place) {
  std::vector<std::string> parts = smt::names(cut_if(place.in_prefix));
  std::string function = place.recursion;
  if (formula.relation) {
    const Relation& relation = *formula.relation;
    Place inner{relation.name, relation.parameters, place.in_prefix};
    Functions used;
    for (const UnknownPtr& unknown : relation.body->traits.free_unknowns)
      used[unknown.get()] = place.functions->at(unknown.get());
    inner.functions = &used;
    for (const Variable& outer : used.empty() ? std::vector<Variable>{} : place.outer) {
      parts.push_back(smt::name(outer));
      inner.outer.push_back({fmt::format("outer.{}", inner.outer.size() + 1), outer.sort});
    }
    const auto key = std::tuple(&relation, place.in_prefix, used);
    if (!defined_.contains(key)) defined_[key] = define(relation, inner);
    function = defined_[key];
    if (is_constant(function)) return function;
  }
  append(parts, arguments(formula, place));
  return sexp(function, parts);
}

std::string SmtTranslator::declare(const std::string& name,
                                   const std::vector<Variable>& parameters) {
  std::string symbol = fresh(name);
  emit(sexp("declare-fun", {symbol, smt::sorts(parameters), "Bool"}));
  return symbol;
}

std::string SmtTranslator::define(const Relation& relation, const Place& inner) {
  const std::vector<Variable> parameters =
      joined(joined(cut_if(inner.in_prefix), inner.outer), relation.parameters);
  if (opaque_.contains(&relation)) return declare(relation.name, parameters);
  if (!relation.inductive) {
    std::string body = write(*relation.body, inner);
    if (is_constant(body)) return body;
    std::string name = fresh(relation.name);
    // The goal may use a hypothesis's relation too. Declared, the two uses agree without unfolding.
    if (in_hypothesis_ && !parameters.empty() && !relation.body->traits.free_unknowns.empty() &&
        relation.body->traits.size > large_definition &&
        body.find("(forall") != std::string::npos) {
      emit(sexp("declare-fun", {name, smt::sorts(parameters), "Bool"}));
      emit(smt::pretty(
          sexp("assert",
               {smt::forall(parameters, sexp("=", {sexp(name, smt::names(parameters)), body}))})));
    } else {
      emit(smt::pretty(sexp("define-fun", {name, smt::binders(parameters), "Bool", body})));
    }
    return name;
  }
  // The least solution is one of the solutions, so it is sound to say only that this is one.
  std::string name = declare(relation.name, parameters);
  has_inductive_ = true;
  if (!inner.in_prefix && !relation.parameters.empty()) closures_.push_back({&relation, name});
  Place recursive = inner;
  recursive.recursion = name;
  std::string equation =
      sexp("=", {sexp(name, smt::names(parameters)), write(*relation.body, recursive)});
  if (inner.in_prefix && !relation.parameters.empty()) {
    Texts parts(relation.parameters | views::transform(has_happened));
    parts.push_back(equation);
    equation = sexp("=>", parts);
  }
  principles_.push_back({fmt::format("{} satisfies its inductive definition", relation.name),
                         smt::forall(parameters, equation)});
  return name;
}

std::string SmtTranslator::member(const Formula& formula, const Place& place) {
  const ClassDefinition& definition = *formula.definition;
  std::vector<std::string> parts = smt::names(cut_if(place.in_prefix));
  if (!formula.terms.empty()) {
    const std::string last = time(formula.terms[0], place);
    parts = {place.in_prefix ? sexp("ite", {sexp("<", {last, parts[0]}), last, parts[0]}) : last};
  }
  const auto key = std::tuple(&definition, !parts.empty(), Functions{});
  if (!defined_.contains(key)) defined_[key] = define(definition, !parts.empty());
  return sexp(defined_[key], parts);
}

std::string SmtTranslator::define(const ClassDefinition& definition, bool in_prefix) {
  const Place inner{definition.name, {}, in_prefix};
  std::string name;
  if (definition.body->kind == Kind::choice) {  // its predicate already has the class's name
    name = choice(*definition.body, inner).predicate;
  } else if (opaque_.contains(&definition)) {
    name = declare(definition.name, cut_if(in_prefix));
  } else {
    name = fresh(definition.name);
    emit(smt::pretty(sexp("define-fun", {name, smt::binders(cut_if(in_prefix)), "Bool",
                                         write(*definition.body, inner)})));
  }
  if (const auto twin = defined_.find({&definition, !in_prefix, {}}); twin != defined_.end())
    principles_.push_back(
        {"histories are finite, so the prefix up to the last end is the whole history",
         fmt::format("(exists ((?T Txn)) (= ({} (end ?T)) {}))", in_prefix ? name : twin->second,
                     in_prefix ? twin->second : name)});
  return name;
}

}  // namespace serigraph::encodings
