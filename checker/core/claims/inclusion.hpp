#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/core/claims/result.hpp"
#include "checker/core/values/arithmetic.hpp"

namespace serigraph::core {

/// The solvers to use. Without a prover, nothing about all histories is `proved`.
struct Engines {
  Searcher* searcher;
  Prover* prover = nullptr;
  Arithmetic* arithmetic = nullptr;
};

/// What a question about all histories may draw on.
struct Terms {
  Scope scope;
  Conventions conventions;
  Deadline deadline;
  std::vector<Lemma> required;     ///< named by `using`
  std::vector<Lemma> available;    ///< proved earlier
  std::vector<ClassExpr> between;  ///< classes that a chain of proofs may pass through
  std::vector<Hint> hints;
  bool steps_come_last = false;  ///< a proof in steps is looked for only if no other is found
};

struct InclusionResult {
  Verdict verdict;
  std::optional<Example> counterexample;
  std::vector<Proof> proofs;  ///< of its cases, each after the lemmas that it needed
  std::string reason;         ///< for `unknown`
  bool left_is_empty = false;
  bool is_cut_short = false;       ///< with more time, the verdict might be stronger
  std::vector<std::string> notes;  ///< on each part of the work that a clock cut short
};

/// Histories of up to this many operations are searched before a proof is tried.
inline constexpr std::size_t ops_before_proof = 8;

/// Looks for a small counterexample, then for a proof, then through the rest of the scope.
InclusionResult decide_inclusion(const Inclusion& inclusion, const Terms& terms, Engines engines);

/// For the interleavings of given transactions. Throws Undecided.
InclusionResult decide_over(const Inclusion& inclusion, const Workload& workload,
                            const Deadline& deadline);

/// The history as an exception to the inclusion, explained. Throws InternalError if the native
/// algorithms do not agree that it is one.
Example confirm(const Inclusion& inclusion, History history, const Conventions& conventions);

/// Whether the expression is just the built-in class EMPTY.
bool names_empty(const ClassExpr& expression);

}  // namespace serigraph::core
