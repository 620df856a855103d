// If no times meet some demands, each of which puts one time before another, the demands form a
// cycle. Each of its members has a predecessor and a successor among them, and one member comes
// first, by any measure. It may be taken to be a shortest cycle, or else as long as any.

#include <fmt/format.h>

#include <algorithm>

#include "checker/core/support/generic.hpp"
#include "encodings/steps/failures.hpp"
#include "encodings/steps/finiteness.hpp"

namespace serigraph::encodings {
namespace {

class Cycle {
 public:
  Cycle(Dossier& dossier, const Choice& choice, Graph graph)
      : dossier_(dossier), choice_(choice), graph_(std::move(graph)) {
    for (const Sort sort : graph_.sorts)
      on_.push_back(dossier.declare("on_cycle", choice, {named("a", sort)}));
  }

  void state(const std::string& condition, const std::string& words, const Reading& reading,
             Argument& argument, Dossier::Urgency urgency) {
    using enum Reading::Detail;
    std::vector<std::string> parts;
    const std::string exists = has_extreme(reading, argument, parts);
    parts.insert(parts.begin(), implies(condition, exists));
    const bool has_both = reading.detail == neighbours || reading.detail == no_chords;
    for (std::size_t kind = 0; kind < on_.size(); ++kind) {
      if (has_both || reading.extreme.is_first) parts.push_back(has_neighbour(kind, true));
      if (has_both || !reading.extreme.is_first) parts.push_back(has_neighbour(kind, false));
    }
    if (reading.detail == no_chords) parts.push_back(has_no_chords());
    if (reading.detail != no_chords && on_.size() == 1) parts.push_back(has_detours());
    if (reading.detail == closure) add_closures(parts);
    argument.roots.push_back(dossier_.state(
        fmt::format("histories are finite, so {} a {}cycle, and one of its members is {}", words,
                    reading.detail == no_chords ? "shortest " : "", reading.extreme.words()),
        smt::forall(choice_.outer, sexp("and", parts)), urgency));
  }

 private:
  Variable node(const char* name, std::size_t kind) const {
    return named(name, graph_.sorts[kind]);
  }

  std::string has_extreme(const Reading& reading, Argument& argument,
                          std::vector<std::string>& parts) {
    const Variable a = node("cycle.a", reading.kind);
    const Variable b = node("cycle.b", reading.kind);
    const Function& on = on_[reading.kind];
    const Function is_extreme = dossier_.declare("is_extreme", choice_, {a});
    const Function is_beyond = reading.extreme.define(dossier_, choice_, a.sort, argument);
    parts.push_back(
        smt::forall({a, b}, implies(sexp("and", {is_extreme({a}), on({b})}), is_beyond({a, b}))));
    std::string exists = smt::exists({a}, sexp("and", {is_extreme({a}), on({a})}));
    for (std::size_t kind = 0; kind < on_.size(); ++kind) {
      if (kind == reading.kind) continue;
      const Variable c = node("cycle.c", kind);
      exists = sexp("or", {exists, sexp("and", {smt::forall({a}, sexp("not", {on({a})})),
                                                smt::exists({c}, on_[kind]({c}))})});
    }
    return exists;
  }

  std::string has_neighbour(std::size_t kind, bool is_before) const {
    const Variable a = node("cycle.a", kind);
    std::vector<std::string> cases;
    for (std::size_t other = 0; other < on_.size(); ++other) {
      const Variable b = node("cycle.b", other);
      cases.push_back(smt::exists(
          {b}, sexp("and", {on_[other]({b}), is_before ? graph_.edges[other][kind]({b, a})
                                                       : graph_.edges[kind][other]({a, b})})));
    }
    return smt::forall({a}, implies(on_[kind]({a}), sexp("or", cases)));
  }

  /// The cycle may be taken to pass through all of a strongly connected component.
  std::string has_detours() const {
    const std::vector three = three_of(graph_.sorts[0], "cycle");
    const auto& [a, b, c] = std::tie(three[0], three[1], three[2]);
    const Function& edge = graph_.edges[0][0];
    return smt::forall(
        three,
        implies(sexp("and", {on_[0]({a}), edge({a, b}), on_[0]({c}), edge({b, c})}), on_[0]({b})));
  }

