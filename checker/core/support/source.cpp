#include "checker/core/support/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "checker/core/support/encoding.hpp"
#include "checker/core/support/errors.hpp"
#include "checker/core/support/inputs.hpp"
#include "checker/core/support/text.hpp"

namespace serigraph::core {
namespace {

std::size_t line_start(std::string_view text, std::size_t offset) {
  return offset == 0 ? 0 : text.rfind('\n', offset - 1) + 1;  // npos + 1 is 0
}

std::string stream_bytes(const std::string& name, std::istream& stream) {
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > Source::max_bytes)
      throw InputError(fmt::format("{}: error: larger than the limit of {} MiB; split it", name,
                                   Source::max_bytes >> 20U));
  }
  if (stream.bad()) throw InputError(fmt::format("{}: error: cannot read it", name));
  return bytes;
}

}  // namespace

std::string column_letters(std::size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) +
         static_cast<char>('A' + column % 26);
}

Source::Source(std::string name, std::string text)
    : file_(std::make_shared<File>(File{std::move(name), std::move(text)})), text_(file_->text) {}

Source Source::from_bytes(std::string name, std::string bytes) {
  std::optional<std::string> text = decoded(std::move(bytes));
  if (!text)
    throw InputError(
        name +
        ": error: this is not text in UTF-8, UTF-16 or Windows-1252; save it as text or CSV");
  return {std::move(name), std::move(*text)};
}

Source Source::from_sheet(std::string name, std::string cells) {
  const Source text = from_bytes(std::move(name), std::move(cells));
  Source sheet;
  sheet.file_ = std::make_shared<File>(File{text.name(), std::string(text.text()), true});
  sheet.text_ = sheet.file_->text;
  return sheet;
}

std::string file_bytes(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    throw InputError(fmt::format("{}: error: this is a folder; name a file", path.string()));
  std::ifstream stream(path, std::ios::binary);
  if (!stream)
    throw InputError(
        fmt::format("{}: error: cannot open it: {}", path.string(), std::strerror(errno)));
  remember_input(path);
  return stream_bytes(path.string(), stream);
}

Source Source::from_file(const std::filesystem::path& path) {
  return from_bytes(path.string(), file_bytes(path));
}

Source Source::from_stream(std::string name, std::istream& stream) {
  std::string bytes = stream_bytes(name, stream);
  return from_bytes(std::move(name), std::move(bytes));
}

std::size_t Source::offset() const {
  return static_cast<std::size_t>(text_.data() - file_->text.data());
}

std::size_t Source::line() const {
  const std::string_view before = std::string_view(file_->text).substr(0, offset());
  return file_->first_line + static_cast<std::size_t>(std::ranges::count(before, '\n'));
}

std::size_t Source::screen_column() const {
  const std::string_view before = std::string_view(file_->text).substr(0, offset());
  std::size_t column = 0;
  for (const std::string_view run : split(before.substr(line_start(before, offset())), '\t')) {
    column += width(run);
    if (run.end() != before.end()) column += 8 - column % 8;
  }
  return column;
}

Source Source::at(std::string_view part) const {
  Source result = *this;
  result.text_ = part;
  return result;
}

Source Source::slice(std::size_t offset, std::size_t length) const {
  return at(text_.substr(std::min(offset, text_.size()), length));
}

Source Source::rewritten(std::string text) const {
  Source result;
  result.file_ = std::make_shared<File>(File{name(), std::move(text), false, line()});
  result.text_ = result.file_->text;
  return result;
}

void Source::fail(std::string_view cause) const {
  constexpr std::size_t context = 100;  // characters shown on each side: a line can be huge
  const std::string_view all = file_->text;
  const std::size_t from = line_start(all, offset());
  std::string_view before = all.substr(from, offset() - from);
  std::string_view after = all.substr(offset(), all.find('\n', offset()) - offset());
  const std::size_t column = width(before);
  const std::string cell =
      !file_->is_sheet
          ? ""
          : fmt::format("in the cell {}{}, ",
                        column_letters(static_cast<std::size_t>(std::ranges::count(before, '\t'))),
                        line());
  if (column > context) before.remove_prefix(first_characters(before, column - context).size());
  after = first_characters(after, context);
  const std::size_t marked = std::max<std::size_t>(1, width(after.substr(0, text_.size())));
  throw InputError(fmt::format("{}:{}:{}: error: {}{}\n  {}{}\n  {}^{}", name(), line(), column + 1,
                               cell, cause, printable(before), printable(after),
                               std::string(width(before), ' '), std::string(marked - 1, '~')));
}

}  // namespace serigraph::core
