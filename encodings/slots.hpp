#pragma once

#include <functional>
#include <vector>

#include "checker/core/history/scope.hpp"
#include "checker/core/language/structure.hpp"

namespace serigraph::encodings {

using namespace core;

/// The Boolean choices that make up a complete history of a scope. The reads and writes fill a row
/// of slots from the left, and each end falls in a gap between slots.
struct Slots {
  struct Slot {
    std::vector<Alternative> txn;   ///< one is true, or none in an empty slot
    std::vector<Alternative> item;  ///< likewise
    Lit writes;
    std::vector<Lit> ended;  ///< by transaction: it ends before this slot
    Lit reads_predicate;
    Lit cursor;
    std::vector<Lit> in_predicate;  ///< by item
    std::vector<Lit> returns;       ///< by slot
  };
  using Order = std::vector<std::vector<Lit>>;

  /// With `numbered`, transactions get numbers in any order; otherwise in order of first use.
  Slots(Circuit& circuit, Scope scope, bool numbered);

  /// The history that an assignment to the inputs stands for.
  History decode(const std::function<bool(Lit)>& value) const;

  /// Whether the one slot writes in the predicate that the other reads.
  Lit matches(Circuit& circuit, std::size_t write, std::size_t read) const;

  Range range;
  std::vector<Lit> is_predicate;  ///< by item
  std::vector<Slot> slots;
  std::vector<Lit> ends;  ///< by transaction: it exists, and its end is part of the history
  std::vector<Lit> commits;
  Order end_order;  ///< of those that end
  Order lower_number;
  Order above;  ///< by node: the items, whether or not they are touched
  std::size_t items = 0;
  std::vector<Lit> fits;  ///< by length: the history has at most that many operations
  Lit well_formed;
};

/// An order of so many things, which is free or else rising. Adds the rules that make it one.
Slots::Order order_of(Circuit& circuit, std::size_t size, bool free, std::vector<Lit>& rules);
Lit any_of(Circuit& circuit, const std::vector<Alternative>& alternatives);
/// Adds the chosen value to those seen.
void note_seen(Circuit& circuit, std::vector<Lit>& seen, const std::vector<Alternative>& chosen);

}  // namespace serigraph::encodings
