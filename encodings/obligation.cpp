// A proof obligation: axioms, definitions, the left side, and the denial of the right.
//
// "Some times exist such that B" is a predicate C. Where C is assumed, fresh functions name such
// times: C implies B of them. Where C must be shown, any particular functions will do: B of them
// implies C. Both statements are true of every history, whatever witnesses are picked, so a wrong
// guess can only fail to prove.

#include "encodings/obligation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/core/language/spec.hpp"
#include "checker/core/notation/spelling.hpp"
#include "checker/core/support/text.hpp"
#include "encodings/smt_text.hpp"

namespace serigraph::encodings {

std::string_view axioms_text();  // generated from specs/axioms.claims

namespace {

using smt::assertion;
using smt::sexp;

constexpr std::string_view histories = R"((set-logic UFLRA)

; A complete history. An Op is a read or a write; times are reals.
(declare-sort Op 0)
(declare-sort Txn 0)
(declare-sort Item 0)
(declare-fun at (Op) Real)
(declare-fun txn (Op) Txn)
(declare-fun item (Op) Item)
(declare-fun write (Op) Bool)
(declare-fun start (Txn) Real)
(declare-fun end (Txn) Real)
(declare-fun commits (Txn) Bool)
)";

constexpr std::string_view prefixes = R"(
; In the prefix up to a time, a transaction that ends later never ends.
(declare-fun never () Real)
(assert (forall ((?T Txn)) (< (end ?T) never)))
(define-fun end_by ((?T Txn) (?time Real)) Real (ite (<= (end ?T) ?time) (end ?T) never))
(define-fun touched_by ((?x Item) (?time Real)) Bool
  (exists ((?p Op)) (and (= (item ?p) ?x) (<= (at ?p) ?time))))
)";

constexpr std::string_view item_numbers = R"(
; Items can be numbered, which breaks ties in an order of items.
(declare-fun item_number (Item) Real)
(assert (forall ((?x Item) (?y Item)) (=> (= (item_number ?x) (item_number ?y)) (= ?x ?y))))
)";

constexpr std::string_view hierarchy = R"(
; The nodes of the hierarchy of items. They too can be numbered, and each has a depth.
(declare-sort Node 0)
(declare-fun Node.of (Op) Node)
(declare-fun above (Node Node) Bool)
(declare-fun node_number (Node) Real)
(declare-fun depth (Node) Real)
(assert (forall ((?m Node) (?n Node)) (=> (= (node_number ?m) (node_number ?n)) (= ?m ?n))))
(assert (forall ((?m Node) (?n Node)) (=> (above ?m ?n) (< (depth ?m) (depth ?n)))))
)";

const std::vector<ClaimPtr>& axiom_claims() {
  static const Spec spec = read_spec({"specs/axioms.claims", std::string(axioms_text())});
  return spec.claims;
}

std::string with_article(const std::string& noun) {
  return (std::string_view("aeiou").find(noun[0]) == std::string_view::npos ? "a " : "an ") + noun;
}

std::vector<Variable> parameters_of(const SmtTranslator::Choice& choice, const Unknown& unknown) {
  std::vector<Variable> parameters = choice.outer;
  append(parameters, witness_parameters(unknown));
  return parameters;
}

/// A given function that serves as it is keeps its name, so that the goal shares definitions with
/// the hypothesis, and a solver need not find out that two copies are equal.
std::string function_for(const Witness& witness, const SmtTranslator::Choice& choice,
                         const Unknown& unknown, SmtTranslator& translator) {
  const std::vector<Variable> parameters = parameters_of(choice, unknown);
  std::string function = witness.value.substr(1, witness.value.find(' ') - 1);
  if (function.starts_with('$') && witness.value == sexp(function, smt::names(parameters)))
    return function;
  function = translator.fresh("witness." + unknown.name);
  translator.emit(
      smt::pretty(sexp("define-fun", {function, smt::binders(parameters), "Real", witness.value})));
  return function;
}

