#include "checker/core/claims/classification.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "checker/core/claims/sensitivity.hpp"
#include "checker/core/classes/conflict_classes.hpp"
#include "checker/core/enumerate/filter.hpp"
#include "checker/core/language/named_histories.hpp"
#include "checker/core/language/plain_words.hpp"
#include "checker/core/language/version_rule.hpp"
#include "checker/core/notation/elle.hpp"
#include "checker/core/notation/spelling.hpp"
#include "checker/core/notation/writer.hpp"
#include "checker/core/support/errors.hpp"
#include "checker/core/support/names.hpp"
#include "checker/core/support/parallel.hpp"
#include "checker/core/support/views.hpp"

namespace serigraph::core {
namespace {

void add_serial_orders(Classification& result) {
  constexpr std::size_t most_orders = 24;
  constexpr std::size_t many_txns = 1000;
  const std::size_t cap = result.history.txns().size() > many_txns ? 1 : most_orders;
  result.serial_orders = serial_orders({result.history, result.conventions, {}}, cap);
}

void add_notes_on_locks(const LockReport& report, std::vector<std::string>& notes) {
  const Steps& steps = report.schedule.steps;
  if (!report.unreleased.empty()) {
    const Texts locks(
        views::transform(report.unreleased, [&](Position lock) { return spell(steps[lock]); }));
    notes.push_back(fmt::format("never released: {}", abridged(locks, ", ")));
  }
  std::set<std::string> accessed;
  for (const Step& step : steps) {
    if (step.is_access()) accessed.insert(name_key(step.item));
  }
  if (accessed.empty())
    notes.emplace_back(
        "with no reads or writes, the rule conservative asks no more than two-phase does");
  const auto is_below_another = [&](const std::string& item) {
    auto above = report.schedule.tree.parent(item);
    while (above && !accessed.contains(*above)) above = report.schedule.tree.parent(*above);
    return above.has_value();
  };
  if (report.schedule.scheme->is_granular() && std::ranges::any_of(accessed, is_below_another))
    notes.emplace_back("the classes treat an item and the items below it as unrelated");
}

bool is_settled(const Formula& formula, const Reading& reading) {
  return reading.needs == Property::none || declares(formula, reading.needs);
}

std::vector<ClassExpr> classes_for(Reading& reading, const Vocabulary& vocabulary) {
  constexpr std::size_t longest_for_all = 500;  // some anomalies take more than linear time
  const bool is_long = reading.needs == Property::none && reading.history.size() > longest_for_all;
  std::vector<ClassExpr> classes;
  for (const ClassPtr& known : vocabulary.classes()) {
    if (is_settled(*member(known), reading) && is_defined_on(*member(known), reading.history) &&
        (!is_long || known->role == Role::plain))
      classes.push_back(expression_for(known));
  }
  if (is_long)
    reading.notes.push_back(fmt::format(
        "beyond {} operations, levels and anomalies are reported only if --classes names them",
        longest_for_all));
  if (reading.history.has_increments())
    reading.notes.emplace_back(
        "increments commute, so only the classes that go by conflicts alone apply");
  return classes;
}

/// In the order of `plain_names`, and then the user's own.
std::vector<ClassExpr> usual_among(const std::vector<ClassExpr>& all, bool with_versions) {
  std::vector<ClassExpr> usual;
  for (const PlainName& plain : plain_names()) {
    const auto found = std::ranges::find(all, plain.name, &ClassExpr::text);
    const bool is_asked = plain.asked == PlainName::Asked::often ||
                          (plain.asked == PlainName::Asked::of_versions && with_versions);
    if (is_asked && found != all.end() && found->formula->definition->built_in)
      usual.push_back(*found);
  }
  std::ranges::copy_if(all, std::back_inserter(usual),
                       [](const ClassExpr& one) { return !one.formula->definition->built_in; });
  return usual;
}

bool has_one_reading(const ClassExpr& expression) {
  try {
    return static_cast<bool>(version_rule({&expression, 1}, {}));
  } catch (const InputError&) {
    return false;
  }
}

Judgement judge_as_read(const ClassExpr& expression, const Subject& subject) {
  const auto versioned = with_level_reads(subject.history, expression, subject.conventions);
  return judge(expression,
               {versioned ? *versioned : subject.history, subject.conventions, subject.deadline});
}

void add_notes_on_verdicts(std::span<const ClassExpr> classes, Classification& result) {
  add_notes_of(classes, result.notes);
  std::vector<Finding> findings;
  for (std::size_t i = 0; i < classes.size(); ++i) {
    if (result.rows[i].judgement) append(findings, result.rows[i].judgement->findings);
    if (const auto versioned = with_level_reads(result.history, classes[i], result.conventions))
      result.notes.push_back(fmt::format("for {}, the reads were taken as in {}", classes[i].text,
                                         first_characters(spell(*versioned), 300)));
  }
  append(result.notes, notes_on_names(findings, {result.history, result.conventions, {}}));
}

/// The rows that are still undecided.
void decide_rows(std::span<const ClassExpr> classes, TimeLimit limit, bool side_by_side,
                 Classification& result) {
  const auto work_out = [&](std::size_t i) {
    if (i == classes.size()) return add_serial_orders(result);
    if (result.rows[i].judgement) return;
    try {
      result.rows[i].judgement =
          judge_as_read(classes[i], {result.history, result.conventions, limit.start()});
      result.rows[i].undecided.clear();
    } catch (const Undecided& stop) {
      result.rows[i].undecided = stop.what();
    }
  };
  // A second pass, for the slow rows, has the serial orders already.
  const bool has_orders = contains(result.rows, true, &Classification::Row::is_slow);
  const std::size_t jobs = classes.size() + (has_orders ? 0 : 1);
  if (side_by_side) return in_parallel(jobs, work_out);
  for (std::size_t i = 0; i < jobs; ++i) work_out(i);
}

void decide_quick_rows_first(std::span<const ClassExpr> classes, TimeLimit limit,
                             const ClassifyOptions& options, Classification& result) {
  constexpr std::size_t worth_threads = 10'000;
  const bool is_long = result.history.size() > worth_threads;
  const TimeLimit moment{scaled_seconds(is_long ? 1 : 0.1), limit.stop};
  if (!options.on_quick_verdicts || moment.seconds >= limit.seconds)
    return decide_rows(classes, limit, is_long, result);
  decide_rows(classes, moment, is_long, result);
  if (result.is_decided()) return;
  for (Classification::Row& row : result.rows) row.is_slow = !row.judgement;
  options.on_quick_verdicts(result);
  decide_rows(classes, limit, /*side_by_side=*/true, result);
}

/// Throws InputError for a class that the input leaves open.
void require_settled(std::span<const ClassExpr> classes, Reading& reading) {
  for (const ClassExpr& one : classes) {
    if (is_settled(*one.formula, reading)) continue;
    const std::vector<ClassExpr> settled = classes_for(reading, built_in_vocabulary());
    throw InputError(fmt::format(
        "error: {} depends on an order or a version that this input does not give; ask about {}",
        one.text, listing(settled | views::transform(&ClassExpr::text), "or")));
  }
}

}  // namespace

bool Classification::is_decided() const {
  return std::ranges::all_of(rows, [](const Row& row) { return row.judgement.has_value(); });
}

std::vector<std::string> notes_on_conventions(const History& typed,
                                              std::span<const ClassExpr> classes,
                                              const Classification& result,
                                              const Deadline& deadline) {
  const auto reversals = [&](Setting setting, const Conventions& other) {
    const bool moves_ends = other.missing_ends != result.conventions.missing_ends;
    const bool moves_reads = other.reads != result.conventions.reads;
    std::optional<History> refilled;
    std::vector<Reversal> found;
    for (std::size_t i = 0; i < classes.size(); ++i) {
      const std::optional<Judgement>& ours = result.rows[i].judgement;
      const bool may_change = moves_reads
                                  ? has_one_reading(classes[i])
                                  : moves_ends || consults(*classes[i].formula, *setting.key);
      if (!ours || !may_change) continue;
      if (!refilled) refilled = fill_ends(typed, other.missing_ends);
      if (judge_as_read(classes[i], {*refilled, other, deadline}).holds != ours->holds)
        found.push_back({classes[i].text, !ours->holds});
    }
    return found;
  };
  return notes_on_conventions({&typed}, result.conventions, reversals);
}

Classification classify(const Source& source, const Context& context,
                        const ClassifyOptions& options) {
  const Conventions& conventions = context.conventions;
  TimeLimit time_limit = options.time_limit;
  Reading reading = is_elle(source) ? read_elle(source, time_limit.start())
                                    : read_to_classify(history_parts(source, context.vocabulary),
                                                       context.digits, options.stamps);
  std::optional<LockedSchedule> locks;
  if (!reading.locked.empty() || options.lock_scheme)
    locks = locked_schedule(reading, source, options.lock_scheme, context);
  require_settled(options.classes, reading);
  reading.history = in_given_tree(std::move(reading.history), context);
  // What a recorded history or one with increments settles is little enough to show whole.
  const bool settles_few = reading.needs != Property::none || reading.history.has_increments();
  const Selection selection = !options.classes.empty() ? Selection::asked
                              : settles_few            ? Selection::all
                                                       : options.otherwise;
  std::vector<ClassExpr> classes =
      selection == Selection::asked ? options.classes : classes_for(reading, context.vocabulary);
  if (selection == Selection::usual)
    classes =
        usual_among(classes, reading.history.range().versions || conventions.reads == Reads::level);

  Classification result{fill_ends(reading.history, conventions.missing_ends), conventions};
  result.notes = reading.notes;
  result.selection = selection;
  if (locks) {
    add_notes_on_locks(result.locks.emplace(check_locks(*locks, conventions)), result.notes);
    append(result.notes, notes_on_conventions(*result.locks, conventions));
  }
  if (reading.history.size() == 0) {
    result.notes.emplace_back("nothing is read or written, so there are no classes to report");
    return result;
  }
  if (auto note = note_on_ends(reading.history, conventions.missing_ends))
    result.notes.push_back(*note);
  for (const ClassExpr& expression : classes)
    result.rows.push_back({.name = expression.text, .definition = expression.formula->definition});
  // A very long history needs some seconds even for the classes that take linear time.
  constexpr double steps_a_second = 10'000;
  if (options.hurries && selection != Selection::asked && !is_elle(source))
    time_limit.seconds =
        std::min(time_limit.seconds,
                 scaled_seconds(
                     2 + std::floor(static_cast<double>(result.history.size()) / steps_a_second)));
  decide_quick_rows_first(classes, time_limit, options, result);
  add_notes_on_verdicts(classes, result);
  append(result.notes, notes_on_conventions(reading.history, classes, result, time_limit.start()));
  return result;
}

}  // namespace serigraph::core