  std::string has_no_chords() const {
    const std::vector three = three_of(graph_.sorts[0], "cycle");
    const auto& [a, b, c] = std::tie(three[0], three[1], three[2]);
    const Function& edge = graph_.edges[0][0];
    const std::string forks = sexp("or", {sexp("and", {edge({a, b}), edge({a, c})}),
                                          sexp("and", {edge({b, a}), edge({c, a})})});
    return smt::forall(three, implies(sexp("and", {on_[0]({a}), on_[0]({b}), on_[0]({c}), forks}),
                                      sexp("=", smt::names({b, c}))));
  }

  /// By induction along the cycle, a relation that follows its edges goes all the way round.
  void add_closures(std::vector<std::string>& parts) const {
    const std::vector three = three_of(graph_.sorts[0], "cycle");
    const auto& [a, b, c] = std::tie(three[0], three[1], three[2]);
    const Function& edge = graph_.edges[0][0];
    for (const SmtTranslator::Closure& closure : dossier_.translator().closures()) {
      if (!closure.joins(a.sort)) continue;
      const auto related = [&](const Variable& from, const Variable& to) {
        return sexp(closure.symbol, smt::names({from, to}));
      };
      const auto extends = [&](const std::string& first, const std::string& second) {
        return smt::forall(three,
                           implies(sexp("and", {first, second}), related(three[0], three[2])));
      };
      parts.push_back(
          implies(sexp("and", {smt::forall({a, b}, implies(edge({a, b}), related(a, b))),
                               sexp("or", {extends(related(a, b), edge({b, c})),
                                           extends(edge({a, b}), related(b, c))})}),
                  smt::forall({a}, implies(on_[0]({a}), related(a, a)))));
    }
  }

  Dossier& dossier_;
  const Choice& choice_;
  Graph graph_;
  std::vector<Function> on_;
};

Argument by_cycle(Dossier& dossier, const Choice& choice, const TimeGraph& demands,
                  const std::vector<Sort>& sorts, const Reading& reading) {
  Graph graph{sorts, {sorts.size(), std::vector<Function>()}};
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    for (std::size_t j = 0; j < sorts.size(); ++j) {
      const std::vector ends{edge_start(sorts[i]), edge_end(sorts[j])};
      graph.edges[i].push_back(dossier.define(
          "edge", choice, ends, dossier.write(demands.edges[i][j], choice, {}, ends)));
    }
  }
  const std::string is_cyclic =
      sexp("not", {sexp("or", {sexp(choice.predicate, smt::names(choice.outer)),
                               dossier.write(demands.unmet, choice)})});
  Argument argument;
  state_cycle(dossier, choice, std::move(graph), is_cyclic,
              fmt::format("without {} for {} there is", wanted_by(choice), owner_of(choice)),
              reading, argument, Dossier::Urgency::usual);
  return argument;
}

}  // namespace

std::vector<Reading> readings_of(Dossier& dossier, const Choice& choice,
                                 const std::vector<Sort>& sorts) {
  using enum Reading::Detail;
  std::vector<Reading> readings;
  for (const auto& [detail, is_first] : {std::pair{predecessors, true},
                                         {closure, true},
                                         {predecessors, false},
                                         {neighbours, true},
                                         {no_chords, true}}) {
    if ((detail == closure && dossier.translator().closures().empty()) ||
        (detail >= no_chords && sorts.size() > 1))
      continue;
    for (std::size_t kind = 0; kind < sorts.size(); ++kind) {
      std::vector<Witness> measures = measures_for(dossier, choice, sorts[kind]);
      if (detail == closure) measures.resize(1);
      for (const Witness& measure : measures)
        readings.push_back({detail, kind, {measure, is_first}});
    }
  }
  return readings;
}

void state_cycle(Dossier& dossier, const Choice& choice, Graph graph, const std::string& condition,
                 const std::string& words, const Reading& reading, Argument& argument,
                 Dossier::Urgency urgency) {
  Cycle(dossier, choice, std::move(graph)).state(condition, words, reading, argument, urgency);
}

std::vector<Idea> by_cycles(Dossier& dossier, std::size_t choice) {
  const Choice& wanted = dossier.translator().choices()[choice];
  const std::optional<TimeGraph> demands = time_graph(*wanted.formula);
  if (!demands) return {};
  std::vector<Sort> sorts;
  for (const UnknownPtr& unknown : wanted.formula->unknowns)
    sorts.push_back(unknown->parameters[0]);
  std::vector<Idea> ideas;
  for (const Reading& reading : readings_of(dossier, wanted, sorts))
    ideas.emplace_back(
        [=, &dossier, &wanted] { return by_cycle(dossier, wanted, *demands, sorts, reading); });
  return ideas;
}

}  // namespace serigraph::encodings
