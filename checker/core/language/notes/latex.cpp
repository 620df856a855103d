// The environments `claims` in LaTeX, and in the files that it brings in.
//
// Nothing is expanded. What LaTeX would skip for certain is skipped: comments, verbatim text,
// \iffalse, and what follows the end. Everything else is checked, whichever branch it is in.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "checker/core/language/notes/notes.hpp"
#include "checker/core/support/generic.hpp"
#include "checker/core/support/text.hpp"

namespace serigraph::core {
namespace {

using Path = std::filesystem::path;

/// A place in a file of LaTeX.
class TexCursor {
 public:
  explicit TexCursor(std::string_view text) : rest_(text) {}

  std::string_view rest() const { return rest_; }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  /// The next command outside comments, with its backslash. Empty at the end.
  std::string_view command() {
    for (take(rest_.find_first_of("\\%")); rest_.starts_with('%'); take(rest_.find_first_of("\\%")))
      take(rest_.find('\n'));
    if (rest_.empty()) return {};
    const auto* const end = std::find_if_not(rest_.begin() + 1, rest_.end(), is_letter);
    return take(std::max<std::size_t>(2, static_cast<std::size_t>(end - rest_.begin())));
  }

  /// What stands in the brackets that come next, if they do.
  std::optional<std::string_view> argument(char open = '{', char close = '}') {
    const std::size_t start = rest_.find_first_not_of(open == '{' ? " \t\r\n" : " \t");
    if (start == std::string_view::npos || rest_[start] != open) return std::nullopt;
    constexpr std::size_t longest = 1000;
    const std::size_t length = rest_.substr(start, longest).find(close);
    if (length == std::string_view::npos) return std::nullopt;
    return trim(take(start + length + 1).substr(start + 1, length - 1));
  }

  /// Plain TeX's `\input name` needs no braces.
  std::string_view file_name() {
    if (const auto braced = argument()) return *braced;
    take(rest_.find_first_not_of(" \t"));
    return take(rest_.find_first_of(" \t\r\n%}"));
  }

  void skip_inline_verbatim(std::string_view name) {
    if (rest_.starts_with('*')) take(1);
    if (name != "\\verb") argument('[', ']');
    if (name == "\\mintinline") argument();
    const std::string_view open = take(1);
    take(rest_.find_first_of(std::string(open == "{" ? "}" : open) + '\n'));
    take(1);
  }

  /// To the \else or \fi of a conditional. Returns false if there is none.
  bool skip_branch() {
    for (std::size_t depth = 1; !rest_.empty();) {
      const std::string_view name = command();
      // Commands such as \ifthenelse{..} and the sign \iff need no \fi.
      if (name.starts_with("\\if") && name != "\\iff" && !rest_.starts_with('{')) ++depth;
      if ((name == "\\fi" && --depth == 0) || (name == "\\else" && depth == 1)) return true;
    }
    return false;
  }

 private:
  std::string_view rest_;
};

std::string without_tex_comments(std::string_view block) {
  std::string text(block);
  bool is_quoted = false;
  bool is_comment = false;
  for (char& c : text) {
    is_quoted = c != '\n' && is_quoted != (c == '"');
    is_comment = c != '\n' && (is_comment || (c == '%' && !is_quoted));
    if (is_comment) c = ' ';
  }
  return text;
}

class LatexReader {
 public:
  Notes run(const Source& source) {
    main_folder_ = Path(source.name()).parent_path();
    is_new(source.name());
    read(source, main_folder_);
    return std::move(notes_);
  }

 private:
  struct File {
    const Source& source;
    Path folder;  ///< where the files that it names are looked for first
    TexCursor cursor;
  };

  bool is_new(const Path& path) {
    std::error_code ignored;
    return seen_.insert(std::filesystem::weakly_canonical(path, ignored)).second;
  }

