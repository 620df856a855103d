// Whatever a clock cuts short, the output says so.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <thread>

#include "checker/core/claims/class_map.hpp"
#include "checker/explain/views.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/whole/solving.hpp"

namespace serigraph::testing {
namespace {

using namespace explain;

using ::testing::HasSubstr;
using ::testing::Not;

/// Finds nothing, at once, and so never runs out of time.
struct BlindSearcher final : Searcher {
  std::optional<History> smallest(const Query& query) override {
    if (query.cleared_ops >= gives_up_beyond)
      throw SearchCutShort("the time limit ran out", query.cleared_ops);
    return std::nullopt;
  }
  std::size_t gives_up_beyond = never;
};

/// As on a machine that is too busy for the goals whose left side is `slow_on`.
struct SlowProver final : Prover {
  Attempt prove(const Goal& goal) override {
    while (goal.inclusion.left.text == slow_on && !goal.deadline.passed())
      std::this_thread::yield();
    return {succeeds ? std::optional(Proof{goal.inclusion.text()}) : std::nullopt};
  }
  std::string slow_on = "ST";
  bool succeeds = false;
};

class TimeLimits : public ::testing::Test {
 protected:
  /// Of the last claim.
  ClaimResult checked(const std::string& text, double time_limit = 0.1) {
    const Spec spec = read_inline_claim({"test.claims", text});
    Checker checker(spec, {.time_limit = {time_limit}}, {&searcher, &prover});
    for (const ClaimPtr& claim : spec.claims) checker.check(claim);
    return checker.check(spec.claims.back());
  }

  BlindSearcher searcher;
  SlowProver prover;
};

TEST_F(TimeLimits, AProofThatIsCutShortIsNotTakenForOneThatFailed) {
  const ClaimResult bounded = checked("ST => ACA");
  EXPECT_EQ(bounded.verdict, Verdict::holds);
  EXPECT_THAT(check_text(bounded, {}), HasSubstr("time limit"));
  EXPECT_EQ(checked("ST => ACA expect proved").verdict, Verdict::unknown);

  const ClaimResult failed = checked("RG => ACA expect proved", 1e6);
  EXPECT_EQ(failed.verdict, Verdict::holds);
  EXPECT_THAT(check_text(failed, {}), Not(HasSubstr("time limit")));
}

TEST_F(TimeLimits, NorIsAProofThatLacksALemmaWhichWasCutShort) {
  const ClaimResult result = checked("lemma ST => ACA  claim RG => ACA expect proved");
  EXPECT_EQ(result.verdict, Verdict::unknown);
  EXPECT_THAT(check_text(result, {}), HasSubstr("time limit"));
}

TEST_F(TimeLimits, TheMatrixAndTheMapSaySo) {
  const Matrix matrix = derive_matrix({class_of("ST")}, {class_of("DR")}, {}, {},
                                      {.time_limit = {0.1}}, {&searcher, &prover});
  EXPECT_THAT(as_text(matrix_document(matrix, {}), {}), HasSubstr("time limit"));
  EXPECT_THAT(nlohmann::json::parse(matrix_json(matrix))["notes"].dump(), HasSubstr("time limit"));
  const ClassMap map = derive_map(std::vector{class_of("ST"), class_of("ACA")}, Regions::left_out,
                                  {}, {.time_limit = {0.1}}, {&searcher, &prover});
  EXPECT_THAT(map_text(map), HasSubstr("time limit"));
  EXPECT_THAT(nlohmann::json::parse(map_json(map))["notes"].dump(), HasSubstr("time limit"));
}

TEST_F(TimeLimits, AClassIsNotCalledEmptyForLackOfTime) {
  searcher.gives_up_beyond = ops_before_proof;
  prover.succeeds = true;
  const ClaimResult result = checked("RG => ACA", 1e6);
  EXPECT_EQ(result.verdict, Verdict::proved);
  EXPECT_THAT(result.warnings, ::testing::IsEmpty());
  EXPECT_THAT(check_text(result, {}), HasSubstr("time limit"));
}

TEST(TimeScale, MultipliesOnlyTheLimitsThatNoFlagGives) {
  const std::string endless = " serigraph check -e 'CSR => CMVSR within 7 txns, 30 ops' --no-prove";
  const Ran hurried = Sandbox().shell("SERIGRAPH_TIME_SCALE=0.01" + endless);
  EXPECT_THAT(hurried.out + hurried.err,
              ::testing::ContainsRegex("limit of 0.6 s|did not stop at its time limit"));
  EXPECT_THAT(Sandbox().shell("SERIGRAPH_TIME_SCALE=1000" + endless + " --time-limit 0.1").out,
              HasSubstr("limit of 0.1 s"));
  EXPECT_EQ(Sandbox().shell("SERIGRAPH_TIME_SCALE=slow" + endless).status, 2);
}

}  // namespace
}  // namespace serigraph::testing
