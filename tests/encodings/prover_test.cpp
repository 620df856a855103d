#include "encodings/solvers.hpp"

#include <gmock/gmock.h>

#include "checker/core/enumerate/variants.hpp"
#include "checker/core/language/known_history.hpp"
#include "checker/core/notation/spelling.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/whole/solving.hpp"

namespace serigraph::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

Inclusion inclusion_of(const Claim& claim) {
  const auto& chain = std::get<Chain>(claim.assertion);
  return {chain.classes[0], chain.classes[1]};
}

class EveryInclusion : public ::testing::TestWithParam<std::size_t> {};
constexpr std::size_t shares = 4;

TEST_P(EveryInclusion, IsProvedIfTrueAndNeverIfRefuted) {
  const std::vector<std::string> inclusions = all_inclusions();
  for (std::size_t i = GetParam(); i < inclusions.size(); i += shares) {
    const ClaimResult result = check(inclusions[i] + " within 3 txns, 8 ops");
    if (result.verdict == Verdict::refuted) {
      // Failing takes long, so only some get the unlikely witnesses too.
      EXPECT_FALSE(Z3Prover()
                       .prove({.inclusion = inclusion_of(*result.claim),
                               .effort = i % 47 == 0 ? Effort::thorough : Effort::glance})
                       .proof)
          << inclusions[i];
      EXPECT_FALSE(i % 3 == 0 && Z3Prover()
                                     .prove({.inclusion = inclusion_of(*result.claim),
                                             .effort = Effort::briefly_in_steps})
                                     .proof)
          << inclusions[i];
    } else {
      EXPECT_EQ(result.verdict, Verdict::proved) << inclusions[i];
    }
  }
}
INSTANTIATE_TEST_SUITE_P(Prover, EveryInclusion, ::testing::Range(std::size_t{0}, shares));

TEST(Prover, ProvesNothingThatOnlyALargerHistoryRefutes) {
  // With so small a scope the search finds nothing, and the prover has every lemma to hand.
  for (const char* claim :
       {"TO => 2PL", "VSR => CMVSR", "FSR => VSR", "CSR => OCSR", "ACA = RC - DR"}) {
    EXPECT_EQ(check(claim, Using::prover, {{.ops = 3}}).verdict, Verdict::holds) << claim;
  }
}

TEST(Prover, TheAxiomsAreTrueOfEverySmallHistory) {
  const Spec axioms = read_spec(Source::from_file(source_root() / "specs/axioms.claims"));
  ASSERT_FALSE(axioms.claims.empty());
  const auto all_hold = [&](const History& history) {
    for (const ClaimPtr& axiom : axioms.claims) {
      EXPECT_TRUE(evaluate(*inclusion_of(*axiom).right.formula, history, {}))
          << axiom->label << ": " << spell(history);
    }
    return !HasFailure();
  };
  for (const History& plain : all_histories({1, 3, 4}))
    ASSERT_TRUE(for_each_forest(plain, 4, all_hold));
  for (const History& plain : all_histories({3, 3, 6})) {
    ASSERT_TRUE(
        for_each_variant(plain, {.predicates = true, .cursors = plain.size() < 6},
                         [&](const History& one) { return for_each_versioning(one, all_hold); }));
  }
}

TEST(Prover, ContradictoryHypothesesAreAnInternalError) {
  Goal goal{{class_of("DR"), class_of("SERIAL")}};
  goal.lemmas = {{"a false lemma", {class_of("DR"), class_of("EMPTY")}}};
  goal.left_is_inhabited = true;
  for (const Effort effort : {Effort::glance, Effort::in_steps}) {
    goal.effort = effort;
    EXPECT_THROW(Z3Prover().prove(goal), InternalError);
  }
}

TEST(Prover, AProofNamesItsWitness) {
  EXPECT_THAT(check("2PL => CSR").proofs.at(0).steps,
              Contains(HasSubstr("the order of lock points is a serial order")));
}

TEST(Prover, AProofFollowsTheConventions) {
  EXPECT_EQ(check("SERIAL => TO").verdict, Verdict::proved);
  EXPECT_EQ(check("set timestamps = number claim SERIAL => TO").verdict, Verdict::refuted);
  EXPECT_EQ(check("set timestamps = number claim TO => CSR").verdict, Verdict::proved);
  EXPECT_EQ(check("set aborted = keep claim CSR & LU = EMPTY").verdict, Verdict::proved);
}

TEST(Prover, GoesByDefinitionsNotNames) {
  EXPECT_EQ(check("class 2PL = ALL claim 2PL => CSR").verdict, Verdict::refuted);
  EXPECT_EQ(check("class BACKWARD = forall p, q: op | conflict(p, q) and p < q implies end(txn(p)) "
                  "< end(txn(q))\n"
                  "claim BACKWARD => CSR")
                .verdict,
            Verdict::proved);
}

TEST(Prover, TakesAHint) {
  // The point depends on two conditions, and no guess of the prover's has more than one.
  const std::string text = R"(
    time point(txn)
    relation reader(T: txn) = forall p: op | txn(p) = T implies read(p)
    class POINTED = exists point | forall T: txn | (aborted(T) implies point(T) = end(T))
      and (committed(T) and reader(T) implies point(T) = start(T))
      and (committed(T) and not reader(T) implies point(T) = end(T))
    claim ALL => POINTED within 4 ops)";
  const ClaimResult bounded = check(text);
  EXPECT_EQ(bounded.verdict, Verdict::holds);
  EXPECT_THAT(bounded.notes, Contains(HasSubstr("a hint may help")));
  EXPECT_EQ(
      check(text + " hint point(T: txn) = if committed(T) and reader(T) then start(T) else end(T)")
          .verdict,
      Verdict::proved);
}

TEST(Prover, ALemmaThatIsNotProvedIsNotUsed) {
  const ClaimResult result = check(
      "lemma \"small\": TO => 2PL within 7 ops\n"
      "claim TO & RC => CSR using \"small\"");
  EXPECT_THAT(result.proofs.at(0).lemmas, ::testing::IsEmpty());
  EXPECT_THAT(result.warnings, Contains(HasSubstr("not proved")));
}

TEST(Proofs, TheShippedOnesAreCurrent) {
  const Sandbox sandbox;
  const std::string root = quoted(source_root());
  const Ran ran =
      sandbox.shell("SERIGRAPH=serigraph " + root +
                    "/scripts/regenerate . && diff -rq -x README.md proofs " + root + "/proofs");
  EXPECT_EQ(ran.status, 0) << ran.out << ran.err << "run scripts/regenerate";
}

TEST(Proofs, Cvc5ConfirmsEachShippedOne) {
  const auto files = files_in(source_root() / "proofs", ".smt2");
  ASSERT_GT(files.size(), 25U);
  const Sandbox sandbox;
  for (const auto& file : files) {
    const Ran ran = sandbox.shell("cvc5 --strict-parsing --full-saturate-quant --rlimit 20000000 " +
                                  quoted(file));
    EXPECT_EQ(ran.out + ran.err, "unsat\n") << file;
  }
}

}  // namespace
}  // namespace serigraph::testing
