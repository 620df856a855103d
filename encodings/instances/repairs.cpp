// Why a candidate is no model. Z3's model makes each assertion true, but only because it has
// guessed the predicates that stand for quantifiers. So a walk from a false assertion, along the
// parts that Z3 relies on, ends at a wrong guess:
//
// - "nothing meets the condition", though some members do. They give instances.
// - "something does", though no member does. The structure needs a Skolem term.
//
// Skolem terms are admitted the shallowest first, and new ones are made only when no instance is
// violated. So the structure stays small, and no branch of the proof is starved.

#include <algorithm>

#include "encodings/instances/instance_search.hpp"

namespace serigraph::encodings {
namespace {

class Walk {
 public:
  Walk(Candidate& candidate, const Theory& theory, const std::set<Instance>& known)
      : candidate_(candidate), theory_(theory), known_(known) {}

  std::set<Instance> run(const std::vector<InstanceSearch::Root>& roots, std::size_t most_steps) {
    while (candidate_.steps() < most_steps) {
      wishes_.clear();
      visited_.clear();
      for (const InstanceSearch::Root& root : roots) {
        root_ = &root;
        follow(theory_.assertions[root.assertion].formula, {}, true);
      }
      for (std::size_t i = 0; i < farthest_.size(); ++i) keep_farthest(farthest_[i]);  // it grows
      if (wishes_.empty() || !grant_wishes()) break;
    }
    return found_;
  }

 private:
  using Values = Candidate::Values;
  using Kind = Expr::Kind;
  static constexpr auto assigned = Candidate::Quantifiers::assigned;

  /// For an example of an `exists`.
  struct Wish {  // NOLINT(bugprone-exception-escape): moving a small_vector allocates nothing
    std::size_t symbol;
    const Theory::Example* example;
    Values arguments;
    std::size_t urgency;  ///< the least is granted first
    const InstanceSearch::Root* root;
  };

  /// Z3's model gives the formula the wanted value.
  void follow(const Expr& formula, const Values& scope, bool wanted) {
    if (candidate_.holds(formula, scope) == wanted) return;
    if (formula.kind == Kind::negation) return follow(formula.parts[0], scope, !wanted);
    if (formula.kind != Kind::all_of && formula.kind != Kind::any_of)
      return follow_atom(formula, scope);
    const bool needs_all = (formula.kind == Kind::all_of) == wanted;
    for (const Expr& part : formula.parts) {
      if (!needs_all && (candidate_.value(part, scope, assigned) == 1) != wanted) continue;
      follow(part, scope, wanted);
      if (!needs_all) return;
    }
  }

  /// Follows each part whose two values differ, be it a formula or a term.
  void follow_atom(const Expr& expr, const Values& scope) {
    for (const Expr& part : expr.parts) {
      const Candidate::Value guess = candidate_.value(part, scope, assigned);
      if (guess <= 1) {
        follow(part, scope, guess == 1);
      } else if (guess != candidate_.value(part, scope, Candidate::Quantifiers::evaluated)) {
        follow_atom(part, scope);
      }
    }
    if (expr.kind != Kind::symbol) return;
    const Theory::Symbol& symbol = theory_.symbols[expr.index];
    const Values arguments = candidate_.arguments(expr, scope, assigned);
    if (symbol.kind == Theory::Symbol::Kind::exists) return follow_exists(expr.index, arguments);
    if (symbol.kind != Theory::Symbol::Kind::defined) return;
    if (symbol.sort != Theory::bool_sort) return follow_atom(symbol.body, arguments);
    follow(symbol.body, arguments, candidate_.value(symbol.body, arguments, assigned) == 1);
  }

