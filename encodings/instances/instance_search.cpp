// Model-based instantiation (Ge and de Moura 2009), in rounds. Z3 finds a model of the instances so
// far, which have no quantifiers. Where that is no model of the assertions, `repairs` finds
// instances that rule it out. Unlike Z3's own search, this one names the instances that it used, so
// that another solver can be told them, and it sees at once when a finite model ends all hope.

#include "encodings/instances/instance_search.hpp"

#include "encodings/z3_support.hpp"

namespace serigraph::encodings {
namespace {

constexpr unsigned effort_per_round = 2'000'000;  // in units of Z3's `rlimit`

z3::solver ground_solver(z3::context& context) {
  z3::solver solver(context, z3::solver::simple());
  solver.set("rlimit", effort_per_round);
  leave_signals_alone(solver);
  return solver;
}

/// Adds the declared functions that give members: those of at most one argument whose value is an
/// operation, a transaction or an item, and the history's own times.
void add_member_functions(const Expr& expr, const Theory& theory, std::set<std::size_t>& seen,
                          std::vector<std::size_t>& functions) {
  for (const Expr& part : expr.parts) add_member_functions(part, theory, seen, functions);
  if (expr.kind != Expr::Kind::symbol || !seen.insert(expr.index).second) return;
  const Theory::Symbol& symbol = theory.symbols[expr.index];
  if (symbol.kind == Theory::Symbol::Kind::defined || symbol.kind == Theory::Symbol::Kind::exists) {
    add_member_functions(symbol.body, theory, seen, functions);
  } else if (symbol.sort > Theory::real_sort || symbol.name == "at" || symbol.name == "end") {
    functions.push_back(expr.index);
  }
}

}  // namespace

InstanceSearch::InstanceSearch(Grounding& grounding, std::vector<Root> roots,
                               const std::vector<Instance>& seeds, const Deadline& deadline)
    : grounding_(grounding),
      roots_(std::move(roots)),
      deadline_(deadline),
      solver_(ground_solver(grounding.context())) {
  std::set<std::size_t> seen;
  for (const Root& root : roots_) {
    const Expr& formula = grounding.theory().assertions[root.assertion].formula;
    solver_.add(grounding.formula(formula));
    add_member_functions(formula, grounding.theory(), seen, functions_);
  }
  for (const Instance& seed : seeds) add(seed);
}

void InstanceSearch::add(const Instance& instance) {
  if (instances_.insert(instance).second) solver_.add(grounding_.formula(instance));
}

InstanceSearch::Outcome InstanceSearch::run(std::size_t most_steps) {
  constexpr std::size_t cost_per_instance = 100;  // of a round in Z3
  while (steps_ < most_steps) {
    steps_ += cost_per_instance * (instances_.size() + 100);
    const z3::check_result answer =
        check_until(deadline_, solver_, z3::expr_vector(grounding_.context()));
    if (answer == z3::unsat) return Outcome::refuted;
    if (answer == z3::unknown) break;
    candidate_ = std::make_unique<Candidate>(grounding_, solver_.get_model(), functions_);
    const std::set<Instance> found =
        repairs(*candidate_, grounding_.theory(), roots_, instances_, most_steps);
    steps_ += candidate_->steps();
    if (found.empty() && candidate_->steps() < most_steps) return Outcome::satisfied;
    for (const Instance& instance : found) add(instance);
  }
  steps_ = std::max(steps_, most_steps);
  return Outcome::open;
}

bool InstanceSearch::seems_true(std::size_t assertion) {
  return !candidate_ || candidate_->holds(grounding_.theory().assertions[assertion].formula, {});
}

Refutation InstanceSearch::refutation() {
  Refutation whole{{}, {instances_.begin(), instances_.end()}};
  for (const Root& root : roots_) whole.assertions.push_back(root.assertion);
  z3::context& context = grounding_.context();
  constexpr int most_passes = 3;
  for (int pass = 0; pass < most_passes; ++pass) {
    z3::solver solver = ground_solver(context);
    solver.set("rlimit", 10 * effort_per_round);
    z3::expr_vector switches(context);
    const auto add_switched = [&](const z3::expr& formula) {
      switches.push_back(context.constant(context.int_symbol(static_cast<int>(switches.size())),
                                          context.bool_sort()));
      solver.add(z3::implies(switches.back(), formula));
    };
    for (const std::size_t assertion : whole.assertions)
      add_switched(grounding_.formula(grounding_.theory().assertions[assertion].formula));
    for (const Instance& instance : whole.instances) add_switched(grounding_.formula(instance));
    if (check_until(deadline_, solver, switches) != z3::unsat) break;
    std::set<std::size_t> used;
    for (const z3::expr& one : solver.unsat_core())
      used.insert(static_cast<std::size_t>(one.decl().name().to_int()));
    Refutation core;
    for (const std::size_t index : used) {
      if (index < whole.assertions.size()) {
        core.assertions.push_back(whole.assertions[index]);
      } else {
        core.instances.push_back(whole.instances[index - whole.assertions.size()]);
      }
    }
    whole = std::move(core);
  }
  return whole;
}

}  // namespace serigraph::encodings
