#include "encodings/smt_text.hpp"

#include <fmt/format.h>

#include <array>

#include "checker/core/support/views.hpp"

namespace serigraph::encodings::smt {
namespace {

/// The elements of a bracketed list that is written with single spaces.
std::vector<std::string_view> elements_of(std::string_view list) {
  std::vector<std::string_view> elements;
  std::size_t from = 1;
  int depth = 0;
  for (std::size_t i = 1; i < list.size(); ++i) {
    if (depth == 0 && (list[i] == ' ' || i + 1 == list.size())) {
      elements.push_back(list.substr(from, i - from));
      from = i + 1;
    }
    depth += static_cast<int>(list[i] == '(') - static_cast<int>(list[i] == ')');
  }
  return elements;
}

void lay_out(std::string_view expression, std::size_t indent, std::string& text) {
  constexpr std::size_t page = 96;
  if (indent + expression.size() <= page || !expression.starts_with('(') || indent > page / 2) {
    text += expression;
    return;
  }
  const std::vector<std::string_view> elements = elements_of(expression);
  const bool binds = elements[0] == "forall" || elements[0] == "exists";
  const std::size_t on_first_line = elements[0] == "define-fun" ? 4 : binds ? 2 : 1;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (i < on_first_line) {
      text += i == 0 ? '(' : ' ';
      text += elements[i];
    } else {
      text += '\n' + std::string(indent + 2, ' ');
      lay_out(elements[i], indent + 2, text);
    }
  }
  text += ')';
}

}  // namespace

std::string sexp(std::string_view head, const std::vector<std::string>& arguments) {
  return arguments.empty() ? std::string(head) : fmt::format("({} {})", head, join(arguments, " "));
}

std::string_view sort_name(Sort sort) {
  constexpr std::array<std::string_view, 5> sorts{"Op", "Txn", "Item", "Node", "Real"};
  return sorts.at(static_cast<std::size_t>(sort));
}

std::string name(const Variable& variable) { return '?' + variable.name; }

std::vector<std::string> names(const std::vector<Variable>& variables) {
  return Texts(variables | views::transform(name));
}

std::string binders(const std::vector<Variable>& variables) {
  const auto binder = [](const Variable& one) {
    return fmt::format("({} {})", name(one), sort_name(one.sort));
  };
  return '(' + join(variables | views::transform(binder), " ") + ')';
}

std::string sorts(const std::vector<Variable>& variables) {
  return '(' +
         join(views::transform(variables, [](const Variable& one) { return sort_name(one.sort); }),
              " ") +
         ')';
}

std::string forall(const std::vector<Variable>& variables, const std::string& body) {
  return variables.empty() ? body : sexp("forall", {binders(variables), body});
}

std::string exists(const std::vector<Variable>& variables, const std::string& body) {
  return sexp("exists", {binders(variables), body});
}

std::vector<Variable> joined(std::vector<Variable> first, const std::vector<Variable>& second) {
  append(first, second);
  return first;
}

std::string assertion(std::string_view why, const std::string& formula) {
  return fmt::format("{}\n{}\n", comment(why), pretty(sexp("assert", {formula})));
}

std::string pretty(std::string_view command) {
  std::string text;
  lay_out(command, 0, text);
  return text;
}

std::string comment(std::string_view text) {
  constexpr std::size_t page = 96;
  std::string lines = ";";
  std::size_t line_start = 0;
  for (const std::string_view word : words(text)) {  // so no line break of the user's survives
    if (lines.size() - line_start + word.size() > page && lines.size() > line_start + 1) {
      line_start = lines.size() + 1;
      lines += "\n;";
    }
    lines += ' ';
    lines += word;
  }
  return lines;
}

}  // namespace serigraph::encodings::smt
