#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "checker/core/claims/engines.hpp"
#include "checker/core/support/errors.hpp"
#include "encodings/witnesses.hpp"

namespace serigraph::encodings {

/// The SMT-LIB scripts that could prove one goal: the same axioms and hypotheses, and a choice of
/// witnesses for the times and orders that the goal must exhibit.
class Obligation {
 public:
  /// One time or order to exhibit, and what to try for it.
  struct Opening {
    std::size_t choice;
    const Unknown* unknown;
    std::vector<Witness> witnesses;
  };

  struct Plan {
    std::vector<std::size_t> picks;  ///< a witness for each opening
    std::set<std::size_t> skipped;   ///< choices that get no witnesses at all
    bool with_principles = false;
  };

  /// With `by_lemmas_alone`, what the lemmas speak of is not unfolded.
  Obligation(const Goal& goal, bool by_lemmas_alone);

  const std::vector<Opening>& openings() const { return openings_; }
  bool belongs_to_lemma(std::size_t choice) const { return choice < lemma_choices_; }
  bool has_principles() const { return !translator_.principles().empty(); }

  /// The plan as a proof, which it is if its script is unsatisfiable.
  Proof proof(const Plan& plan) const;
  /// The same script without the denial of the conclusion.
  std::string hypotheses(const Plan& plan) const;

  // The pieces, for proofs that are put together in another way.

  const Goal& goal() const { return goal_; }
  const SmtTranslator& translator() const { return translator_; }
  std::string heading() const;
  std::string signature() const;
  /// Further declarations with their axioms, each after some text that a use of them holds.
  static std::vector<std::pair<std::string_view, std::string_view>> extensions();
  const std::string& axioms() const { return axioms_; }
  const std::string& assumptions() const { return assumptions_; }
  const std::string& denial() const { return denial_; }
  const std::vector<std::string>& given_steps() const { return given_steps_; }
  /// The functions that each assumed choice gives.
  const std::map<std::size_t, SmtTranslator::Functions>& assumed() const { return assumed_; }
  std::vector<Witness> witnesses(const Unknown& unknown, const std::vector<Variable>& outer) const {
    return witnesses_for(unknown, outer, givens_, with_numbers_);
  }

 private:
  void assume(std::size_t index);
  void open(std::size_t choice);
  std::optional<Witness> hinted(const Unknown& unknown);
  std::string exhibition(SmtTranslator& translator, std::size_t choice, const Plan& plan,
                         std::vector<std::string>& steps) const;
  std::string premises(const Plan& plan, std::vector<std::string>& steps) const;

  const Goal& goal_;
  SmtTranslator translator_;
  std::vector<FormulaPtr> lemmas_;  ///< kept alive for the translator, which goes by address
  std::size_t lemma_choices_ = 0;   ///< the lemmas' choices come first
  bool with_numbers_ = false;
  std::string axioms_;
  std::string assumptions_;
  std::string denial_;
  std::map<std::size_t, SmtTranslator::Functions> assumed_;
  std::vector<Given> givens_;
  std::vector<std::string> given_steps_;
  std::vector<Opening> openings_;
};

/// That the choice holds if its body is true of some witnesses.
struct Exhibit {
  SmtTranslator::Functions functions;
  std::string meaning;
  std::string formula;
};
/// There is a witness for each unknown, and its facts have been stated.
Exhibit exhibit(SmtTranslator& translator, const SmtTranslator::Choice& choice,
                const std::vector<Witness>& witnesses);

/// A witness for each opening, with the lowest indices first.
std::vector<std::vector<std::size_t>> likeliest_picks(
    const std::vector<Obligation::Opening>& openings, std::size_t most);

std::string owner_of(const SmtTranslator::Choice& choice);
/// "a serial order", or "lock times and unlock times"
std::string wanted_by(const SmtTranslator::Choice& choice);
/// The comment on its assertion.
std::string citation_of(const Lemma& lemma);
InternalError contradictory_hypotheses(const Goal& goal);

}  // namespace serigraph::encodings
