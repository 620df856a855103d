#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace serigraph::encodings {

/// A term or a formula without quantifiers.
struct Expr {
  enum class Kind : std::uint8_t {
    variable,  ///< `index` is its place among the variables in scope
    symbol,    ///< `index` applied to `parts`
    number,    ///< the whole number `index`
    all_of,
    any_of,
    negation,
    equal,
    less,
    at_most,
    choose,  ///< if `parts[0]` then `parts[1]` else `parts[2]`
  };
  Kind kind;
  std::size_t index = 0;
  std::vector<Expr> parts;

  bool operator==(const Expr&) const = default;
};

/// SMT-LIB commands in Skolem normal form. Each quantifier is a predicate of its free variables,
/// with rules that give it its meaning. So a proof is a list of instances of rules.
class Theory {
 public:
  static constexpr std::size_t bool_sort = 0;
  static constexpr std::size_t real_sort = 1;

  struct Parameter {
    std::string name;
    std::size_t sort;
  };

  /// True for all values of its variables.
  struct Rule {
    std::vector<Parameter> variables;
    Expr formula;
    std::string meaning;  ///< given if it is true only because histories are finite
  };

  /// Skolem functions for an `exists`.
  struct Example {
    std::vector<std::size_t> functions;
    std::size_t exists;  ///< the rule that they meet the condition if anything does
    /// For the farthest example from a parameter: that parameter, and the rule that says so.
    std::size_t parameter = 0;
    std::size_t is_farthest = 0;
  };

  struct Symbol {
    enum class Kind : std::uint8_t { declared, defined, exists, skolem };
    Kind kind;
    std::string name;
    std::vector<Parameter> parameters;
    std::size_t sort = bool_sort;
    Expr body{};                    ///< a definition, or the condition of an `exists`
    std::vector<Parameter> bound;   ///< by an `exists`; they come after its parameters
    std::size_t suffices = 0;       ///< the rule that whatever meets the condition shows it true
    std::vector<Example> examples;  ///< any example, and then the farthest ones
  };

  struct Assertion {
    std::string comment;
    Expr formula;
  };

  /// Reads commands as our obligations write them, and returns the new assertions.
  std::vector<std::size_t> read(std::string_view commands);

  std::vector<std::string> sorts{"Bool", "Real"};
  std::deque<Symbol> symbols;  ///< each after those that it uses
  std::deque<Rule> rules;
  std::deque<Assertion> assertions;
  std::map<std::string, std::size_t, std::less<>> by_name;  ///< the symbols that commands may use
  std::map<std::string, std::size_t> by_condition;          ///< those that stand for an `exists`
};

/// The variable in that place.
inline Expr variable_at(std::size_t place) { return {Expr::Kind::variable, place}; }
Expr negated(Expr formula);
Expr implication(Expr premise, Expr conclusion);
/// With `values[i]` in place of the variable i.
Expr substituted(const Expr& expr, const std::vector<Expr>& values);
/// The places of the variables that it mentions, in rising order.
std::vector<std::size_t> variables_of(const Expr& expr);
/// The operands of an `and`, however it is written.
std::vector<Expr> conjuncts(const Expr& formula);

/// Adds the Skolem functions and the rules of the last symbol, which is an `exists`. `owner` is
/// the definition that it stands in.
void skolemise(Theory& theory, const std::string& owner);

/// As SMT-LIB on one line.
std::string written(const Expr& expr, const std::vector<Theory::Parameter>& scope,
                    const Theory& theory);

}  // namespace serigraph::encodings
