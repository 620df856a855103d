#pragma once

#include <map>

#include "checker/core/claims/inclusion.hpp"
#include "checker/core/language/spec.hpp"

namespace serigraph::core {

struct CheckOptions {
  ScopeOverride scope;   ///< overrides what the claims say
  TimeLimit time_limit;  ///< for each claim
  bool needs_a_claim = true;
};

/// Decides the claims of one file, and remembers what it proves for the claims that follow.
class Checker {
 public:
  Checker(const Spec& spec, CheckOptions options, Engines engines);
  const ClaimResult& check(const ClaimPtr& claim);

 private:
  ClaimResult decide(const ClaimPtr& claim);
  Terms terms_for(const Claim& claim, ClaimResult& result);
  void note_lemma_cut_short(ClaimResult& result) const;

  CheckOptions options_;
  Engines engines_;
  std::vector<ClassExpr> classes_;
  std::map<ClaimPtr, ClaimResult> results_;
  std::vector<ClaimPtr> proved_;     ///< the claims about all histories, in order
  std::vector<ClaimPtr> cut_short_;  ///< those that more time might have proved
};

/// For a caller that shows the verdicts as they come. After a stop, it hears of no further claim.
struct CheckListener {
  std::function<void(const Spec&)> on_spec = [](const Spec&) {};
  std::function<void(const ClaimResult&)> on_result = [](const ClaimResult&) {};
};

struct CheckRun {
  std::vector<ClaimResult> results;  ///< of every claim; after a stop, those left are unknown
  std::vector<std::string> notes;    ///< on the run as a whole
};

/// Throws InputError if the files have no claim, and the options need one.
CheckRun check_specs(std::span<const Spec> specs, const CheckOptions& options, Engines engines,
                     const CheckListener& listener = {});

}  // namespace serigraph::core
