#include "checker/core/language/notes/notes.hpp"

#include <fmt/format.h>

#include <array>

#include "checker/core/support/generic.hpp"
#include "checker/core/support/text.hpp"

namespace serigraph::core {

void Notes::add(const Source& whole, std::string statements) {
  if (blocks.size() == max_blocks)
    whole.fail(
        fmt::format("there are over {} blocks of claims; check the notes in parts", max_blocks));
  blocks.push_back({whole.rewritten(std::move(statements)), whole});
}

void Notes::pass_over(const Source& where, std::string_view why) {
  constexpr std::size_t most = 20;
  if (warnings.size() < most)
    warnings.push_back(
        fmt::format("{}:{}: {}, so it was not checked", where.name(), where.line(), why));
}

std::optional<Notes> notes_in(const Source& source) {
  constexpr std::array<std::string_view, 5> markdown{".md", ".markdown", ".mdx", ".qmd", ".rmd"};
  const std::string extension =
      lower_case(std::filesystem::path(source.name()).extension().string());
  if (contains(markdown, extension)) return markdown_notes(source);
  if (extension == ".tex" || extension == ".ltx") return latex_notes(source);
  return std::nullopt;
}

}  // namespace serigraph::core