std::string in_words(const Unknown& unknown, const Witness& witness) {
  if (unknown.kind == Unknown::Kind::times) {
    if (witness.singular == "the " + unknown.description)
      return fmt::format("each {} as given", unknown.description);
    return fmt::format("each {} at {}", unknown.description, witness.singular);
  }
  if (witness.plural.empty()) return "that order serves as the " + unknown.description;
  return fmt::format("the order of {} is {}", witness.plural, with_article(unknown.description));
}

/// Adds the ways to extend `picks` whose further indices add up to `sum`.
void add_picks(const std::vector<Obligation::Opening>& openings, std::vector<std::size_t>& picks,
               std::size_t sum, std::size_t most, std::vector<std::vector<std::size_t>>& all) {
  if (picks.size() == openings.size()) {
    if (sum == 0) all.push_back(picks);
    return;
  }
  const std::size_t choices = openings[picks.size()].witnesses.size();
  for (std::size_t pick = 0; pick <= sum && pick < choices && all.size() < most; ++pick) {
    picks.push_back(pick);
    add_picks(openings, picks, sum - pick, most, all);
    picks.pop_back();
  }
}

}  // namespace

std::vector<std::vector<std::size_t>> likeliest_picks(
    const std::vector<Obligation::Opening>& openings, std::size_t most) {
  constexpr std::size_t greatest_sum = 12;
  std::vector<std::vector<std::size_t>> all;
  std::vector<std::size_t> picks;
  for (std::size_t sum = 0; sum <= greatest_sum && all.size() < most; ++sum)
    add_picks(openings, picks, sum, most, all);
  return all;
}

std::string owner_of(const SmtTranslator::Choice& choice) {
  return choice.in_prefix ? choice.owner + " of a prefix" : choice.owner;
}

std::string wanted_by(const SmtTranslator::Choice& choice) {
  std::vector<std::string> nouns;
  for (const UnknownPtr& unknown : choice.formula->unknowns)
    nouns.push_back(unknown->kind == Unknown::Kind::times ? unknown->description + 's'
                                                          : with_article(unknown->description));
  return listing(nouns);
}

std::string citation_of(const Lemma& lemma) { return "Proved separately: " + lemma.name; }

InternalError contradictory_hypotheses(const Goal& goal) {
  return InternalError(
      fmt::format("the hypotheses for {} contradict each other, though a history meets them",
                  goal.inclusion.text()));
}

Exhibit exhibit(SmtTranslator& translator, const SmtTranslator::Choice& choice,
                const std::vector<Witness>& witnesses) {
  Exhibit result;
  std::vector<std::string> taken;
  std::vector<std::string> orders;
  for (std::size_t i = 0; i < witnesses.size(); ++i) {
    const Unknown& unknown = *choice.formula->unknowns[i];
    result.functions[&unknown] = function_for(witnesses[i], choice, unknown, translator);
    (unknown.kind == Unknown::Kind::times ? taken : orders)
        .push_back(in_words(unknown, witnesses[i]));
  }
  if (!taken.empty()) orders.push_back("put " + listing(taken));
  result.meaning = fmt::format("for {}, {}", owner_of(choice), join(orders, "; "));
  result.formula =
      smt::forall(choice.outer, sexp("=>", {translator.body(choice, result.functions),
                                            sexp(choice.predicate, smt::names(choice.outer))}));
  return result;
}

