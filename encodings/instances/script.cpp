// A refutation as SMT-LIB. No instance is asserted: each rule gets a pattern over a predicate that
// nothing else mentions, and that predicate is asserted of the terms. So the solver makes the
// instances itself, and a fault in the search for them cannot make the script unsatisfiable.

#include <fmt/format.h>

#include "checker/core/support/views.hpp"
#include "encodings/instances/instance_search.hpp"
#include "encodings/smt_text.hpp"

namespace serigraph::encodings {
namespace {

class ScriptWriter {
 public:
  explicit ScriptWriter(const Grounding& grounding)
      : grounding_(grounding), theory_(grounding.theory()) {}

  std::string run(const Refutation& refutation) {
    std::string assertions;
    for (const std::size_t index : refutation.assertions) {
      const auto& [comment, formula] = theory_.assertions[index];
      assertions += '\n' + commented(comment) + asserted(text(formula, {}));
    }
    std::set<std::size_t> rules;
    std::string uses;
    for (const auto& [rule, terms] : refutation.instances) {
      rules.insert(rule);
      if (!terms.empty()) uses += asserted(smt::sexp(trigger(rule), names(terms)));
    }
    std::string rule_text;
    for (const std::size_t rule : rules) rule_text += rule_commands(rule);

    std::string script = "(set-logic UFLRA)\n\n";
    for (const std::string& sort : std::span(theory_.sorts).subspan(2))
      script += fmt::format("(declare-sort {} 0)\n", sort);
    script +=
        '\n' +
        commented(
            "A name with a ! stands for an `exists`, and one with a ? after that for its example.");
    for (const std::size_t symbol : symbols_) script += declaration(theory_.symbols[symbol]);
    return fmt::format(
        "{}\n{}{}{}\n{}{}{}\n(check-sat)\n", script,
        commented("What each `exists` means, as far as the proof needs it."), rule_text, assertions,
        commented("Where to use those rules. Nothing else mentions these predicates."), term_text_,
        uses);
  }

 private:
  using Parameters = std::vector<Theory::Parameter>;

  static std::string commented(const std::string& comment) {
    return comment.empty() ? "" : smt::comment(comment) + '\n';
  }
  static std::string asserted(const std::string& formula) {
    return smt::pretty(smt::sexp("assert", {formula})) + '\n';
  }
  static std::string trigger(std::size_t rule) { return fmt::format("use.{}", rule); }

  std::string listed(const Parameters& parameters, bool with_names) const {
    const auto one = [&](const Theory::Parameter& parameter) {
      const std::string& sort = theory_.sorts[parameter.sort];
      return with_names ? smt::sexp(parameter.name, {sort}) : sort;
    };
    return '(' + core::join(parameters | ranges::views::transform(one), " ") + ')';
  }

  void need(const Expr& expr) {
    for (const Expr& part : expr.parts) need(part);
    if (expr.kind == Expr::Kind::symbol && symbols_.insert(expr.index).second &&
        theory_.symbols[expr.index].kind == Theory::Symbol::Kind::defined)
      need(theory_.symbols[expr.index].body);
  }

  std::string text(const Expr& expr, const Parameters& scope) {
    need(expr);
    return written(expr, scope, theory_);
  }

  std::string declaration(const Theory::Symbol& symbol) const {
    const bool is_defined = symbol.kind == Theory::Symbol::Kind::defined;
    std::vector parts{symbol.name, listed(symbol.parameters, is_defined),
                      theory_.sorts[symbol.sort]};
    if (is_defined) parts.push_back(written(symbol.body, symbol.parameters, theory_));
    return smt::pretty(smt::sexp(is_defined ? "define-fun" : "declare-fun", parts)) + '\n';
  }

  std::string rule_commands(std::size_t rule) {
    const auto& [variables, formula, meaning] = theory_.rules[rule];
    if (variables.empty()) return commented(meaning) + asserted(text(formula, {}));
    const std::string pattern = smt::sexp(
        trigger(rule), core::Texts(variables | ranges::views::transform(&Theory::Parameter::name)));
    return commented(meaning) +
           smt::sexp("declare-fun", {trigger(rule), listed(variables, false), "Bool"}) + '\n' +
           asserted(smt::sexp("forall", {listed(variables, true),
                                         fmt::format("(! (=> {0} {1}) :pattern ({0}))", pattern,
                                                     text(formula, variables))}));
  }

  std::vector<std::string> names(const std::vector<std::size_t>& terms) {
    return core::Texts(terms |
                       ranges::views::transform([&](std::size_t term) { return name(term); }));
  }

  std::string name(std::size_t index) {
    if (const auto known = names_.find(index); known != names_.end()) return known->second;
    const Grounding::Term& term = grounding_[index];
    std::string head = text(term.head, {});
    if (term.arguments.empty()) return head;
    const std::string value = smt::sexp(head, names(term.arguments));
    const std::string& sort = theory_.sorts[theory_.symbols[term.head.index].sort];
    const std::string fresh = fmt::format("{}.{}", sort, names_.size() + 1);
    term_text_ += smt::sexp("define-fun", {fresh, "()", sort, value}) + '\n';
    return names_[index] = fresh;
  }

  const Grounding& grounding_;
  const Theory& theory_;
  std::set<std::size_t> symbols_;
  std::map<std::size_t, std::string> names_;
  std::string term_text_;
};

}  // namespace

std::string script_of(const Refutation& refutation, const Grounding& grounding) {
  return ScriptWriter(grounding).run(refutation);
}

}  // namespace serigraph::encodings
