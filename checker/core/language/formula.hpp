#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "checker/core/history/conventions.hpp"

// Formulas with their names resolved and their sorts checked. docs/language.md gives the meaning.

namespace serigraph::core {

enum class Sort : std::uint8_t { op, txn, item, node, time };

struct Variable {
  std::string name;
  Sort sort;
  std::size_t slot;  ///< its place among the variables in scope in one definition
};
inline constexpr std::size_t max_variables = 24;
inline constexpr std::size_t max_parameters = 6;

/// Something that `exists` may choose: a time for each argument.
struct Unknown {
  enum class Kind : std::uint8_t {
    times,
    order,  ///< a different time for each argument, which is all that an order is
    rank,   ///< the times that `acyclic` asks for
  };
  Kind kind;
  std::string name;
  std::string description;  ///< a singular noun, such as "lock point"
  std::vector<Sort> parameters;
};
using UnknownPtr = std::shared_ptr<const Unknown>;

struct Term {
  enum class Kind : std::uint8_t { variable, txn_of, item_of, node_of, start, end, unknown };
  Kind kind;
  Sort sort;
  std::size_t slot = 0;
  UnknownPtr unknown;
  std::vector<Term> arguments;
};

inline Term term_for(const Variable& variable) {
  return {Term::Kind::variable, variable.sort, variable.slot};
}

enum class Primitive : std::uint8_t {
  read,
  write,
  committed,
  aborted,
  lower_number,
  stated_older,
  predicate_read,
  matches,
  cursor,
  above,
  returns,
  with_versions
};

struct Formula;
struct Relation;
struct ClassDefinition;
using FormulaPtr = std::shared_ptr<const Formula>;
using RelationPtr = std::shared_ptr<const Relation>;
using ClassPtr = std::shared_ptr<const ClassDefinition>;

struct Formula {
  enum class Kind : std::uint8_t {
    all_of,      ///< `parts`; true if there are none
    any_of,      ///< `parts`; false if there are none
    negation,    ///< `parts[0]`
    implies,     ///< `parts[0]`, `parts[1]`
    iff,         ///< `parts[0]`, `parts[1]`
    forall,      ///< `variable`, `parts[0]`
    exists,      ///< `variable`, `parts[0]`
    latest,      ///< `terms[0]` is the last value of `variable` for which `parts[0]` holds
    earliest,    ///< or the first
    choice,      ///< some `unknowns` make `parts[0]` true, which mentions no others
    convention,  ///< `setting`
    primitive,   ///< `primitive` of `terms`
    same,        ///< two `terms` of one sort other than time
    before,      ///< two `terms` that are times or operations
    no_later,    ///< likewise
    call,        ///< `relation` of `terms`
    recursion,   ///< the inductive relation being defined, of `terms`
    member,      ///< the history is in `definition`; with a term, its prefix up to that time
  };
  Kind kind;
  std::vector<FormulaPtr> parts;
  std::vector<Term> terms;
  Variable variable{};
  std::vector<UnknownPtr> unknowns;
  Setting setting;
  Primitive primitive{};
  RelationPtr relation;
  ClassPtr definition;
  Range range;  ///< that this part asks for by itself

  /// Worked out by `make`, through the definitions that the formula uses.
  struct Traits {
    std::vector<UnknownPtr> free_unknowns;
    bool has_choice = false;
    bool has_quantifier = false;
    bool has_recursion = false;
    std::size_t depth = 1;
    std::size_t size = 1;
    Range range;  ///< that claims about it have
  } traits;
};

struct Relation {
  std::string name;
  std::vector<Variable> parameters;
  FormulaPtr body;
  bool inductive = false;  ///< the least relation that satisfies its definition
};

/// Levels and anomalies are classes that also get a row or a column of the matrix.
enum class Role : std::uint8_t { plain, level, anomaly };

struct ClassDefinition {
  std::string name;
  std::string description;
  FormulaPtr body;
  bool built_in = false;  ///< from specs/definitions, so it may have a native algorithm
  Role role = Role::plain;
  std::string source;  ///< whose set of definitions it belongs to, if not the usual one
  Range range;
  RelationPtr reading;  ///< which write each read returns, for a multiversion level
};

/// A closed formula used as a set of histories, and how the user wrote it.
struct ClassExpr {
  FormulaPtr formula;
  std::string text;
  std::vector<std::string> notes;  ///< on how names in plain words were taken
};

/// Adds those that are not there yet.
void add_notes_of(std::span<const ClassExpr> classes, std::vector<std::string>& notes);

FormulaPtr make(Formula formula);
FormulaPtr all_of(std::vector<FormulaPtr> parts);
FormulaPtr any_of(std::vector<FormulaPtr> parts);
FormulaPtr negation(FormulaPtr part);
FormulaPtr member(ClassPtr definition);
ClassExpr expression_for(const ClassPtr& definition);
/// The histories in `left` and not in `right`.
FormulaPtr difference(FormulaPtr left, FormulaPtr right);

/// The formula written as a class expression, if it is one.
std::optional<std::string> class_text(const Formula& formula);

/// Whether the formula can tell transactions apart by their numbers, under these conventions.
bool uses_numbers(const Formula& formula, const Conventions& conventions);
/// Whether it asks when transactions start.
bool uses_starts(const Formula& formula, const Conventions& conventions);

/// Whether the formula, or a definition that it uses, asks about the convention.
bool consults(const Formula& formula, const ConventionKey& key);

std::string_view name_of(Sort sort);

}  // namespace serigraph::core
