// Claims about histories whose items lie in a hierarchy, and about reducibility.

#include <gmock/gmock.h>

#include <set>

#include "checker/core/language/known_history.hpp"
#include "checker/core/notation/spelling.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/whole/solving.hpp"

namespace serigraph::testing {
namespace {

std::string with_trees(const std::string& statements) {
  return "import \"" + (source_root() / "specs/theory/trees.claims").string() + "\"\n" + statements;
}

TEST(Trees, BothEnginesFindHistoriesOfOneLength) {
  for (const auto& [claim, length] :
       {std::pair{"ANY_ORDER => CSR", 6U},
        {"2PL => GRANULAR_CSR", 5U},
        {"SERIAL => TREE", 3U},
        {"always forall n: node | exists p: op | node(p) = n", 2U},
        {"always forall l, m, n: node | not (parent(l, m) and parent(l, n) and m != n)", 3U}}) {
    const ClaimResult result = check(
        with_trees("claim " + std::string(claim) + " within 2 txns, 3 items, 6 ops"), Using::both);
    ASSERT_TRUE(result.counterexample) << claim;
    EXPECT_EQ(result.counterexample->history.size(), length) << claim;
  }
  EXPECT_EQ(
      check(with_trees("claim TREE => CSR within 2 txns, 2 items, 6 ops"), Using::both).verdict,
      Verdict::holds);
}

TEST(Trees, AGivenHistoryLiesInItsPathsOrInTheNamedTree) {
  for (const char* claim :
       {"claim w1[a/b] w1[a/c] c1 in TREE", "claim w1[b] w1[c] c1 not in TREE",
        "tree A(B, C)\nclaim w1[b] w1[c] c1 in TREE",
        "claim r1[t] w2[T/r] c2 r1[t] c1 in CSR - GRANULAR_CSR",
        "tree t(r)\nclaim r1[t] w2[r] c2 r1[t] c1 not in GRANULAR_CSR",
        "tree t(r)\nclaim over { r1[t] r1[t] c1 | w2[r] c2 }: count(GRANULAR_CSR) = 7"})
    EXPECT_EQ(check(with_trees(claim)).verdict, Verdict::proved) << claim;
}

TEST(Trees, TheProverKnowsTheirAxioms) {
  EXPECT_EQ(
      check("always forall l, m, n: node | parent(l, n) and parent(m, n) implies l = m").verdict,
      Verdict::proved);
  EXPECT_EQ(check("always acyclic m, n: node | parent(m, n)").verdict, Verdict::proved);
  EXPECT_EQ(
      check("always forall m, n: node | above(m, n) implies parent(m, n) within 2 items, 4 ops")
          .verdict,
      Verdict::holds);
  EXPECT_EQ(check("always forall m, n: node | above(m, n) implies parent(m, n) ranging over items")
                .verdict,
            Verdict::refuted);
}

/// A step of an expanded history. The undo of a write has that write's position.
struct Expanded {
  Position position;
  bool is_undo;
  auto operator<=>(const Expanded&) const = default;
};

std::vector<Expanded> expansion(const History& history) {
  std::vector<Expanded> steps;
  const auto undo_all_ending_at = [&](Position end) {
    for (Position p = history.size(); p-- > 0;) {
      if (history[p].is_write() && history.txn_at(p).end == end) steps.push_back({p, true});
    }
  };
  for (Position p = 0; p < history.size(); ++p) {
    if (history[p].is_access()) steps.push_back({p, false});
    if (history[p].action == Action::abort) undo_all_ending_at(p);
  }
  undo_all_ending_at(never);
  return steps;
}

bool is_serial_and_committed(const std::vector<Expanded>& steps, const History& history) {
  std::set<TxnId> begun;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const TxnId txn = history[steps[i].position].txn;
    const bool goes_on = i > 0 && history[steps[i - 1].position].txn == txn;
    if (!history.txn(txn).committed() || (!begun.insert(txn).second && !goes_on)) return false;
  }
  return true;
}

/// Tries every sequence of swaps, cancellations and dropped reads.
bool reduces(const std::vector<Expanded>& steps, const History& history,
             std::set<std::vector<Expanded>>& seen) {
  if (!seen.insert(steps).second) return false;
  if (is_serial_and_committed(steps, history)) return true;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    std::vector<Expanded> next = steps;
    const auto here = next.begin() + static_cast<std::ptrdiff_t>(i);
    const Operation op = history[here->position];
    if (op.is_read() && !history.txn(op.txn).committed()) {
      next.erase(here);
    } else if (i + 1 == steps.size()) {
      continue;
    } else if (here[1].position == here->position) {
      next.erase(here, here + 2);
    } else if (const Operation other = history[here[1].position];
               other.item != op.item || (op.is_read() && other.is_read())) {
      std::iter_swap(here, here + 1);
    }
    if (reduces(next, history, seen)) return true;
  }
  return false;
}

TEST(Reducibility, ItsDefinitionAgreesWithRewriting) {
  const Spec spec =
      read_spec(Source::from_file(source_root() / "specs/theory/reducibility.claims"));
  const Formula& reducible = *spec.context.vocabulary.find_class("RED")->body;
  std::map<bool, std::size_t> counts;
  for (const History& whole : all_histories({3, 2, 6})) {
    for (std::size_t length = 3; length <= whole.size(); ++length) {
      const History history = whole.prefix(length);
      std::set<std::vector<Expanded>> seen;
      const bool expected = reduces(expansion(history), history, seen);
      ASSERT_EQ(evaluate(reducible, history, {}), expected) << spell(history);
      ++counts[expected];
    }
  }
  EXPECT_GT(std::min(counts[true], counts[false]), 1000U);
}

}  // namespace
}  // namespace serigraph::testing
