#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>

namespace serigraph::core {

/// A stretch of a user's text that knows where it came from, so that an error can point at it.
class Source {
 public:
  Source() : Source("", "") {}
  Source(std::string name, std::string text);

  static constexpr std::size_t max_bytes = std::size_t{64} << 20U;
  /// These take any encoding that `decoded` does.
  static Source from_bytes(std::string name, std::string bytes);
  static Source from_file(const std::filesystem::path& path);
  static Source from_stream(std::string name, std::istream& stream);

  /// The cells of a spreadsheet, with a line for each row and tabs between. Errors name the cell.
  static Source from_sheet(std::string name, std::string cells);

  std::string_view text() const { return text_; }
  const std::string& name() const { return file_->name; }
  bool is_sheet() const { return file_->is_sheet; }
  /// The line, counted from 1, on which this stretch begins.
  std::size_t line() const;
  /// The column, counted from 0, at which it stands if tabs stop at every eighth.
  std::size_t screen_column() const;

  /// The stretch that `part` views; it must lie inside `text()`.
  Source at(std::string_view part) const;
  Source slice(std::size_t offset, std::size_t length = std::string_view::npos) const;

  /// Another text for this stretch, whose lines keep their numbers.
  Source rewritten(std::string text) const;

  /// Throws an InputError: file:line:column, the cause, the line and a caret under this stretch.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  struct File {
    std::string name;
    std::string text;
    bool is_sheet = false;
    std::size_t first_line = 1;
  };
  std::size_t offset() const;

  std::shared_ptr<const File> file_;
  std::string_view text_;
};

/// A, B, ..., Z, AA: how a spreadsheet names its columns, from 0.
std::string column_letters(std::size_t column);

/// Throws InputError if it cannot be read, or is longer than a Source may be.
std::string file_bytes(const std::filesystem::path& path);

}  // namespace serigraph::core