  void follow_exists(std::size_t index, const Values& arguments) {
    if (!visited_.emplace(index, arguments).second) return;
    const Theory::Symbol& symbol = theory_.symbols[index];
    if (candidate_.apply(index, arguments) == 0) {
      constexpr std::size_t most_at_once = 8;
      std::size_t count = 0;
      candidate_.find_examples(index, arguments, [&](const Values& example) {
        if (is_known(symbol.suffices, example)) follow(symbol.body, example, false);
        return ++count < most_at_once;
      });
      return;
    }
    const Theory::Example& example = example_for(symbol, arguments);
    if (known_.contains({example.exists, candidate_.terms(arguments)})) {
      Values scope = arguments;
      for (const std::size_t function : example.functions)
        scope.push_back(candidate_.apply(function, arguments));
      if (std::all_of(scope.begin() + std::ssize(arguments), scope.end(),
                      [&](Candidate::Value value) { return candidate_.is_member(value); })) {
        note_farthest({index, &example, arguments, 0, root_});
        return follow(symbol.body, scope, true);
      }
    }
    std::size_t generation = 0;
    for (const Candidate::Value argument : arguments)
      generation = std::max(generation, candidate_.generation(argument));
    wishes_.push_back({index, &example, arguments,
                       arguments.empty() ? root_->start : generation + root_->delay, root_});
  }

  /// A chain of examples grows from its newest member, so the farthest from that one ends it.
  const Theory::Example& example_for(const Theory::Symbol& symbol, const Values& arguments) const {
    const Theory::Example* best = symbol.examples.data();
    const auto age = [&](const Theory::Example& one) {
      return candidate_.generation(arguments[one.parameter]);
    };
    for (const Theory::Example& other : std::span(symbol.examples).subspan(1)) {
      if (best == symbol.examples.data() || age(other) >= age(*best)) best = &other;
    }
    return *best;
  }

  /// If it is not, it is found.
  bool is_known(std::size_t rule, const Values& values) {
    Instance instance{rule, candidate_.terms(values)};
    if (known_.contains(instance)) return true;
    found_.insert(std::move(instance));
    return false;
  }

  void note_farthest(const Wish& wish) {
    const auto is_same = [&](const Wish& other) {
      return other.example == wish.example && other.arguments == wish.arguments;
    };
    if (wish.example->is_farthest != 0 && std::ranges::none_of(farthest_, is_same))
      farthest_.push_back(wish);
  }

  void keep_farthest(const Wish& granted) {
    const std::size_t rule = granted.example->is_farthest;
    const Expr& formula = theory_.rules[rule].formula;
    root_ = granted.root;
    for (const Candidate::Value member :
         candidate_.members(theory_.symbols[granted.symbol].bound[0].sort)) {
      Values scope = granted.arguments;
      scope.push_back(member);
      if (!candidate_.holds(formula, scope) && is_known(rule, scope)) follow(formula, scope, true);
    }
  }

  /// Returns false if Z3 must first be told of one.
  bool grant_wishes() {
    const std::size_t least = std::ranges::min(wishes_, {}, &Wish::urgency).urgency;
    const bool is_violated = !found_.empty();
    bool all_known = true;
    for (const Wish& wish : wishes_) {
      if (wish.urgency != least) continue;
      if (is_violated && !known_.contains({wish.example->exists, candidate_.terms(wish.arguments)}))
        return false;
      if (!is_known(wish.example->exists, wish.arguments)) {
        all_known = false;
        continue;
      }
      for (const std::size_t function : wish.example->functions)
        candidate_.admit(function, wish.arguments, least + 1);
      note_farthest(wish);
    }
    return all_known;
  }

  Candidate& candidate_;
  const Theory& theory_;
  const std::set<Instance>& known_;
  std::set<Instance> found_;
  std::vector<Wish> wishes_;
  std::deque<Wish> farthest_;
  std::set<std::pair<std::size_t, Values>> visited_;
  const InstanceSearch::Root* root_ = nullptr;
};

}  // namespace

std::set<Instance> repairs(Candidate& candidate, const Theory& theory,
                           const std::vector<InstanceSearch::Root>& roots,
                           const std::set<Instance>& known, std::size_t most_steps) {
  return Walk(candidate, theory, known).run(roots, most_steps);
}

}  // namespace serigraph::encodings
