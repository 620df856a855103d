#include "checker/core/support/generic.hpp"
#include "checker/core/support/text.hpp"
#include "encodings/smt_text.hpp"
#include "encodings/steps/arguments.hpp"

namespace serigraph::encodings {
namespace {

Dossier::Function applier(const std::string& name, const Dossier::Choice& choice) {
  return [name, outer = choice.outer](const std::vector<Variable>& arguments) {
    return smt::sexp(name, smt::names(smt::joined(outer, arguments)));
  };
}

}  // namespace

Dossier::Dossier(const Obligation& obligation)
    : obligation_(obligation), translator_(obligation.translator()) {
  theory_.read(obligation.signature());
  for (const auto& [symbol, commands] : Obligation::extensions())
    on_demand_.emplace_back(symbol, theory_.read(commands));
  catch_up();
  for (const std::size_t hypothesis : theory_.read(obligation.assumptions()))
    premises_.push_back(usual_root(hypothesis));
  denial_ = theory_.read(obligation.denial()).at(0);
  premises_.push_back(usual_root(denial_));
  for (const std::size_t axiom : theory_.read(obligation.axioms() + some_operation))
    premises_.push_back(axiom_root(axiom));
}

void Dossier::catch_up() {
  const std::string_view definitions = translator_.definitions();
  for (const std::size_t assertion :
       theory_.read(definitions.substr(std::exchange(definitions_read_, definitions.size()))))
    premises_.push_back(usual_root(assertion));
  const auto& principles = translator_.principles();
  for (const auto& [meaning, formula] :
       std::span(principles).subspan(std::exchange(principles_read_, principles.size())))
    premises_.push_back(axiom_root(theory_.read(smt::assertion(meaning, formula)).at(0)));
}

std::vector<InstanceSearch::Root> Dossier::premises() const {
  std::vector<InstanceSearch::Root> roots = premises_;
  for (const auto& [symbol, axioms] : on_demand_) {
    const auto uses_it = [&, use = symbol](const std::string* text) {
      return text->find(use) != std::string::npos;
    };
    if (std::ranges::none_of(std::array{&translator_.definitions(), &obligation_.assumptions(),
                                        &obligation_.denial()},
                             uses_it))
      continue;
    for (const std::size_t axiom : axioms) roots.push_back(axiom_root(axiom));
  }
  return roots;
}

bool Dossier::is_step(std::size_t assertion) const {
  const std::string& comment = theory_.assertions[assertion].comment;
  return !comment.empty() &&
         (contains(obligation_.given_steps(), comment, squeeze) ||
          contains(translator_.principles(), comment, &SmtTranslator::Principle::meaning) ||
          !contains(premises(), assertion, &InstanceSearch::Root::assertion));
}

InstanceSearch::Root Dossier::state(const std::string& meaning, const std::string& formula,
                                    Urgency urgency) {
  catch_up();
  const std::size_t assertion = theory_.read(smt::assertion(meaning, formula)).at(0);
  return urgency == Urgency::first ? InstanceSearch::Root{assertion} : usual_root(assertion);
}

void Dossier::add_facts(const Witness& witness, Argument& argument) {
  catch_up();
  for (const auto& [meaning, commands] : witness.facts) {
    const auto [entry, added] = facts_.try_emplace(commands);
    if (added) entry->second = theory_.read(commands);
    for (const std::size_t assertion : entry->second) {
      theory_.assertions[assertion].comment = meaning;
      if (!contains(argument.roots, assertion, &InstanceSearch::Root::assertion))
        argument.roots.push_back(usual_root(assertion));
    }
  }
}

std::string Dossier::write(const FormulaPtr& formula, const Choice& choice,
                           const SmtTranslator::Functions& functions,
                           const std::vector<Variable>& extras) {
  written_.push_back(formula);
  return translator_.within(choice, *formula, functions, extras);
}

Dossier::Function Dossier::declare(const std::string& name, const Choice& choice,
                                   const std::vector<Variable>& parameters) {
  const std::string symbol = translator_.fresh(name);
  translator_.emit(smt::sexp("declare-fun",
                             {symbol, smt::sorts(smt::joined(choice.outer, parameters)), "Bool"}));
  return applier(symbol, choice);
}

Dossier::Function Dossier::define(const std::string& name, const Choice& choice,
                                  const std::vector<Variable>& parameters, const std::string& value,
                                  std::string_view sort) {
  const std::string symbol = translator_.fresh(name);
  translator_.emit(smt::sexp(
      "define-fun",
      {symbol, smt::binders(smt::joined(choice.outer, parameters)), std::string(sort), value}));
  return applier(symbol, choice);
}

}  // namespace serigraph::encodings
