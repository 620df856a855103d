#pragma once

#include <functional>
#include <span>

#include "checker/core/claims/inclusion.hpp"
#include "checker/core/enumerate/workloads.hpp"
#include "checker/core/support/dice.hpp"
#include "checker/exams/blueprint.hpp"
#include "checker/exams/draft.hpp"
#include "checker/exams/question.hpp"

namespace serigraph::exams {

/// A request, with all that is needed to meet it.
struct QuestionSpec {
  const Request& request;
  const Context& context;
  std::vector<ClassExpr> among;  ///< the request's, or else the kind's
  Engines engines;
  TimeLimit time_limit;
  std::size_t edition = 1;
  bool is_further_part = false;
  std::span<const QuestionSpec> further_parts;
  std::span<const Paper> papers;  ///< as far as they are written

  /// Whether the history is drawn for this question's sake.
  bool chooses_history() const { return request.own.empty() && !is_further_part; }

  const Conventions& conventions() const { return context.conventions; }
  /// Solutions quote proofs, and a blueprint must give the same ones in every release.
  Terms terms() const {
    return {.conventions = conventions(), .deadline = time_limit.start(), .steps_come_last = true};
  }
};

/// Histories that have one sort of answer. Each branch gets its share of the papers.
struct Branch {
  FormulaPtr region;
  std::size_t share = 1;
  Proposer propose = Draft::random;
};

/// What a kind makes of a history that it can use.
struct HistoryProfile {
  std::string answer;           ///< within a branch, different ones are spread evenly
  std::string identity;         ///< if histories that differ can give one question
  Features features;            ///< beyond those of every history
  std::size_t spacing = 1;      ///< an answer with twice as much is dealt half as often
  bool asks_for_cycle = false;  ///< so its length must not be the same on every paper
};

struct Invention {
  std::vector<Question> questions;
  std::size_t different;  ///< how many of them
  std::vector<std::string> notes;
};

/// A kind of question. Most are written about a history that the pool chooses; the others invent
/// their own material.
struct Kind {
  std::string_view name;
  /// Those that it takes, beyond the ones for every kind and for every kind on a history.
  std::string_view clauses = "on";
  std::string_view where = "!SERIAL";  ///< the defaults
  std::string_view among;
  Interval among_count{2, 9};  ///< Moodle cannot share a mark among more than ten right options
  Shape size{.ops = 10, .txns = 3, .aborts = 0, .items = 3};
  std::size_t surplus = 2;  ///< candidates for each question, to spread the answers among

  std::function<std::vector<Branch>(const QuestionSpec&)> branches;
  std::function<std::optional<HistoryProfile>(const QuestionSpec&, const History&,
                                              std::size_t branch)>
      profile;
  /// Whether a history that was not drawn for it gives a sound question, if not a hard one. Without
  /// this, any in a branch does.
  std::function<bool(const QuestionSpec&, const History&)> suits;
  std::string_view needs;  ///< what `suits` asks, for a message
  std::function<Question(const QuestionSpec&, const History&, Dice&)> write;

  std::function<Invention(const QuestionSpec&, std::size_t count, Dice&)> invent;

  bool is_on_history() const { return !invent; }
};

std::span<const Kind> question_kinds();
/// Throws a located InputError.
const Kind& kind_named(const Source& name);

bool suits(const QuestionSpec& spec, const History& history);

// In checker/exams/kinds.
std::vector<Kind> class_kinds();
std::vector<Kind> conflict_kinds();
std::vector<Kind> locking_kinds();
std::vector<Kind> deadlock_kinds();
std::vector<Kind> timestamp_kinds();
std::vector<Kind> claim_kinds();
std::vector<Kind> balance_kinds();
std::vector<Kind> victim_kinds();
std::vector<Kind> log_kinds();

}  // namespace serigraph::exams
