#pragma once

// What the arguments from finiteness share. Each declares fresh predicates and says of them only
// what can be made true in every history, so it cannot help to prove a false claim.

#include "encodings/smt_text.hpp"
#include "encodings/steps/arguments.hpp"

namespace serigraph::encodings {

using Choice = Dossier::Choice;
using Function = Dossier::Function;
using smt::implies;
using smt::sexp;

inline Variable named(const char* name, Sort sort) { return {name, sort}; }

inline std::vector<Variable> three_of(Sort sort, const std::string& stem) {
  return {{stem + ".a", sort}, {stem + ".b", sort}, {stem + ".c", sort}};
}

inline std::vector<Idea> likeliest_first(const std::multimap<std::size_t, Idea>& by_doubt) {
  std::vector<Idea> ideas;
  for (const auto& [doubt, idea] : by_doubt) ideas.push_back(idea);
  return ideas;
}

/// Which end of a measure.
struct Extreme {
  Witness measure;
  bool is_first = true;

  std::string words() const { return (is_first ? "first by " : "last by ") + measure.singular; }
  /// Says of two elements that the one is as far out as the other.
  Function define(Dossier& dossier, const Choice& choice, Sort sort, Argument& argument) const;
};

/// A graph whose nodes are of several kinds.
struct Graph {
  std::vector<Sort> sorts;
  std::vector<std::vector<Function>> edges;
};

/// What to say of a cycle. Each further statement gives the search more to follow.
struct Reading {
  enum class Detail : std::uint8_t { predecessors, neighbours, no_chords, closure };
  Detail detail;
  std::size_t kind;  ///< of node, among which one is extreme if the cycle has any
  Extreme extreme;
};

std::vector<Reading> readings_of(Dossier& dossier, const Choice& choice,
                                 const std::vector<Sort>& sorts);

/// `condition` must imply that the graph has a cycle. `words` lead up to "a cycle".
void state_cycle(Dossier& dossier, const Choice& choice, Graph graph, const std::string& condition,
                 const std::string& words, const Reading& reading, Argument& argument,
                 Dossier::Urgency urgency);

}  // namespace serigraph::encodings
