#pragma once

#include <functional>
#include <map>

#include "encodings/instances/instance_search.hpp"
#include "encodings/obligation.hpp"

namespace serigraph::encodings {

// The first failure is looked into before the one that the goal's denial offers, which it can then
// stand in for. The examples that axioms offer seldom matter.
inline InstanceSearch::Root usual_root(std::size_t assertion) { return {assertion, 3, 0}; }
inline InstanceSearch::Root axiom_root(std::size_t assertion) { return {assertion, 8, 2}; }
/// No sort of SMT-LIB is empty, but a structure starts with no members.
inline constexpr const char* some_operation =
    "; Axiom: there is an operation\n(assert (exists ((?p Op)) true))";

/// True statements that may help with one step of a proof.
struct Argument {
  std::vector<InstanceSearch::Root> roots;
  SmtTranslator::Functions witnesses;  ///< if it exhibits some
  std::string words;                   ///< for those
};
/// Most are never needed, so each is written only when it is tried.
using Idea = std::function<Argument()>;

/// A goal as a theory, which grows by the arguments that are tried on it.
class Dossier {
 public:
  using Choice = SmtTranslator::Choice;

  explicit Dossier(const Obligation& obligation);

  const Obligation& obligation() const { return obligation_; }
  SmtTranslator& translator() { return translator_; }
  const Theory& theory() const { return theory_; }
  /// The axioms, the hypotheses and the denial of the goal.
  std::vector<InstanceSearch::Root> premises() const;
  std::size_t denial() const { return denial_; }
  /// Whether the assertion's comment is a step to tell the user of.
  bool is_step(std::size_t assertion) const;

  enum class Urgency : std::uint8_t { first, usual };
  InstanceSearch::Root state(const std::string& meaning, const std::string& formula,
                             Urgency urgency = Urgency::usual);
  /// Adds what the witness rests on.
  void add_facts(const Witness& witness, Argument& argument);
  /// A part of the choice's body, or one made from it.
  std::string write(const FormulaPtr& formula, const Choice& choice,
                    const SmtTranslator::Functions& functions = {},
                    const std::vector<Variable>& extras = {});

  /// Of the choice's outer variables and then of the parameters.
  using Function = std::function<std::string(const std::vector<Variable>&)>;
  Function declare(const std::string& name, const Choice& choice,
                   const std::vector<Variable>& parameters);
  Function define(const std::string& name, const Choice& choice,
                  const std::vector<Variable>& parameters, const std::string& value,
                  std::string_view sort = "Bool");

 private:
  void catch_up();

  const Obligation& obligation_;
  SmtTranslator translator_;
  Theory theory_;
  std::vector<InstanceSearch::Root> premises_;
  /// Axioms that matter only once a symbol is used.
  std::vector<std::pair<std::string_view, std::vector<std::size_t>>> on_demand_;
  std::size_t denial_ = 0;
  std::size_t definitions_read_ = 0;
  std::size_t principles_read_ = 0;
  std::map<std::string, std::vector<std::size_t>> facts_;
  std::vector<FormulaPtr> written_;  ///< kept alive for the translator, which goes by address
};

/// Where a formula stands that is within no choice.
inline const Dossier::Choice closed_formula{.owner = "the claim"};

/// The likeliest first. Those for a choice would show that its times or order exist.
std::vector<Idea> by_witnesses(Dossier& dossier, std::size_t choice);
std::vector<Idea> by_compound_witnesses(Dossier& dossier, std::size_t choice);
std::vector<Idea> by_cycles(Dossier& dossier, std::size_t choice);
/// The argument's witnesses, and the first or last case in which they fail.
std::vector<Idea> by_first_failure(Dossier& dossier, std::size_t choice, const Argument& argument);
/// The first or last of the things that the hypotheses, or the denial of the goal, say exist.
std::vector<Idea> by_first_example(Dossier& dossier);
/// Induction on the inductive relations.
std::vector<Idea> by_rule_induction(Dossier& dossier);

/// What to order the elements of a sort by: an unknown of that sort's witnesses, in terms of
/// `measured(sort)`.
std::vector<Witness> measures_for(const Dossier& dossier, const Dossier::Choice& choice, Sort sort);
Variable measured(Sort sort);

}  // namespace serigraph::encodings
