#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/core/history/scope.hpp"
#include "checker/core/language/claim.hpp"
#include "checker/core/support/deadline.hpp"
#include "checker/core/support/errors.hpp"

// What deciding a claim needs from a solver. encodings/ supplies the ones that use Z3.

namespace serigraph::core {

/// A search among the complete histories of a scope.
struct Query {
  FormulaPtr formula;
  Scope scope;
  Conventions conventions;
  Deadline deadline;
  std::size_t cleared_ops = 0;  ///< histories of up to this many operations are known not to match
};

/// A search stopped early, having found nothing of up to `cleared_ops` operations.
struct SearchCutShort : Undecided {
  SearchCutShort(const std::string& why, std::size_t cleared)
      : Undecided(why), cleared_ops(cleared) {}
  std::size_t cleared_ops;
};

class Searcher {
 public:
  virtual ~Searcher() = default;

  /// A matching history of the fewest operations, with tidy names, or nothing if the scope holds
  /// none. Throws SearchCutShort.
  virtual std::optional<History> smallest(const Query& query) = 0;
};

/// That every history in `left` is in `right`.
struct Inclusion {
  ClassExpr left;
  ClassExpr right;

  std::string text() const { return left.text + " => " + right.text; }
  FormulaPtr exceptions() const { return difference(left.formula, right.formula); }
};

/// An inclusion that is already proved, under the conventions of the goal that uses it.
struct Lemma {
  std::string name;
  Inclusion inclusion;
  bool is_declared = false;  ///< with the word `lemma`
};

enum class Effort : std::uint8_t {
  glance,    ///< the solver gets the likeliest witnesses, and little time
  thorough,  ///< it gets more of both
  briefly_in_steps,
  in_steps,  ///< each witness is found by itself, with cycles and induction to help
};

struct Goal {
  Inclusion inclusion;
  Conventions conventions;
  std::vector<Lemma> lemmas;
  std::vector<Hint> hints;
  Deadline deadline;
  bool left_is_inhabited =
      false;  ///< a history in it is known, so the hypotheses must be consistent
  Effort effort = Effort::glance;
  Range range;
};

/// Why an inclusion holds of histories of every size.
struct Proof {
  std::string statement;
  std::vector<std::string> steps;   ///< the witnesses and principles used, in words
  std::vector<std::string> lemmas;  ///< by name
  std::string obligation;           ///< SMT-LIB 2, to which every answer is `unsat`
};

/// To find no proof says nothing about the goal.
struct Attempt {
  std::optional<Proof> proof;
  std::string gap;  ///< the step that was missing, if that is known
};

class Prover {
 public:
  virtual ~Prover() = default;

  virtual Attempt prove(const Goal& goal) = 0;
};

}  // namespace serigraph::core