Obligation::Obligation(const Goal& goal, bool by_lemmas_alone)
    : goal_(goal), translator_(goal.conventions, goal.range) {
  const auto& [left, right] = goal.inclusion;
  for (const Lemma& lemma : goal.lemmas) {
    if (by_lemmas_alone) translator_.treat_as_opaque(*lemma.inclusion.exceptions());
  }
  for (const Lemma& lemma : goal.lemmas) {
    const FormulaPtr exceptions = lemmas_.emplace_back(lemma.inclusion.exceptions());
    assumptions_ +=
        assertion(citation_of(lemma), translator_.closed(*exceptions, false, lemma.name));
  }
  lemma_choices_ = translator_.choices().size();
  assumptions_ += assertion("Suppose a history in " + left.text,
                            translator_.closed(*left.formula, true, "the left side"));
  denial_ = assertion("that is not in " + right.text,
                      translator_.closed(*right.formula, false, "a counterexample"));

  // A body may hold further choices, so the list grows while it is walked.
  for (std::size_t choice = 0; choice < translator_.choices().size(); ++choice) {
    if (translator_.choices()[choice].assumed) assume(choice);
  }
  with_numbers_ = translator_.definitions().find("(number ") != std::string::npos ||
                  uses_numbers(*goal.inclusion.exceptions(), goal.conventions);
  for (std::size_t choice = 0; choice < translator_.choices().size(); ++choice) {
    if (translator_.choices()[choice].wanted) open(choice);
  }
  for (const ClaimPtr& axiom : axiom_claims()) {
    const Formula& formula = *std::get<Chain>(axiom->assertion).classes[1].formula;
    if (!goal.range.covers(axiom->range) ||
        (!with_numbers_ && uses_numbers(formula, goal.conventions)))
      continue;
    axioms_ += assertion("Axiom: " + axiom->label, translator_.closed(formula, true, "axiom"));
  }
}

void Obligation::assume(std::size_t index) {
  const SmtTranslator::Choice& choice = translator_.choices()[index];
  SmtTranslator::Functions& functions = assumed_[index];
  for (const UnknownPtr& unknown : choice.formula->unknowns) {
    const std::string function = functions[unknown.get()] =
        translator_.fresh(choice.owner + '.' + unknown->name);
    translator_.emit(
        sexp("declare-fun", {function, smt::sorts(parameters_of(choice, *unknown)), "Real"}));

    givens_.push_back({unknown.get(), function, choice.outer});
  }
  const std::string body = translator_.body(choice, functions);
  given_steps_.push_back(fmt::format("{} gives {}", owner_of(choice), wanted_by(choice)));
  assumptions_.insert(
      0,
      assertion(given_steps_.back(),
                smt::forall(choice.outer,
                            sexp("=>", {sexp(choice.predicate, smt::names(choice.outer)), body}))));
}

void Obligation::open(std::size_t choice) {
  const SmtTranslator::Choice& wanted = translator_.choices()[choice];
  for (const UnknownPtr& unknown : wanted.formula->unknowns) {
    Opening opening{choice, unknown.get(), witnesses(*unknown, wanted.outer)};
    if (const auto hint = hinted(*unknown))
      opening.witnesses.insert(opening.witnesses.begin(), *hint);
    openings_.push_back(std::move(opening));
  }
}

/// Nothing unless a hint fits the unknown, and the hypotheses give all that it mentions.
std::optional<Witness> Obligation::hinted(const Unknown& unknown) {
  SmtTranslator::Functions functions;
  for (const Given& given : givens_) {
    if (given.outer.empty()) functions.emplace(given.unknown, given.function);
  }
  const auto is_given = [&](const UnknownPtr& used) {
    return !used || functions.contains(used.get());
  };
  const auto is_expressible = [&](const Hint::Case& one) {
    return is_given(one.value.unknown) &&
           (!one.condition || std::ranges::all_of(one.condition->traits.free_unknowns, is_given));
  };
  for (const Hint& hint : goal_.hints) {
    if (hint.unknown != unknown.name || !std::ranges::all_of(hint.cases, is_expressible) ||
        !std::ranges::equal(unknown.parameters, hint.parameters, {}, {}, &Variable::sort))
      continue;
    const std::string value = translator_.hinted(hint, functions);
    const std::string function = translator_.fresh("hint");
    translator_.emit(
        smt::pretty(sexp("define-fun", {function, smt::binders(hint.parameters), "Real", value})));
    return Witness{sexp(function, smt::names(witness_parameters(unknown))), '`' + hint.text + '`',
                   '`' + hint.text + '`'};
  }
  return std::nullopt;
}

