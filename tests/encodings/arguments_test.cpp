// Proofs in steps: by cycles, by first failures, by induction and by compound witnesses.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <random>

#include "encodings/solvers.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/whole/solving.hpp"

namespace serigraph::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;

/// Of the last claim, with no search for a counterexample to stop a false one.
Attempt argued(const std::string& text, Effort effort = Effort::briefly_in_steps) {
  const Spec spec = read_inline_claim({"<claim>", text});
  const Claim& claim = *spec.claims.back();
  const auto& chain = std::get<Chain>(claim.assertion);
  return Z3Prover().prove({.inclusion = {chain.classes[0], chain.classes[1]},
                           .conventions = claim.conventions,
                           .effort = effort,
                           .range = claim.range});
}

std::string cvc5_on(const Proof& proof) {
  const Sandbox sandbox;
  sandbox.write("proof.smt2", proof.obligation);
  const Ran ran =
      sandbox.shell("cvc5 --strict-parsing --full-saturate-quant --rlimit 20000000 proof.smt2");
  return ran.out + ran.err;
}

std::string theory(const std::string& name) {
  return fmt::format("import \"{}\"\n",
                     (source_root() / "specs/theory" / (name + ".claims")).string());
}

/// Claims of the shapes that the rules are for, about relations that are made up at random.
class RandomClaim {
 public:
  explicit RandomClaim(unsigned seed) : random_(seed) {}

  std::string text(std::size_t shape) {
    constexpr std::string_view path =
        "inductive relation path(A, B: txn) = e(A, B) or exists C: txn | path(A, C) and e(C, B)\n";
    const std::vector<std::string> shapes{
        "claim always acyclic A, B: txn | e(A, B) or f(A, B)",
        "claim always exists t | forall A, B: txn | (e(A, B) implies t(A) < t(B)) and (f(A, B) "
        "implies t(A) <= t(B))",
        "claim always exists t, u | forall A, B: txn | (e(A, B) implies t(A) < u(B)) and (f(A, B) "
        "implies not u(A) > t(B))",
        "claim always forall X, Y: txn | f(X, Y) implies exists t | t(X) < t(Y) and forall A, B: "
        "txn | e(A, B) implies t(A) <= t(B)",
        "claim always exists t | forall A, B: txn | start(A) <= t(A) <= end(A) and (e(A, B) "
        "implies t(A) < t(B))",
        "claim always exists B: txn | forall A: txn | not e(A, B) or A = B",
        fmt::format("{}claim always not exists A: txn | path(A, A)", path),
        fmt::format("{}claim always forall A, B: txn | path(A, B) implies end(A) < end(B)", path),
        fmt::format("{}claim always (exists A: txn | path(A, A)) or acyclic A, B: txn | e(A, B) or "
                    "(e(B, A) and f(A, B))",
                    path)};
    const std::string e = relation();
    return fmt::format(
        "time t(txn) time u(txn) relation writer(T: txn) = exists p: op | txn(p) = T and write(p)\n"
        "relation e(A, B: txn) = {}\nrelation f(A, B: txn) = {}\n{} within 4 txns, 1 items, 8 ops",
        e, relation(), shapes[shape % shapes.size()]);
  }

 private:
  std::string one_of(const std::vector<std::string>& choices) {
    return choices[random_() % choices.size()];
  }

  std::string relation() {
    std::string text;
    for (const char* separator : {"", " or "}) {
      const std::string order =
          one_of({"end(A) < start(B)", "end(A) < end(B)", "end(A) < end(B)", "start(A) < start(B)",
                  "start(A) < end(B)", "end(A) <= end(B)"});
      const std::string first = one_of({"writer(A)", "not writer(A)", "committed(A)", "true"});
      text += fmt::format("{}({} and {} and {})", separator, order, first,
                          one_of({"writer(B)", "not writer(B)", "aborted(B)"}));
    }
    return text;
  }

  std::mt19937 random_;
};

TEST(Arguments, ProveNoRandomClaimThatTheSearchRefutes) {
  std::size_t refuted = 0;
  std::map<std::string, std::size_t> uses{{"there is a cycle", 0},
                                          {"one is ", 0},
                                          {"by induction on its definition", 0},
                                          {", and else", 0}};
  for (unsigned seed = 0; seed < 180; ++seed) {
    const std::string text = RandomClaim(seed).text(seed);
    const bool is_false = check(text, Using::z3).verdict == Verdict::refuted;
    const std::optional<Proof> proof = argued(text).proof;
    ASSERT_FALSE(is_false && proof) << text;
    refuted += is_false ? 1 : 0;
    for (auto& [rule, count] : uses) {
      if (!proof || join(proof->steps, "\n").find(rule) == std::string::npos) continue;
      ++count;
      EXPECT_EQ(cvc5_on(*proof), "unsat\n") << text;
    }
  }
  EXPECT_GT(refuted, 40U);
  for (const auto& [rule, count] : uses) EXPECT_GT(count, 1U) << rule;
}

