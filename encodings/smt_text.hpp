#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/core/language/formula.hpp"

/// Pieces of SMT-LIB 2 text.
namespace serigraph::encodings::smt {

using namespace core;

/// `(head a b)`, or `head` alone.
std::string sexp(std::string_view head, const std::vector<std::string>& arguments);
inline std::string implies(const std::string& premise, const std::string& conclusion) {
  return sexp("=>", {premise, conclusion});
}
std::string_view sort_name(Sort sort);
std::string name(const Variable& variable);
std::vector<std::string> names(const std::vector<Variable>& variables);
/// `((?p Op) (?T Txn))`
std::string binders(const std::vector<Variable>& variables);
/// `(Op Txn)`
std::string sorts(const std::vector<Variable>& variables);
/// The body alone if there are no variables.
std::string forall(const std::vector<Variable>& variables, const std::string& body);
std::string exists(const std::vector<Variable>& variables, const std::string& body);
std::vector<Variable> joined(std::vector<Variable> first, const std::vector<Variable>& second);
/// The command, under a comment.
std::string assertion(std::string_view why, const std::string& formula);
/// A command, broken and indented to fit a page.
std::string pretty(std::string_view command);
/// Any text as comment lines.
std::string comment(std::string_view text);

}  // namespace serigraph::encodings::smt