std::string Obligation::exhibition(SmtTranslator& translator, std::size_t choice, const Plan& plan,
                                   std::vector<std::string>& steps) const {
  std::vector<Witness> picked;
  for (std::size_t i = 0; i < openings_.size(); ++i) {
    if (openings_[i].choice != choice) continue;
    for (const auto& [meaning, commands] :
         picked.emplace_back(openings_[i].witnesses[plan.picks[i]]).facts) {
      if (!contains(steps, meaning)) steps.push_back(meaning);
      if (translator.definitions().find(commands) == std::string::npos)
        translator.emit(smt::comment(meaning) + '\n' + commands);
    }
  }
  const Exhibit shown = exhibit(translator, translator_.choices()[choice], picked);
  steps.push_back(shown.meaning);
  return assertion(shown.meaning, shown.formula);
}

std::string Obligation::premises(const Plan& plan, std::vector<std::string>& steps) const {
  SmtTranslator translator = translator_;
  steps = given_steps_;
  std::string argument;
  for (std::size_t choice = 0; choice < translator_.choices().size(); ++choice) {
    if (translator_.choices()[choice].wanted && !plan.skipped.contains(choice))
      argument += exhibition(translator, choice, plan, steps);
  }
  const bool only_assumes = !steps.empty() && argument.empty();
  if (plan.with_principles) {
    for (const auto& [meaning, formula] : translator.principles()) {
      argument += assertion(meaning, formula);
      if (!contains(steps, meaning)) steps.push_back(meaning);
    }
  }
  if (only_assumes) steps.emplace_back("the rest follows from the definitions");
  const std::string rest = fmt::format("\n; The definitions.\n{}\n{}\n{}{}",
                                       translator.definitions(), axioms_, argument, assumptions_);
  std::string script = signature();
  for (const auto& [use, commands] : extensions()) {
    if (rest.find(use) != std::string::npos || denial_.find(use) != std::string::npos)
      script += commands;
  }
  return script + rest;
}

std::string Obligation::signature() const {
  return fmt::format(
      "{}{}{}{}", histories,
      goal_.range.predicates
          ? "(declare-fun predicate_read (Op) Bool)\n(declare-fun matches (Op Op) Bool)\n"
          : "",
      goal_.range.cursors ? "(declare-fun cursor (Op) Bool)\n" : "",
      goal_.range.versions ? "(declare-fun returns (Op Op) Bool)\n" : "");
}

std::vector<std::pair<std::string_view, std::string_view>> Obligation::extensions() {
  return {{"(number ", "(declare-fun number (Txn) Real)\n"},
          {"?prefix.end", prefixes},
          {"(item_number ", item_numbers},
          {"Node", hierarchy}};
}

std::string Obligation::heading() const {
  std::string text =
      smt::comment(goal_.inclusion.text() + ", for complete histories of every size" +
                   range_clause(goal_.range) + '.') +
      '\n';
  for (const Setting& setting : departures(goal_.conventions))
    text += smt::comment("With " + setting.flag() + '.') + '\n';
  return text + "; The theorem holds if this script is unsatisfiable. Written by serigraph.\n\n";
}

std::string Obligation::hypotheses(const Plan& plan) const {
  std::vector<std::string> steps;
  return premises(plan, steps);
}

Proof Obligation::proof(const Plan& plan) const {
  Proof result{goal_.inclusion.text()};
  for (const Lemma& lemma : goal_.lemmas) {
    if (!contains(result.lemmas, lemma.name)) result.lemmas.push_back(lemma.name);
  }
  const std::string script = premises(plan, result.steps);
  result.obligation = heading() + script + denial_ + "\n(check-sat)\n";
  return result;
}

}  // namespace serigraph::encodings
