// The blocks fenced as `claims` in Markdown.
//
// A block that is passed over is a claim that nobody checks, and the tools that make slides and
// sites nest fences in ways that CommonMark does not: under admonitions and tabs, and straight
// after HTML. So a fence counts here at any indentation, which a CommonMark parser would not allow.

#include <algorithm>
#include <utility>

#include "checker/core/language/notes/notes.hpp"
#include "checker/core/support/generic.hpp"
#include "checker/core/support/text.hpp"

namespace serigraph::core {
namespace {

/// The length of the indentation, quotation marks and list markers that begin the line.
std::size_t margin_of(std::string_view line) {
  for (std::size_t margin = 0;;) {
    margin = std::min(line.find_first_not_of(" \t>", margin), line.size());
    const std::size_t marker = std::min(line.find_first_not_of("0123456789", margin), line.size());
    const std::string_view rest = line.substr(marker);
    if (!begins_with_any(rest, marker > margin ? ".)" : "-*+:") ||
        !begins_with_any(rest.substr(1), " \t"))
      return margin;
    margin = marker + 1;
  }
}

struct Fence {
  std::string_view marks;
  std::string_view info;
  std::size_t quotes;  ///< how many block quotations it is in

  static std::optional<Fence> on(std::string_view line) {
    const std::size_t margin = margin_of(line);
    const std::string_view rest = line.substr(margin);
    if (!rest.starts_with("```") && !rest.starts_with("~~~") && !rest.starts_with(":::"))
      return std::nullopt;
    const std::string_view marks = rest.substr(0, rest.find_first_not_of(rest[0]));
    const std::string_view info = trim(rest.substr(marks.size()));
    if (marks[0] == '`' && info.find('`') != std::string_view::npos) return std::nullopt;
    return Fence{marks, info,
                 static_cast<std::size_t>(std::ranges::count(line.substr(0, margin), '>'))};
  }

  std::vector<std::string> labels() const {
    std::string spaced = lower_case(info);
    std::ranges::replace_if(
        spaced,
        [](char c) {
          return begins_with_any({&c, 1}, "{},:");
        },
        ' ');
    Texts all(words(spaced));
    if (!all.empty() && all[0].starts_with("code")) all.erase(all.begin());  // MyST's {code-block}
    return all;
  }

  /// `claims`, and Pandoc's, Quarto's and MyST's `{.claims}` and `{claims}`.
  bool is_labelled(const std::string& label) const {
    const std::vector<std::string> all = labels();
    return !all.empty() && (all[0] == label || contains(all, '.' + label));
  }

  /// An admonition or the like, which holds Markdown and not code.
  bool is_container() const {
    return info.starts_with('{') && !info.starts_with("{code") && !info.starts_with("{.");
  }

  /// The line with its quotation marks blanked out. Nothing if it is outside the quotation.
  std::optional<std::string> content(std::string_view line) const {
    std::string text(line);
    for (std::size_t i = 0; i < quotes; ++i) {
      const std::size_t mark = text.find_first_not_of(" \t");
      if (mark == std::string::npos || text[mark] != '>') return std::nullopt;
      text[mark] = ' ';
    }
    return text;
  }

  bool is_closed_by(std::string_view text) const {
    const std::string_view rest = trim(text);
    return rest.starts_with(marks) && rest.find_first_not_of(marks[0]) == std::string_view::npos;
  }
};

class MarkdownReader {
 public:
  explicit MarkdownReader(const Source& source)
      : source_(source), lines_(split(source.text(), '\n')) {}

  Notes run() {
    read_until(lines_.size());
    return std::move(notes_);
  }

 private:
  void read_until(std::size_t end) {
    while (next_ < end) {
      const std::string_view line = lines_[next_++];
      const std::string_view text = line.substr(margin_of(line));
      const std::optional<Fence> fence = Fence::on(line);
      if (fence && (fence->marks[0] != ':' || fence->is_labelled("claims"))) read_block(*fence);
      if (text.starts_with("<!--")) skip_comment(line);
      for (const char* inclusion :
           {"{{< include", "```{include}", ":::{include}", "--8<--", "{% include"}) {
        if (text.starts_with(inclusion))
          notes_.pass_over(source_.at(text), "an included file must be named by itself");
      }
    }
  }

  void skip_comment(std::string_view opening) {
    if (opening.find("-->") != std::string_view::npos) return;
    while (next_ < lines_.size()) {
      if (lines_[next_++].find("-->") != std::string_view::npos) return;
    }
    source_.at(trim(opening)).fail("this comment hides the rest of the notes; close it with -->");
  }

  void read_block(const Fence& fence) {
    const std::size_t first = next_;
    const Source opening = source_.at(fence.marks);
    std::string statements;
    std::optional<Fence> hidden;
    std::optional<std::string> text;
    for (; next_ < lines_.size() && (text = fence.content(lines_[next_])) &&
           !fence.is_closed_by(*text);
         ++next_) {
      if (const auto inner = Fence::on(lines_[next_]); inner && inner->is_labelled("claims"))
        hidden = inner;
      statements += *text + '\n';
    }
    if (next_ == lines_.size() && (hidden || fence.is_labelled("claims")))
      opening.fail("this block is never closed; end it with the same marks");
    const std::size_t after = next_ + (text ? 1 : 0);
    if (fence.is_labelled("claims")) {
      notes_.add(source_.at({lines_[first].data(), lines_[next_].data()}), std::move(statements));
    } else if (hidden && hidden->marks.starts_with(fence.marks)) {
      opening.fail("this block runs on into a block of claims; close it before that");
    } else if (hidden && fence.is_container() && ++depth_ < max_depth) {
      read_until(std::exchange(next_, first));
      --depth_;
    } else if (hidden) {
      notes_.pass_over(source_.at(hidden->marks), "this block is inside one of code");
    } else if (fence.is_labelled("claim") || fence.is_labelled("serigraph")) {
      notes_.pass_over(opening, "this block is not labelled `claims`");
    }
    next_ = std::max(next_, after);
  }

  static constexpr std::size_t max_depth = 16;

  const Source& source_;
  std::vector<std::string_view> lines_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
  Notes notes_;
};

}  // namespace

Notes markdown_notes(const Source& source) { return MarkdownReader(source).run(); }

}  // namespace serigraph::core