  void read(const Source& source, const Path& folder) {
    File file{source, folder, TexCursor(source.text())};
    TexCursor& cursor = file.cursor;
    constexpr std::array<std::string_view, 4> verbatim{"\\verb", "\\Verb", "\\lstinline",
                                                       "\\mintinline"};
    for (std::string_view before; !cursor.rest().empty();) {
      const std::string_view name = cursor.command();
      if (name == "\\end" && cursor.argument() == "document") return;
      if (name == "\\endinput" && is_alone(source, name)) return;
      if (name == "\\documentclass") is_in_preamble_ = true;
      if (name == "\\begin") read_environment(file, name);
      if (name == "\\url" || name == "\\href") cursor.argument();  // a % there begins no comment
      if (contains(verbatim, name)) cursor.skip_inline_verbatim(name);
      // In \let\ifdraft\iffalse, or at the end of a definition, it is only named.
      if (name == "\\iffalse" && !before.starts_with("\\if") && !cursor.rest().starts_with('}') &&
          !cursor.skip_branch())
        source.at(name).fail("no \\fi was found for this, so it hides the rest of the notes");
      read_inclusion(file, name);
      before = name;
    }
  }

  /// At the start of a line, and so not under a condition.
  static bool is_alone(const Source& source, std::string_view command) {
    return command.data() == source.text().data() || *std::prev(command.data()) == '\n';
  }

  void read_environment(File& file, std::string_view begin) {
    constexpr std::array<std::string_view, 8> verbatim{"verbatim",     "verbatim*",    "Verbatim",
                                                       "lstlisting",   "minted",       "comment",
                                                       "filecontents", "filecontents*"};
    TexCursor& cursor = file.cursor;
    const std::string_view name = cursor.argument().value_or("");
    if (name == "document") is_in_preamble_ = false;
    if (name != "claims" && !contains(verbatim, name)) return;
    cursor.argument('[', ']');
    const std::string end = fmt::format("\\end{{{}}}", name);
    const std::size_t length = cursor.rest().find(end);
    if (length == std::string_view::npos && name != "claims") return;  // it is in a definition
    if (length == std::string_view::npos)
      file.source.at(begin).fail(
          fmt::format("this environment is never closed; end it with {}", end));
    const Source block = file.source.at(cursor.take(length));
    if (name == "claims") notes_.add(block, without_tex_comments(block.text()));
  }

  void read_inclusion(File& file, std::string_view command) {
    constexpr std::array<std::string_view, 5> plain{"\\includestandalone", "\\input", "\\include",
                                                    "\\subfile", "\\InputIfFileExists"};
    constexpr std::array<std::string_view, 6> from{"\\import",      "\\subimport",
                                                   "\\inputfrom",   "\\subinputfrom",
                                                   "\\includefrom", "\\subincludefrom"};
    if (!contains(plain, command) && !contains(from, command)) return;
    if (file.cursor.rest().starts_with('@')) return;  // \input@path
    file.cursor.argument('[', ']');
    const Path inner = contains(from, command) ? file.cursor.file_name() : "";
    const std::string_view name = trim(file.cursor.file_name(), "\"");
    const Source where = file.source.at(name);
    if (name.empty() || (inner / name).string().find_first_of("\\#") != std::string::npos)
      return notes_.pass_over(where, "the name of this file is made by a macro");
    for (const Path& folder : {file.folder, main_folder_, Path(file.source.name()).parent_path()}) {
      for (const char* extension : {".tex", ""}) {
        const Path path = (folder / inner / (std::string(name) + extension)).lexically_normal();
        std::error_code ignored;
        if (std::filesystem::is_regular_file(path, ignored))
          return bring_in(path, inner.empty() ? file.folder : folder / inner, where);
      }
    }
    if (command == "\\InputIfFileExists") return;
    if (!is_in_preamble_ || name.find('/') != std::string_view::npos)
      where.fail(fmt::format("there is no file {}, so its claims cannot be checked",
                             (file.folder / inner / name).string()));
    notes_.pass_over(where, fmt::format("{} was taken to be one of TeX's own files", name));
  }

  void bring_in(const Path& path, const Path& folder, const Source& where) {
    constexpr std::size_t max_depth = 64;
    if (!is_new(path)) return;
    if (++depth_ > max_depth) where.fail(fmt::format("files nest over {} deep", max_depth));
    const bool was_in_preamble = is_in_preamble_;
    read(Source::from_file(path), folder);
    is_in_preamble_ &= was_in_preamble;
    --depth_;
  }

  Notes notes_{.is_latex = true};
  Path main_folder_;
  std::set<Path> seen_;
  std::size_t depth_ = 0;
  bool is_in_preamble_ = false;
};

}  // namespace

Notes latex_notes(const Source& source) { return LatexReader().run(source); }

}  // namespace serigraph::core
