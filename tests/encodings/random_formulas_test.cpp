// Z3's search and the prover on random formulas, against a plain evaluator. cvc5 cannot see a fault
// in the resolver or the translation, since it gets only their result.

#include <gmock/gmock.h>

#include "encodings/solvers.hpp"
#include "tests/support/random_case.hpp"

namespace serigraph::testing {
namespace {

using namespace encodings;

using formulas::Naming;

InclusionResult decided(const RandomCase& one, const Inclusion& claim, Scope scope,
                        Prover* prover) {
  Z3Searcher searcher;
  scope.range = claim.exceptions()->traits.range;
  return decide_inclusion(claim, {scope, one.conventions}, {&searcher, prover});
}

/// A search for a proof that fails takes long, so most get only the likeliest witnesses.
struct HastyProver final : Prover {
  Attempt prove(const Goal& goal) override {
    if (goal.effort == Effort::thorough && !is_thorough) return {};
    Goal hasty = goal;
    if (goal.effort == Effort::in_steps) hasty.effort = Effort::briefly_in_steps;
    return Z3Prover().prove(hasty);
  }
  bool is_thorough = false;
};

TEST(RandomFormulas, GetTheSameVerdictFromTheSearchUnderEitherNaming) {
  const Scope scope{2, 2, 5};
  for (unsigned seed = 0; seed < 400; ++seed) {
    const RandomCase one(seed);
    const bool value = seed % 2 == 0;
    std::set<Verdict> verdicts;
    for (const Naming naming : {Naming::reused, Naming::fresh}) {
      const Inclusion claim = one.inclusion(naming, value ? "F" : "!F", "EMPTY");
      const InclusionResult result = decided(one, claim, scope, nullptr);
      verdicts.insert(result.verdict);
      ASSERT_TRUE(result.counterexample
                      ? one.is_true_of(result.counterexample->history) == value
                      : !one.has_example(value, claim.exceptions()->traits.range, 1))
          << one.text(naming) << claim.text();
    }
    ASSERT_EQ(verdicts.size(), 1U) << one.text(Naming::reused);
  }
}

TEST(RandomFormulas, AreNeverProvedIfThePlainEvaluatorRefutesThem) {
  HastyProver prover;
  std::size_t refuted = 0;
  std::size_t proved = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    const RandomCase one(seed);
    prover.is_thorough = seed % 25 == 0;
    for (const bool value : {true, false}) {
      // The search finds nothing in so small a scope, so each claim reaches the prover.
      const Inclusion claim = one.inclusion(Naming::reused, "LONG", value ? "!F" : "F");
      const Verdict verdict = decided(one, claim, {4, 3, 2}, &prover).verdict;
      const bool is_false = one.has_example(value, claim.exceptions()->traits.range, 2);
      ASSERT_NE(verdict, is_false ? Verdict::proved : Verdict::refuted)
          << one.text(Naming::reused) << claim.text();
      refuted += is_false ? 1 : 0;
      proved += verdict == Verdict::proved ? 1 : 0;
    }
  }
  EXPECT_GT(refuted, 150U);
  EXPECT_GT(proved, 75U);
}

}  // namespace
}  // namespace serigraph::testing
