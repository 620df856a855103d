#pragma once

#include <boost/container/small_vector.hpp>
#include <functional>
#include <unordered_map>

#include "encodings/instances/grounding.hpp"

namespace serigraph::encodings {

/// A finite structure that might be a model of a theory: some of the elements of a model that Z3
/// found for finitely many instances.
class Candidate {
 public:
  /// 0 and 1 are false and true, and the others are elements.
  using Value = std::uint32_t;
  using Values = boost::container::small_vector<Value, 8>;

  enum class Quantifiers : std::uint8_t {
    evaluated,  ///< over the members of the structure
    assigned,   ///< as Z3's model has their predicates
  };

  /// With no members but the values of the constants among `functions`. It stays closed under
  /// the others.
  Candidate(Grounding& grounding, const z3::model& model, std::vector<std::size_t> functions);

  Value value(const Expr& expr, const Values& scope, Quantifiers quantifiers);
  bool holds(const Expr& formula, const Values& scope) {
    return value(formula, scope, Quantifiers::evaluated) == 1;
  }
  Values arguments(const Expr& call, const Values& scope, Quantifiers quantifiers);
  /// Of a symbol that has no definition.
  Value apply(std::size_t symbol, const Values& arguments);
  /// Visits the parameters and the members that meet the condition of an `exists`, until the
  /// visitor returns false. Returns whether it did.
  bool find_examples(std::size_t symbol, Values scope,
                     const std::function<bool(const Values&)>& visit);

  bool is_member(Value value) const { return elements_[value].is_member; }
  /// Makes the value of the function a member, named by that term.
  void admit(std::size_t symbol, const Values& arguments, std::size_t generation);
  const std::vector<Value>& members(std::size_t sort) const { return members_[sort]; }
  std::vector<std::size_t> terms(const Values& values) const;
  std::size_t generation(Value value) const { return elements_[value].generation; }
  /// A count of the work done.
  std::size_t steps() const { return steps_; }

 private:
  struct Element {
    std::size_t term = 0;
    double number = 0;
    bool is_member = false;
    std::size_t generation = 0;
  };
  struct Hash {
    std::size_t operator()(const Values& values) const;
  };
  using Memo = std::unordered_map<Values, Value, Hash>;

  Value element(const Expr& head, const Values& arguments, std::size_t sort);
  Value call(const Expr& expr, const Values& scope, Quantifiers quantifiers);
  bool extend(std::size_t symbol, Values& scope, const std::function<bool(const Values&)>& visit);

  Grounding& grounding_;
  const Theory& theory_;
  z3::model model_;
  std::vector<std::size_t> functions_;
  std::vector<Element> elements_;
  std::vector<std::vector<Value>> members_;
  std::unordered_map<unsigned, std::pair<z3::expr, Value>>
      by_id_;  ///< the expression keeps its id in use
  Memo applications_;
  Memo evaluated_;  ///< for the present members
  std::size_t steps_ = 0;
};

}  // namespace serigraph::encodings
