#include "checker/explain/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/core/history/nodes.hpp"
#include "checker/core/notation/spelling.hpp"
#include "checker/core/support/views.hpp"

namespace serigraph::explain {
namespace {

/// Names the things in one history.
class Narrator {
 public:
  explicit Narrator(const History& history) : history_(history) {}

  std::string op(Position p) const {
    return p == initial_state ? "the initial state" : spell(history_, p);
  }
  std::string txn(Position p) const { return spell(history_, history_[p].txn); }
  const std::string& item(Position p) const { return history_.items()[history_[p].item]; }
  std::string order(const std::vector<TxnId>& txns) const {
    return abridged(views::transform(txns, [&](TxnId id) { return spell(history_, id); }), " ");
  }
  /// "before c1", or "while T1 is still running"
  std::string unended(Position p) const {
    const Position end = history_.txn_at(p).end;
    return end == never ? fmt::format("while {} is still running", txn(p)) : "before " + op(end);
  }

  std::string operator()(const Fact& fact) const { return std::string(fact.statement); }

  std::string operator()(const SerialOrder& serial) const {
    if (serial.txns.empty()) return "nothing commits, so there is nothing to order";
    if (serial.reads_only) return same_reads(serial.txns);
    return fmt::format("{}-equivalent to the serial order {}", name_of(serial.equivalence),
                       order(serial.txns));
  }

  std::string operator()(const Cycle& cycle) const {
    Texts round(
        views::transform(cycle.edges, [&](const Precedence& edge) { return txn(edge.first); }));
    round.push_back(round.front());
    const Texts why(views::transform(
        cycle.edges, [&](const Precedence& edge) { return reason(edge, history_); }));
    return fmt::format("{}the cycle {}: {}", projection_clause(sources_in(cycle)),
                       abridged(round, " -> "), abridged(why, "; "));
  }

  std::string operator()(const NoSerialOrder& none) const {
    if (none.reads_only) return "every serial order changes what some read sees";
    return fmt::format("every serial order changes a last write or what a read{} sees",
                       none.equivalence == Equivalence::view ? "" : " that feeds the final state");
  }

  std::string operator()(const FailingPrefix& prefix) const {
    return fmt::format("the prefix that ends with {} is not view-serialisable",
                       op(prefix.length - 1));
  }

  std::string operator()(const Occurrence& found) const {
    using enum Occurrence::Kind;
    const Position p = found.operations.front();
    const Position q = found.operations.at(std::min<std::size_t>(1, found.operations.size() - 1));
    const Position last = found.operations.back();
    Texts ops(views::transform(found.operations, [&](Position at) { return op(at); }));
    const auto say = [&](std::string_view text) {
      ops.resize(4);
      return fmt::format(fmt::runtime(text), ops[0], ops[1], ops[2], ops[3], txn(p));
    };
    switch (found.kind) {  // with no default, so that a new kind cannot get another's sentence
      case not_committed:
        return txn(p) + (history_.txn_at(p).aborted() ? " aborts" : " is still running");
      case overlap: return fmt::format("{} runs {}", op(q), unended(p));
      case against_commit_order:
        return fmt::format("{}, but {} ends before {}",
                           reason({Precedence::Why::conflict, p, q}, history_), txn(q), txn(p));
      case against_timestamps:
        return fmt::format("{} is before {}, but {} is the older transaction", op(p), op(q),
                           txn(q));
      case commit_before_source:
        if (history_.txn_at(p).aborted())
          return fmt::format("{} reads from {}, and {} commits though {} aborts", op(q), op(p),
                             txn(q), txn(p));
        return fmt::format("{} reads from {}, and {} commits {}", op(q), op(p), txn(q), unended(p));
      case uncommitted_source: return fmt::format("{} reads from {} {}", op(q), op(p), unended(p));
      case before_end: return fmt::format("{} follows {} {}", op(q), op(p), unended(p));
      case lost_update: return fmt::format("{} falls between {} and {}", op(q), op(p), op(last));
      case inconsistent_analysis:
        return fmt::format("{} is before {}, and {} after {}", op(p), op(q), op(last),
                           op(found.operations[2]));
      case intermediate_source:
        return fmt::format(
            "{}{} reads from {}, but {} writes {} again, so no serial order shows that value",
            projection_clause({{p, q}}), op(q), op(p), txn(p), item(p));
      case unread_own_write:
        return fmt::format("{} does not return its own transaction's {}", op(q), op(p));
      case own_write_hidden: break;
      case pattern: return "it has " + join(ops, " ... ");
      case stale_read:
        return say("{0} does not return the latest write, so the history is not single-version");
      case skipped_write: return say("{1} should see {0}, and does not");
      case outside_snapshot:
        return say("{1} reads from {0}, but {4} commits only after the reader has begun");
      case concurrent_writes:
        return say("{0} and {1} both commit, though their transactions overlap");
      case pivot:
        return say(
            "{4} both misses a write and has one missed: {0} misses {1}, and {2} misses {3}");
      case unrepeatable_read: return say("{0} returns {2}, and then {1} returns {3}");
      case overwrites_missed: return say("{0} misses {1}, which {2} then overwrites");
      case read_skew: return say("{0} misses {1}, yet {2} reads from {3}");
      case write_skew: return say("{0} misses {1}, and {2} misses {3}");
      case phantom: return say("{4} reads {0} and then {1}, and only one of them sees {2}");
    }
    return fmt::format("{}{} reads from {}, but in a serial order it would read its own {}",
                       projection_clause({{q, last}}), op(last), op(q), op(p));
  }

