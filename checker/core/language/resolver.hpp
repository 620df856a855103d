#pragma once

#include <vector>

#include "checker/core/language/formula.hpp"
#include "checker/core/language/syntax.hpp"
#include "checker/core/language/vocabulary.hpp"

namespace serigraph::core {

/// Turns the syntax of one definition into formulas: looks up names and checks sorts. Every fault
/// is a located InputError.
class Resolver {
 public:
  explicit Resolver(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  /// A formula or class expression that leaves no time or order unchosen.
  FormulaPtr closed_formula(const Syntax& syntax);
  ClassExpr class_expression(const Syntax& syntax);
  RelationPtr relation(const Syntax& statement);

  /// Brings the variables into scope.
  std::vector<Variable> bind(const Syntax& binders);
  FormulaPtr formula(const Syntax& syntax);
  Term time(const Syntax& syntax);

 private:
  FormulaPtr build(const Syntax& syntax);
  std::vector<FormulaPtr> formulas(const Syntax& parent);
  FormulaPtr named_class(const Source& name);
  std::optional<Syntax> as_difference(const Syntax& factor) const;
  FormulaPtr quantified(const Syntax& syntax);
  FormulaPtr chosen(const Syntax& syntax);
  FormulaPtr acyclic(const Syntax& syntax);
  FormulaPtr extreme(const Syntax& syntax);
  FormulaPtr until(const Syntax& syntax);
  FormulaPtr comparison(const Syntax& left, const Syntax& comparator, const Syntax& right);
  FormulaPtr atom(const Syntax& syntax);
  static FormulaPtr ordered(const UnknownPtr& times, Term first, Term second);
  Term term(const Syntax& syntax);
  Term term_of(Sort sort, const Syntax& syntax);
  std::vector<Term> arguments(const Syntax& call, const std::vector<Sort>& sorts);
  Variable declare(const Syntax& name, Sort sort);

  const Vocabulary& vocabulary_;
  std::vector<Variable> scope_;
  const Relation* defining_ = nullptr;
  std::vector<std::string> notes_;
};

/// op, txn, item or node.
Sort resolve_sort(const Syntax& word);
Range resolve_range(const Syntax& ranging);
Setting resolve_setting(const Syntax& key, const Syntax& value);
/// Parses and resolves a class expression that stands alone, such as a flag's value.
ClassExpr read_class_expression(const Source& source, const Vocabulary& vocabulary);

/// The same, of a caller's bytes. `origin` names them in an error.
inline ClassExpr read_class(const std::string& origin, std::string_view text,
                            const Vocabulary& vocabulary) {
  return read_class_expression(Source::from_bytes(origin, std::string(text)), vocabulary);
}
/// Class expressions, each of which may be a list with commas.
std::vector<ClassExpr> read_classes(const std::vector<std::string>& texts,
                                    const std::string& origin, const Vocabulary& vocabulary);

}  // namespace serigraph::core
