#pragma once

#include <z3++.h>

#include <compare>
#include <map>
#include <optional>
#include <vector>

#include "encodings/instances/theory.hpp"

namespace serigraph::encodings {

/// A rule of a theory, with ground terms for its variables.
struct Instance {
  std::size_t rule;
  std::vector<std::size_t> terms;  ///< of a Grounding

  auto operator<=>(const Instance&) const = default;
};

/// The ground terms of a theory, and its formulas about them as Z3 takes them.
class Grounding {
 public:
  struct Term {
    Expr head;  ///< a symbol or a number, without its parts
    std::vector<std::size_t> arguments;
    z3::expr expr;
  };

  explicit Grounding(const Theory& theory) : theory_(theory) {}

  const Theory& theory() const { return theory_; }
  z3::context& context() { return context_; }

  std::size_t term(const Expr& head, const std::vector<std::size_t>& arguments);
  const Term& operator[](std::size_t term) const { return terms_[term]; }
  z3::expr formula(const Instance& instance);
  z3::expr formula(const Expr& closed) { return ground(closed, z3::expr_vector(context_)); }
  const z3::func_decl& declaration(std::size_t symbol);
  /// The conjuncts of the condition of an `exists`, by how many bound variables each needs.
  const std::vector<std::vector<Expr>>& stages(std::size_t symbol);

 private:
  z3::sort sort(std::size_t index);
  z3::expr ground(const Expr& expr, const z3::expr_vector& values);

  const Theory& theory_;
  z3::context context_;
  std::deque<Term> terms_;
  std::map<std::vector<std::size_t>, std::size_t> by_parts_;
  std::map<std::size_t, z3::func_decl> declarations_;
  std::map<std::size_t, std::vector<std::vector<Expr>>> stages_;
};

}  // namespace serigraph::encodings