  std::string operator()(const LockPlacement& placement) const {
    return "locks can be placed, with the lock points in the order " +
           order(placement.lock_point_order);
  }

  std::string operator()(const LockClash& clash) const {
    const auto [holder, blocked] = clash.held;
    return fmt::format(
        "{} holds its lock on {} from {} {}, which blocks {}", txn(holder), item(holder),
        op(holder),
        clash.until == never
            ? "on"
            : (op(clash.until) == op(holder) ? "to the next " : "to ") + op(clash.until),
        op(blocked));
  }

  std::string operator()(const NoLockPoints& failure) const {
    std::vector<std::string> all = links(failure);
    const std::string yet = all.back();
    all.pop_back();
    return fmt::format("{}, yet {}", abridged(all, ", "), yet);
  }

  std::vector<std::string> links(const NoLockPoints& failure) const {
    const auto [late_holder, late_need] = failure.late;
    const auto [early_use, early_need] = failure.early;
    std::vector<std::string> links;
    links.push_back(late_holder == late_need
                        ? fmt::format("{} takes its lock for {} only when it gets there",
                                      txn(late_need), op(late_need))
                        : fmt::format("{} cannot lock {} until after {}", txn(late_need),
                                      item(late_need), op(failure.late_release)));
    for (const auto [from, to] : failure.chain)
      links.push_back(
          fmt::format("only then can {} unlock {} for {}", txn(from), item(from), txn(to)));
    links.push_back(
        early_use == early_need
            ? fmt::format("{} must have all its locks before {}", txn(early_use), op(early_use))
            : fmt::format("{} must unlock {} before {}", txn(early_use), item(early_use),
                          op(early_need)));
    return links;
  }

 private:
  /// The reads that a cycle says something about, each as `later`, with its source.
  static std::vector<Conflict> sources_in(const Cycle& cycle) {
    std::vector<Conflict> sources;
    for (const auto [why, first, second] : cycle.edges) {
      if (why == Precedence::Why::reads_from) sources.push_back({first, second});
      if (why == Precedence::Why::reads_initial) sources.push_back({initial_state, first});
    }
    return sources;
  }

  /// Nothing if the reads have these sources in the history as it stands.
  std::string_view projection_clause(const std::vector<Conflict>& sources) const {
    if (sources.empty()) return "";
    const std::vector<Position> actual = reads_from(history_);
    const auto stands = [&](Conflict pair) {
      return history_[pair.later].is_predicate_read() || actual[pair.later] == pair.earlier;
    };
    return std::ranges::all_of(sources, stands) ? "" : "in the committed projection, ";
  }

  std::string same_reads(const std::vector<TxnId>& txns) const {
    std::string text = "each read returns what it would in the serial order " + order(txns);
    if (txns.size() == history_.txns().size() &&
        std::ranges::none_of(history_.txns(), &Transaction::aborted))
      return text;
    text.insert(0, "in the committed projection, ");
    TxnFilter kept(history_.txns().size());
    for (const TxnId id : txns) kept[id] = true;
    const Visibility visibility(history_);
    for (Position read = 0; read < history_.size(); ++read) {
      if (!history_[read].is_read() || !kept[history_[read].txn]) continue;
      for (const Position write : visibility.returned(read)) {
        if (!kept[history_[write].txn])
          return fmt::format("{}; in the whole history, {} reads from {}, which does not commit",
                             text, op(read), op(write));
      }
    }
    return text;
  }

