// The rules of a predicate Q(y) that stands for "some x meets the condition C(y, x)".
//
//   C(y, x) => Q(y)        Q(y) => C(y, f(y))
//
// Where C compares x with one of the y, as in "a write later than w", examples could follow each
// other for ever. But a history is finite, so some example is the farthest in that direction, and a
// second Skolem function g names it: C(y, x) => at(x) <= at(g(y)). That is true of any measure, so
// a poor choice of one can only fail to help.

#include <fmt/format.h>

#include <algorithm>
#include <range/v3/view/reverse.hpp>

#include "checker/core/support/generic.hpp"
#include "encodings/instances/theory.hpp"

namespace serigraph::encodings {
namespace {

class Skolemiser {
 public:
  explicit Skolemiser(Theory& theory)
      : theory_(theory), predicate_(theory.symbols.size() - 1), symbol_(theory.symbols.back()) {
    for (std::size_t place = 0; place < symbol_.parameters.size(); ++place)
      parameters_.push_back(variable_at(place));
    variables_ = symbol_.parameters;
    core::append(variables_, symbol_.bound);
    // One name may be bound within its own scope.
    for (auto one = variables_.begin(); one != variables_.end(); ++one) {
      while (std::ranges::count(variables_.begin(), one, one->name, &Theory::Parameter::name) > 0)
        one->name += '.';
    }
  }

  void run(const std::string& owner) {
    symbol_.suffices = add({variables_, implication(symbol_.body, call(predicate_))});
    symbol_.examples = {example("")};
    if (symbol_.bound.size() != 1 || symbol_.bound[0].sort == Theory::real_sort) return;
    for (std::size_t parameter = 0; parameter < parameters_.size(); ++parameter) {
      std::vector<Measure> measures;
      add_measures(symbol_.body, true, parameter, measures);
      if (!measures.empty()) add_farthest(parameter, measures, owner);
    }
  }

 private:
  using Kind = Expr::Kind;

  struct Measure {
    Expr term;  ///< of the bound variable
    bool is_greatest;
  };

  Expr call(std::size_t symbol) const { return {Kind::symbol, symbol, parameters_}; }

  /// With the value in place of the one bound variable.
  Expr at(const Expr& expr, Expr value) const {
    std::vector<Expr> values = parameters_;
    values.push_back(std::move(value));
    return substituted(expr, values);
  }

  std::size_t add(Theory::Rule rule) {
    theory_.rules.push_back(std::move(rule));
    return theory_.rules.size() - 1;
  }

  Theory::Example example(const std::string& suffix) {
    Theory::Example result;
    std::vector<Expr> values = parameters_;
    for (std::size_t place = parameters_.size(); place < variables_.size(); ++place) {
      result.functions.push_back(theory_.symbols.size());
      values.push_back(call(theory_.symbols.size()));
      theory_.symbols.push_back({Theory::Symbol::Kind::skolem,
                                 symbol_.name + suffix + variables_[place].name, symbol_.parameters,
                                 variables_[place].sort});
    }
    result.exists = add({{variables_.begin(), variables_.begin() + std::ssize(parameters_)},
                         implication(call(predicate_), substituted(symbol_.body, values))});
    return result;
  }

  /// From the comparisons of the bound variable with the parameter, by one function on both sides.
  void add_measures(const Expr& expr, bool sign, std::size_t parameter,
                    std::vector<Measure>& measures) const {
    if (expr.kind == Kind::all_of || expr.kind == Kind::any_of || expr.kind == Kind::negation) {
      for (const Expr& part : expr.parts)
        add_measures(part, sign != (expr.kind == Kind::negation), parameter, measures);
    } else if (expr.kind == Kind::symbol) {
      const Theory::Symbol& used = theory_.symbols[expr.index];
      if (used.kind == Theory::Symbol::Kind::defined)
        add_measures(substituted(used.body, expr.parts), sign, parameter, measures);
      if (used.name == "above" && sign) {
        const std::size_t depth = theory_.by_name.at("depth");
        add_measures(
            {Kind::less,
             0,
             {{Kind::symbol, depth, {expr.parts[0]}}, {Kind::symbol, depth, {expr.parts[1]}}}},
            sign, parameter, measures);
      }
    } else if (expr.kind == Kind::less || expr.kind == Kind::at_most) {
      for (const std::size_t side : {0U, 1U}) {
        const Expr& own = expr.parts[side];
        const Expr& other = expr.parts[1 - side];
        if (own != other && at(own, variable_at(parameter)) == other &&
            !core::contains(measures, own, &Measure::term))
          measures.push_back({own, (side == 1) == sign});
      }
    }
  }

  void add_farthest(std::size_t parameter, const std::vector<Measure>& measures,
                    const std::string& owner) {
    Theory::Example farthest = example(fmt::format(".from{}", parameter + 1));
    Expr is_no_farther{Kind::all_of};
    for (const auto& [term, is_greatest] : measures | ranges::views::reverse) {
      std::vector<Expr> pair{term, at(term, call(farthest.functions[0]))};
      if (!is_greatest) std::swap(pair[0], pair[1]);
      const Expr at_most{Kind::at_most, 0, pair};
      is_no_farther =
          is_no_farther.parts.empty()
              ? at_most
              : Expr{Kind::all_of,
                     0,
                     {at_most, {Kind::any_of, 0, {{Kind::less, 0, pair}, is_no_farther}}}};
    }
    farthest.parameter = parameter;
    farthest.is_farthest =
        add({variables_, implication(symbol_.body, is_no_farther),
             fmt::format("histories are finite, so one of the {}s that {} speaks of is the {}",
                         noun(), owner == "step" ? "the claim" : owner,
                         farthest_word(measures[0].is_greatest))});
    symbol_.examples.push_back(std::move(farthest));
  }

  std::string_view farthest_word(bool is_greatest) const {
    if (noun() == "node") return is_greatest ? "lowest" : "highest";
    return is_greatest ? "latest" : "earliest";
  }

  std::string_view noun() const {
    const std::string& sort = theory_.sorts[symbol_.bound[0].sort];
    return sort == "Op"     ? "operation"
           : sort == "Txn"  ? "transaction"
           : sort == "Node" ? "node"
                            : "item";
  }

  Theory& theory_;
  std::size_t predicate_;
  Theory::Symbol& symbol_;
  std::vector<Expr> parameters_;
  std::vector<Theory::Parameter> variables_;
};

}  // namespace

void skolemise(Theory& theory, const std::string& owner) { Skolemiser(theory).run(owner); }

}  // namespace serigraph::encodings
