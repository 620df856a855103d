// Where a region is common, histories are drawn at random and those outside it are dropped. Where
// it is rare, one member is found, by Z3 if need be, and a random walk that never leaves the region
// leads from there to others. The walk prefers steps towards the bounds and away from flaws. Every
// effort is counted in steps and not in seconds, so a seed gives the same on any machine.

#include "checker/exams/sampler.hpp"

#include "checker/core/enumerate/filter.hpp"
#include "checker/core/language/version_rule.hpp"
#include "checker/core/support/errors.hpp"
#include "checker/exams/wording.hpp"

namespace serigraph::exams {

std::size_t Bounds::distance(const History& history) const {
  const Shape shape = shape_of(history);
  // A transaction cannot be added without two operations, which must not outweigh it.
  const std::size_t size = 4 * txns.distance(shape.txns) + items.distance(shape.items) +
                           ops.distance(shape.ops) + aborts.distance(shape.aborts);
  if (conflicts == Interval()) return size;
  return size + conflicts.distance(all_conflicts(history, every_txn(history)).size());
}

Region::Region(const QuestionSpec& spec, ClassExpr expression, Bounds widest, Proposer propose)
    : spec_(&spec),
      expression_(std::move(expression)),
      widest_(widest),
      versions_(spec.request.where ? version_rule({&*spec.request.where, 1}, spec.conventions())
                                   : VersionRule()),
      keeps_numbers_(uses_numbers(*expression_.formula, spec.conventions())),
      propose_(propose) {
  if (expression_.formula->traits.range.trees)
    spec.request.place.fail(
        "questions cannot be set on trees of items; choose a class without nodes");
}

std::optional<History> Region::build(const Draft& draft) const {
  std::optional<History> history = draft.build(keeps_numbers_);
  if (history && versions_) history->set_versions(versions_(*history));
  return history;
}

bool Region::contains(const History& history) const {
  return holds(*expression_.formula, {history, spec_->conventions(), {}});
}

const InclusionResult& Region::search() {
  if (search_) return *search_;
  Terms terms = spec_->terms();
  terms.scope = widest_.scope(expression_.formula->traits.range);
  search_ = decide_inclusion(emptiness_of(expression_), terms, spec_->engines);
  if (search_->verdict == Verdict::unknown)
    throw Undecided("no history in " + expression_.text + " was found: " + search_->reason);
  return *search_;
}

std::optional<Sampler> Sampler::start(Region& region, Bounds bounds, Strictness strictness,
                                      Dice& dice) {
  constexpr std::size_t trials = 1500;
  constexpr std::size_t enough = 6;
  constexpr std::size_t rarest = 40;
  Sampler sampler(region, bounds, strictness);
  std::optional<History> member;
  std::size_t fitting = 0;
  std::size_t hits = 0;
  for (std::size_t trial = 0; trial < trials && hits < enough; ++trial) {
    if (auto found = sampler.drawn(dice, fitting)) {
      member = std::move(found);
      ++hits;
    }
  }
  if (hits == enough && fitting <= enough * rarest) return sampler;
  if (!member) {
    const std::optional<Example>& example = region.search().counterexample;
    if (!example) return std::nullopt;
    member = example->history;
  }
  sampler.walker_.emplace(*member);
  sampler.narrow(bounds);
  if (!sampler.next(dice)) return std::nullopt;
  return sampler;
}

void Sampler::narrow(Bounds bounds) {
  bounds_ = bounds;
  if (walker_) misfit_ = misfit(region_->build(*walker_).value());
}

std::optional<History> Sampler::drawn(Dice& dice, std::size_t& fitting) {
  const auto within = [&](Interval interval) {
    return dice.between(interval.least, interval.most);
  };
  // A braced list is evaluated in order.
  const Shape shape{within(bounds_.ops), within(bounds_.txns), within(bounds_.aborts),
                    within(bounds_.items)};
  std::optional<History> history = region_->build(region_->proposal(shape, dice));
  if (!history || misfit(*history) > 0) return std::nullopt;
  ++fitting;
  return region_->contains(*history) ? history : std::nullopt;
}

std::optional<History> Sampler::walked(Dice& dice) {
  constexpr std::size_t reluctance = 10;
  Draft next = *walker_;
  do {
    next.mutate(dice);
  } while (dice.one_in(4) && next.build(false));
  std::optional<History> history = region_->build(next);
  if (!history) return std::nullopt;
  const std::size_t worse = misfit(*history);
  for (std::size_t uphill = misfit_; uphill < worse; ++uphill) {
    if (!dice.one_in(reluctance)) return std::nullopt;
  }
  if (!region_->contains(*history)) return std::nullopt;
  walker_ = std::move(next);
  misfit_ = worse;
  return history;
}

std::optional<History> Sampler::next(Dice& dice) {
  constexpr std::size_t patience = 40'000;
  constexpr std::size_t stride = 12;  // steps between two histories, so that they are unalike
  region_->stop().throw_if_stopped();
  std::size_t steps = 0;
  for (std::size_t trial = 0; trial < patience; ++trial) {
    std::optional<History> history = walker_ ? walked(dice) : drawn(dice, steps);
    if (history && (!walker_ || (++steps >= stride && misfit_ == 0))) return history;
  }
  return std::nullopt;
}

}  // namespace serigraph::exams
