// Reads the SMT-LIB that this layer writes, and lifts each quantifier out as a predicate of its
// free variables. `forall` becomes a negated `exists`.

#include <fmt/format.h>

#include <algorithm>

#include "checker/core/support/errors.hpp"
#include "checker/core/support/views.hpp"
#include "encodings/instances/theory.hpp"

namespace serigraph::encodings {
namespace {

class TheoryReader {
 public:
  TheoryReader(Theory& theory, std::string_view text) : theory_(theory), rest_(text) {}

  std::vector<std::size_t> run() {
    std::vector<std::size_t> added;
    for (skip(); !rest_.empty(); skip()) {
      const std::string comment = std::exchange(comment_, {});
      const List command = list();
      const std::string_view verb = command[0].word;
      if (verb == "declare-sort") theory_.sorts.emplace_back(command[1].word);
      if (verb == "declare-fun" || verb == "define-fun") add_function(command);
      if (verb != "assert") continue;
      owner_ = "$step";
      added.push_back(theory_.assertions.size());
      theory_.assertions.push_back({comment, expr(command[1], {})});
    }
    return added;
  }

 private:
  using Kind = Expr::Kind;
  using Scope = std::vector<Theory::Parameter>;

  struct List {
    std::string_view word;
    std::vector<List> items;
    const List& operator[](std::size_t index) const { return items.at(index); }
  };

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip() {
    for (take(rest_.find_first_not_of(" \n")); rest_.starts_with(';');
         take(rest_.find_first_not_of(" \n"))) {
      comment_ += (comment_.empty() ? "" : " ");
      comment_ += core::trim(take(rest_.find('\n')).substr(1));
    }
  }

  List list() {
    if (!rest_.starts_with('(')) return {take(rest_.find_first_of(" \n()"))};
    List result;
    for (take(1), skip(); !rest_.empty() && !rest_.starts_with(')'); skip())
      result.items.push_back(list());
    take(1);
    return result;
  }

  std::size_t sort(const List& name) const {
    return static_cast<std::size_t>(std::ranges::find(theory_.sorts, name.word) -
                                    theory_.sorts.begin());
  }

  Scope parameters(const List& binders) const {
    Scope result;
    for (const List& one : binders.items) {
      if (one.items.empty()) {
        result.push_back({"", sort(one)});
      } else {
        result.push_back({std::string(one[0].word), sort(one[1])});
      }
    }
    return result;
  }

  void add_function(const List& command) {
    Theory::Symbol symbol{Theory::Symbol::Kind::declared, std::string(command[1].word),
                          parameters(command[2]), sort(command[3])};
    if (command[0].word == "define-fun") {
      owner_ = symbol.name;
      symbol.kind = Theory::Symbol::Kind::defined;
      symbol.body = expr(command[4], symbol.parameters);
    }
    theory_.by_name[symbol.name] = theory_.symbols.size();
    theory_.symbols.push_back(std::move(symbol));
  }

  Expr expr(const List& text, const Scope& scope) {
    const std::string_view head = text.items.empty() ? text.word : text[0].word;
    if (head == "forall" || head == "exists") return quantified(text, scope);
    for (std::size_t place = scope.size(); place-- > 0;) {
      if (scope[place].name == head) return variable_at(place);
    }
    if (head.ends_with(".0") && core::is_digit(head[0]))
      return {Kind::number, core::parse_number(head.substr(0, head.size() - 2)).value()};
    std::vector<Expr> parts;
    for (std::size_t i = 1; i < text.items.size(); ++i) parts.push_back(expr(text[i], scope));
    return applied(head, std::move(parts));
  }

  Expr applied(std::string_view head, std::vector<Expr> parts) const {
    static const std::map<std::string_view, Kind> signs{
        {"and", Kind::all_of},   {"true", Kind::all_of}, {"or", Kind::any_of},
        {"false", Kind::any_of}, {"=", Kind::equal},     {"<", Kind::less},
        {"<=", Kind::at_most},   {"ite", Kind::choose}};
    if (head == "not") return negated(std::move(parts[0]));
    if (head == ">=") return {Kind::at_most, 0, {parts[1], parts[0]}};
    if (head == "=>") {
      for (std::size_t i = 0; i + 1 < parts.size(); ++i) parts[i] = negated(std::move(parts[i]));
      return {Kind::any_of, 0, std::move(parts)};
    }
    if (const auto sign = signs.find(head); sign != signs.end())
      return {sign->second, 0, std::move(parts)};
    const auto symbol = theory_.by_name.find(head);
    if (symbol == theory_.by_name.end())
      throw core::InternalError(fmt::format("a proof obligation uses {} undeclared", head));
    return {Kind::symbol, symbol->second, std::move(parts)};
  }

  Expr quantified(const List& text, const Scope& scope) {
    const bool universal = text[0].word == "forall";
    Theory::Symbol symbol{.kind = Theory::Symbol::Kind::exists, .bound = parameters(text[1])};
    Scope inner = scope;
    core::append(inner, symbol.bound);
    const Expr condition = universal ? negated(expr(text[2], inner)) : expr(text[2], inner);

    Expr call{Kind::symbol};
    std::vector<Expr> renumbered(inner.size());
    for (const std::size_t place : variables_of(condition)) {
      if (place >= scope.size()) break;
      renumbered[place] = variable_at(symbol.parameters.size());
      symbol.parameters.push_back(scope[place]);
      call.parts.push_back(variable_at(place));
    }
    for (std::size_t i = 0; i < symbol.bound.size(); ++i)
      renumbered[scope.size() + i] = variable_at(symbol.parameters.size() + i);
    symbol.body = substituted(condition, renumbered);
    call.index = add_exists(std::move(symbol));
    return universal ? negated(call) : call;
  }

  /// Quantifiers that differ only in the names of variables are one predicate.
  std::size_t add_exists(Theory::Symbol symbol) {
    Scope plain = symbol.parameters;
    core::append(plain, symbol.bound);
    std::string key = std::to_string(symbol.bound.size());
    for (std::size_t i = 0; i < plain.size(); ++i)
      key += plain[i].name = fmt::format("?{}.{}", i, plain[i].sort);
    const auto [entry, added] = theory_.by_condition.try_emplace(
        key + written(symbol.body, plain, theory_), theory_.symbols.size());
    if (added) {
      symbol.name = fmt::format("{}!{}", owner_, theory_.by_condition.size());
      theory_.symbols.push_back(std::move(symbol));
      skolemise(theory_, owner_.substr(1, owner_.find('.') - 1));
    }
    return entry->second;
  }

  Theory& theory_;
  std::string_view rest_;
  std::string comment_;
  std::string owner_;
};

}  // namespace

std::vector<std::size_t> Theory::read(std::string_view commands) {
  return TheoryReader(*this, commands).run();
}

}  // namespace serigraph::encodings
