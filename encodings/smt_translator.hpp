#pragma once

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "checker/core/language/claim.hpp"

namespace serigraph::encodings {

using namespace core;

/// Writes formulas as SMT-LIB over all histories at once. Relations become definitions. An `exists`
/// over times or orders becomes a bare predicate, which obligation.cpp then ties to its body.
/// Names from claim files begin with `$`, and variables with `?`.
class SmtTranslator {
 public:
  /// The SMT function that stands for each unknown.
  using Functions = std::map<const Unknown*, std::string>;

  /// One `exists` over times or orders.
  struct Choice {
    const Formula* formula;
    std::string owner;  ///< the class or relation that it stands in
    std::string predicate;
    std::vector<Variable> outer;  ///< what it depends on; in a prefix, its end comes first
    bool in_prefix;
    bool assumed = false;  ///< it occurs where it may be taken to hold
    bool wanted = false;   ///< it occurs where it must be shown to hold
  };

  /// A fact that holds because histories are finite, or by an inductive definition.
  struct Principle {
    std::string meaning;
    std::string assertion;
  };

  /// An inductive relation with parameters, of the whole history.
  struct Closure {
    const Relation* relation;
    std::string symbol;

    /// Whether it is between two things of that sort.
    bool joins(Sort sort) const {
      return std::ranges::count(relation->parameters, sort, &Variable::sort) == 2;
    }
  };

  SmtTranslator(const Conventions& conventions, Range range)
      : conventions_(conventions), range_(range) {}

  /// Leaves undefined the larger relations and classes that the formula names. What is proved
  /// without their definitions is true with them.
  void treat_as_opaque(const Formula& formula);

  /// A closed formula that is to be asserted, or for a false `sign` denied.
  std::string closed(const Formula& formula, bool sign, const std::string& owner);
  /// The body of a choice, where each function takes the choice's outer variables first.
  std::string body(const Choice& choice, const Functions& functions) {
    return within(choice, *choice.formula->parts[0], functions, {});
  }
  /// A formula that stands where that body does, and may mention further variables.
  std::string within(const Choice& choice, const Formula& formula, const Functions& functions,
                     const std::vector<Variable>& extras);
  /// The body of an inductive relation, with another function for its use of itself.
  std::string unfolded(const Relation& relation, const std::string& recursion);
  /// A hint's value, where each function is applied to the hint's own arguments alone.
  std::string hinted(const Hint& hint, const Functions& functions);

  /// A name that is not yet in use.
  std::string fresh(std::string name);
  /// Adds a command after the definitions so far.
  void emit(const std::string& command) { definitions_ += command + '\n'; }

  const std::string& definitions() const { return definitions_; }
  const std::deque<Choice>& choices() const { return choices_; }
  const std::vector<Principle>& principles() const { return principles_; }
  bool has_inductive() const { return has_inductive_; }
  const std::vector<Closure>& closures() const { return closures_; }

 private:
  struct Place {
    std::string owner;
    std::vector<Variable> scope;
    bool in_prefix = false;
    const Functions* functions = nullptr;
    std::vector<Variable> outer;  ///< of the choice that `functions` belong to
    std::string recursion;
  };

  void mark(const Formula& formula, bool in_prefix, bool sign);
  std::string write(const Formula& formula, const Place& place);
  std::string write(const Term& term, const Place& place) const;
  std::string time(const Term& term, const Place& place) const;
  std::vector<std::string> arguments(const Formula& formula, const Place& place) const;
  std::string junction(const Formula& formula, const Place& place);
  std::string quantified(const Formula& formula, Place place);
  std::string extreme(const Formula& formula, const Place& place);
  std::string primitive(const Formula& formula, const Place& place) const;
  std::string comparison(const Formula& formula, const Place& place) const;
  const Choice& choice(const Formula& formula, const Place& place);
  std::string call(const Formula& formula, const Place& place);
  std::string declare(const std::string& name, const std::vector<Variable>& parameters);
  std::string define(const Relation& relation, const Place& inner);
  std::string define(const ClassDefinition& definition, bool in_prefix);
  std::string member(const Formula& formula, const Place& place);

  Conventions conventions_;
  Range range_;
  std::string definitions_;
  std::set<std::string> names_;
  std::set<const void*> opaque_;
  std::map<std::tuple<const void*, bool, Functions>, std::string> defined_;
  std::set<std::tuple<const Formula*, bool, bool>> marked_;
  std::deque<Choice> choices_;
  std::vector<Principle> principles_;
  std::vector<Closure> closures_;
  bool has_inductive_ = false;
  bool in_hypothesis_ = false;
};

}  // namespace serigraph::encodings
