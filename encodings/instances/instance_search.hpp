#pragma once

#include <memory>
#include <set>

#include "checker/core/support/deadline.hpp"
#include "encodings/instances/candidate.hpp"

namespace serigraph::encodings {

/// Some assertions of a theory, and instances of its rules that contradict them.
struct Refutation {
  std::vector<std::size_t> assertions;
  std::vector<Instance> instances;
};

/// Looks for a refutation of some assertions, or else for a finite model of them.
class InstanceSearch {
 public:
  struct Root {
    std::size_t assertion;
    // The examples that it asks for are admitted by generations.
    std::size_t start = 0;  ///< the generation of one that depends on no other
    std::size_t delay = 0;  ///< added to that of the others
  };
  enum class Outcome : std::uint8_t { refuted, satisfied, open };

  /// `seeds` are instances that are likely to be needed.
  InstanceSearch(Grounding& grounding, std::vector<Root> roots, const std::vector<Instance>& seeds,
                 const core::Deadline& deadline);

  /// Goes on until `steps()` has reached the limit.
  Outcome run(std::size_t most_steps);
  std::size_t steps() const { return steps_; }
  /// Once it is refuted: with few instances, though not the fewest.
  Refutation refutation();
  /// Whether the assertion was true in the last structure that was tried.
  bool seems_true(std::size_t assertion);

 private:
  void add(const Instance& instance);

  Grounding& grounding_;
  std::vector<Root> roots_;
  const core::Deadline& deadline_;
  z3::solver solver_;
  std::vector<std::size_t> functions_;  ///< under which a structure must be closed
  std::set<Instance> instances_;
  std::unique_ptr<Candidate> candidate_;
  std::size_t steps_ = 0;
};

/// Instances that the candidate violates, or that give it examples which it lacks, and are not
/// `known`. It gains the members that known instances offer. If none is found, it is a model.
std::set<Instance> repairs(Candidate& candidate, const Theory& theory,
                           const std::vector<InstanceSearch::Root>& roots,
                           const std::set<Instance>& known, std::size_t most_steps);

/// The declarations and definitions that it needs, its assertions, the rules that it uses, and the
/// terms at which a solver should use them.
std::string script_of(const Refutation& refutation, const Grounding& grounding);

}  // namespace serigraph::encodings
