#include "checker/core/language/formula.hpp"

#include <algorithm>
#include <array>

#include "checker/core/support/generic.hpp"

namespace serigraph::core {
namespace {

void add_free(Formula::Traits& traits, const UnknownPtr& unknown) {
  if (!contains(traits.free_unknowns, unknown)) traits.free_unknowns.push_back(unknown);
}

void absorb(Formula::Traits& traits, const Formula::Traits& inner) {
  for (const UnknownPtr& unknown : inner.free_unknowns) add_free(traits, unknown);
  traits.has_choice |= inner.has_choice;
  traits.has_quantifier |= inner.has_quantifier;
  traits.depth = std::max(traits.depth, inner.depth + 1);
  traits.size += inner.size;
  traits.range = traits.range | inner.range;
}

/// Looks through definitions too, but not at what a convention switches off.
bool any_part_in_force(const Formula& formula, const Conventions& conventions,
                       bool (*is_wanted)(const Formula&)) {
  const auto switched_off = [&](const FormulaPtr& part) {
    return part->kind == Formula::Kind::convention && !part->setting.holds_in(conventions);
  };
  if (formula.kind == Formula::Kind::all_of && std::ranges::any_of(formula.parts, switched_off))
    return false;
  const auto has_it = [&](const FormulaPtr& part) {
    return any_part_in_force(*part, conventions, is_wanted);
  };
  return is_wanted(formula) || std::ranges::any_of(formula.parts, has_it) ||
         (formula.relation && has_it(formula.relation->body)) ||
         (formula.definition && has_it(formula.definition->body));
}

}  // namespace

FormulaPtr make(Formula formula) {
  using enum Formula::Kind;
  Formula::Traits& traits =
      formula.traits = {.range = formula.definition ? formula.definition->range : formula.range};
  for (const FormulaPtr& part : formula.parts) {
    absorb(traits, part->traits);
    traits.has_recursion |= part->traits.has_recursion;
  }
  if (formula.relation) absorb(traits, formula.relation->body->traits);
  if (formula.definition) absorb(traits, formula.definition->body->traits);
  for (const Term& term : formula.terms) {
    if (term.unknown) add_free(traits, term.unknown);
    traits.range.trees |=
        term.sort == Sort::node || contains(term.arguments, Sort::node, &Term::sort);
  }
  for (const UnknownPtr& bound : formula.unknowns) std::erase(traits.free_unknowns, bound);
  traits.range.trees |= formula.variable.sort == Sort::node;
  traits.has_choice |= formula.kind == choice;
  traits.has_recursion |= formula.kind == recursion;
  traits.has_quantifier |= formula.kind >= forall && formula.kind <= earliest;
  return std::make_shared<const Formula>(std::move(formula));
}

FormulaPtr all_of(std::vector<FormulaPtr> parts) {
  return parts.size() == 1 ? parts[0] : make({Formula::Kind::all_of, std::move(parts)});
}

FormulaPtr any_of(std::vector<FormulaPtr> parts) {
  return parts.size() == 1 ? parts[0] : make({Formula::Kind::any_of, std::move(parts)});
}

FormulaPtr negation(FormulaPtr part) { return make({Formula::Kind::negation, {std::move(part)}}); }

FormulaPtr member(ClassPtr definition) {
  return make({.kind = Formula::Kind::member, .definition = std::move(definition)});
}

ClassExpr expression_for(const ClassPtr& definition) {
  return {member(definition), definition->name};
}

FormulaPtr difference(FormulaPtr left, FormulaPtr right) {
  return all_of({std::move(left), negation(std::move(right))});
}

std::optional<std::string> class_text(const Formula& formula) {
  using enum Formula::Kind;
  if (formula.kind == member && formula.terms.empty()) return formula.definition->name;
  if (formula.kind > negation || formula.parts.empty()) return std::nullopt;
  std::string text = formula.kind == negation ? "!" : "";
  for (const FormulaPtr& part : formula.parts) {
    const auto inner = class_text(*part);
    if (!inner) return std::nullopt;
    if (&part != formula.parts.data()) text += formula.kind == all_of ? " & " : " | ";
    text += part->parts.size() > 1 ? '(' + *inner + ')' : *inner;
  }
  return text;
}

void add_notes_of(std::span<const ClassExpr> classes, std::vector<std::string>& notes) {
  for (const ClassExpr& one : classes)
    std::ranges::copy_if(one.notes, std::back_inserter(notes),
                         [&](const std::string& note) { return !contains(notes, note); });
}

bool uses_numbers(const Formula& formula, const Conventions& conventions) {
  return any_part_in_force(formula, conventions, [](const Formula& part) {
    return part.kind == Formula::Kind::primitive && part.primitive == Primitive::lower_number;
  });
}

bool uses_starts(const Formula& formula, const Conventions& conventions) {
  return any_part_in_force(formula, conventions, [](const Formula& part) {
    return contains(part.terms, Term::Kind::start, &Term::kind);
  });
}

bool consults(const Formula& formula, const ConventionKey& key) {
  const auto asks = [&](const FormulaPtr& part) { return consults(*part, key); };
  return formula.setting.key == &key || std::ranges::any_of(formula.parts, asks) ||
         (formula.relation && asks(formula.relation->body)) ||
         (formula.definition && asks(formula.definition->body));
}

std::string_view name_of(Sort sort) {
  constexpr std::array<std::string_view, 5> names{"op", "txn", "item", "node", "time"};
  return names.at(static_cast<std::size_t>(sort));
}

}  // namespace serigraph::core