TEST(Arguments, ProveNoTheoremOnceAHypothesisIsDropped) {
  for (const std::string& text :
       {std::string("VSR => CSR"), std::string("SNAPSHOT => PL-3"),
        std::string("MV_READ_COMMITTED => PL-2+"),
        theory("multiversion") + "claim READS_BY_TIMESTAMP & RC => MVSR",
        theory("multiversion") + "claim MCSR => CSR",
        theory("multiversion") + "claim ACYCLIC_MVSG => VSR",
        theory("snapshots") + "claim PL-2+ => DANGER_ON_EVERY_CYCLE",
        theory("snapshots") + "claim MV_READ_COMMITTED & PROMOTED => CSR",
        theory("snapshots") + "claim SI_TIMES => PL-3",
        theory("snapshots") + "claim PL-2+ => SI_TIMES within 4 txns, 2 items, 12 ops"}) {
    EXPECT_EQ(check(text, Using::z3).verdict, Verdict::refuted) << text;
    EXPECT_FALSE(argued(text).proof) << text;
  }
}

TEST(Arguments, ProveTheTheoremsInOtherWords) {
  const std::string words = R"(
    class READS_FIRST = forall w: op | write(w) implies exists r: op | read(r) and same_txn(r, w) and same_item(r, w) and r < w
    inductive relation reach(A, B: txn) = precedes(A, B) or exists C: txn | reach(A, C) and precedes(C, B)
    class LOOP = exists T: txn | reach(T, T)
    class PIVOT = exists A, B, C: txn | misses_concurrent(A, B) and misses_concurrent(B, C) and end(C) <= end(A)
    class WRITES_ORDERED = acyclic A, B: txn |
      exists v, w: op | installs(v) and installs(w) and same_item(v, w) and v < w and txn(v) = A and txn(w) = B
    inductive relation doomed(T: txn) =
      aborted(T) or exists r, w: op | reads_from(r, w) and txn(r) = T and doomed(txn(w))
    time early(txn)  time late(txn)
    class TWO_KEYS = exists early, late | forall A, B: txn | precedes(A, B) implies
      early(A) < early(B) or (early(A) = early(B) and late(A) < late(B))
    claim )";
  for (const auto& [claim, step] :
       {std::pair{"VSR & READS_FIRST => CSR", "at which that fails"},
        {"PL-1 => WRITES_ORDERED", "at which that fails"},
        {"SNAPSHOT - CSR => PIVOT", "there is a cycle"},
        {"SNAPSHOT & LOOP => PIVOT", "a path that returns"},
        {"!LOOP => CSR", "there is a cycle"},
        {"CSR => !LOOP", "by induction"},
        {"always RC implies forall T: txn | doomed(T) implies aborted(T)", "by induction"},
        {"always forall A, B, C: txn | reach(A, B) and reach(B, C) implies reach(A, C)",
         "by induction"},
        {"always CSR implies exists A: txn | forall B: txn | not precedes(B, A)", "of the history"},
        {"always forall n: node | exists m: node | at_or_above(m, n) and forall l: node | not "
         "above(l, m)",
         "highest"},
        {"TWO_KEYS => VSR", "the early and then the late"},
        {"!P0 & !P1 => READ_COMMITTED", "if it is a write"}}) {
    const std::optional<Proof> proof = argued(words + claim, Effort::in_steps).proof;
    ASSERT_TRUE(proof) << claim;
    EXPECT_THAT(proof->steps, Contains(HasSubstr(step))) << claim;
    EXPECT_EQ(cvc5_on(*proof), "unsat\n") << claim;
  }
}

TEST(Arguments, AShortestCycleHasNoChords) {
  const std::string text = R"(
    class TRANSITIVE = forall A, B, C: txn | precedes(A, B) and precedes(B, C) and A != C implies precedes(A, C)
    class PAIRWISE = forall A, B: txn | not (precedes(A, B) and precedes(B, A))
    claim TRANSITIVE & PAIRWISE => CSR)";
  const std::optional<Proof> proof = argued(text, Effort::in_steps).proof;
  ASSERT_TRUE(proof);
  EXPECT_THAT(proof->steps, Contains(HasSubstr("a shortest cycle")));
  EXPECT_EQ(cvc5_on(*proof), "unsat\n");
  EXPECT_FALSE(argued(text.substr(0, text.rfind("TRANSITIVE")) + "PAIRWISE => CSR").proof);
}

TEST(Arguments, AnExportedProofPointsOtherSolversToItsTerms) {
  Proof proof = check(theory("multiversion") + "claim ACYCLIC_MVSG => MVSR").proofs.at(0);
  proof.obligation = with_pointers(proof.obligation);
  EXPECT_THAT(proof.obligation, HasSubstr(":pattern"));
  EXPECT_EQ(cvc5_on(proof), "unsat\n");
  const std::string easy = check("2PL => CSR").proofs.at(0).obligation;
  EXPECT_EQ(with_pointers(easy), easy);
}

TEST(Arguments, SayWhichStepIsMissing) {
  EXPECT_THAT(argued("PL-3 => MVSR").gap,
              AllOf(HasSubstr("MVSR needs a serial order"), HasSubstr("`same_reads`")));
  EXPECT_THAT(argued("TO => 2PL").gap, HasSubstr("every guess fails in some history"));
  EXPECT_THAT(argued("VSR & RC => ACA").gap, HasSubstr("try a larger scope"));
}

}  // namespace
}  // namespace serigraph::testing