  const History& history_;
};

std::string element_name(Diagnosis::Element element, const History& history) {
  if (element.sort == Sort::op) return spell(history, element.index);
  if (element.sort == Sort::node) return nodes_of(history).names[element.index];
  return element.sort == Sort::txn ? spell(history, TxnId(element.index))
                                   : history.items()[ItemId(element.index)];
}

}  // namespace

std::vector<std::string> constraints(const NoLockPoints& failure, const History& history) {
  return Narrator(history).links(failure);
}

std::string reason(const Precedence& edge, const History& history) {
  const std::string first = spell(history, edge.first);
  const std::string second = spell(history, edge.second);
  switch (edge.why) {
    case Precedence::Why::reads_from: return fmt::format("{} is read by {}", first, second);
    case Precedence::Why::reads_initial:
      return fmt::format("{} reads the initial state, not {}", first, second);
    case Precedence::Why::last_write:
      return fmt::format("{} gives way to the last write {}", first, second);
    case Precedence::Why::next_version:
      return fmt::format("{} is overwritten by {}", first, second);
    default: break;
  }
  const bool misses = edge.why == Precedence::Why::misses || edge.first > edge.second;
  return fmt::format("{} {} {}", first, misses ? "misses" : "is before", second);
}

std::string reason(const Evidence& evidence, const History& history) {
  return std::visit(Narrator(history), evidence);
}

std::string reason(const Diagnosis& diagnosis, const History& history) {
  using enum Diagnosis::Ending;
  Texts elements(
      views::transform(diagnosis.elements, [&](auto one) { return element_name(one, history); }));
  std::string text =
      diagnosis.rule.empty()
          ? fmt::format("it {}", diagnosis.holds ? "holds" : "fails")
          : fmt::format("{} {}", diagnosis.rule, diagnosis.rule_holds ? "holds" : "fails");
  const bool says_nothing = diagnosis.rule.empty() && diagnosis.bindings.empty();
  if (!diagnosis.bindings.empty())
    text += " for " + join(views::transform(diagnosis.bindings,
                                            [&](const Diagnosis::Binding& binding) {
                                              return binding.variable + " = " +
                                                     element_name(binding.value, history);
                                            }),
                           ", ");
  const std::string lead = says_nothing ? "" : text + ": ";
  switch (diagnosis.ending) {
    case cycle:
      elements.push_back(elements.front());
      return lead + "there is the cycle " + abridged(elements, " -> ");
    case acyclic: return lead + "every edge runs forward in the order " + abridged(elements, " ");
    case chosen:
      if (!elements.empty())
        return fmt::format("{}the order {} meets the conditions", lead, abridged(elements, " "));
      return fmt::format("{}some choice of {} meets the conditions", lead,
                         listing(diagnosis.unknowns));
    case unchoosable:
      return fmt::format("{}no choice of {} meets the conditions", lead,
                         listing(diagnosis.unknowns));
    case plain: break;
  }
  return says_nothing ? fmt::format("its definition is {} of this history", diagnosis.holds) : text;
}

std::string reason(const Finding& finding, const History& history) {
  return std::visit([&](const auto& why) { return reason(why, history); }, finding.why);
}

std::string sentence(const Finding& finding, const History& history) {
  if (finding.is_condition)
    return fmt::format("a condition of {}: {}", finding.name, reason(finding, history));
  return fmt::format("{} {}: {}", finding.holds ? "in" : "not in", finding.name,
                     reason(finding, history));
}

std::string reason(const Judgement& judgement, std::string_view name, const History& history) {
  const std::vector<Finding>& findings = judgement.findings;
  if (findings.size() == 1 && upper_case(findings[0].name) == upper_case(name))
    return reason(findings[0], history);
  return join(views::transform(findings,
                               [&](const Finding& finding) { return sentence(finding, history); }),
              "; ");
}

std::string reason(const Difference& difference, const History& first, const History& second) {
  const auto source = [](const History& history, Position write) {
    return write == initial_state ? "the initial state" : spell(history, write);
  };
  switch (difference.kind) {
    case Difference::Kind::operations:
      return fmt::format("the committed operations of T{}, or their order, differ", difference.txn);
    case Difference::Kind::conflict:
      return fmt::format("{} is before {} in the first, and after it in the second",
                         spell(first, difference.at), spell(first, difference.in_first));
    case Difference::Kind::source:
      return fmt::format("{} reads from {} in the first, and from {} in the second",
                         spell(first, difference.at), source(first, difference.in_first),
                         source(second, difference.in_second));
    case Difference::Kind::last_write: break;
  }
  return fmt::format("the last write of {} is {} in the first, and {} in the second",
                     first.items()[first[difference.at].item], spell(first, difference.in_first),
                     spell(second, difference.in_second));
}

}  // namespace serigraph::explain
