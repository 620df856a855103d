#include "cli/output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "checker/core/support/errors.hpp"
#include "checker/core/support/views.hpp"
#include "checker/document/graphviz.hpp"
#include "cli/ranks.hpp"
#include "cli/watchdog.hpp"
#include "encodings/solvers.hpp"

namespace serigraph::cli {

void print(std::string_view text) {
  const auto quiet = Watchdog::clear_line();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    if (errno == EPIPE) std::_Exit(128 + SIGPIPE);  // the reader has what it wanted

    throw InputError(fmt::format("error: cannot write the output: {}", std::strerror(errno)));
  }
}

void tell(std::string_view line) {
  if (ranks::own().index != 0) return;
  const auto quiet = Watchdog::clear_line();
  std::fputs((std::string(line) + '\n').c_str(), stderr);
}

Style terminal_style() {
  const auto variable = [](const char* name) {
    const char* const value = std::getenv(name);
    return std::string_view(value ? value : "");
  };
  // mpirun gives each rank a terminal, wherever the output goes.
  return {ranks::own().is_whole() && isatty(STDOUT_FILENO) == 1 && variable("NO_COLOR").empty() &&
          variable("TERM") != "dumb"};
}

OutputOptions::OutputOptions(Flags flags, const std::vector<Format>& formats, Explaining explaining)
    : offers_(offers_of(formats)),
      asked_(
          flags.choice({"--format", "", "Default: as the name given to -o suggests, or text"},
                       views::transform(offers_, [](const Offer& one) { return one.about.name; }))),
      json_(flags.on("--json", "The same as --format json")),
      path_(flags.text({"-o,--output", "FILE", "Write to this file"})),
      explain_(explaining == Explaining::offered
                   ? flags.on("--explain",
                              "Show the working: conflicts, graph, reads-from, cascades, locks")
                   : absent),
      direct_(explaining == Explaining::offered
                  ? flags.on("--direct",
                             "As --explain, but list only the conflicts with nothing between them "
                             "that conflicts with both")
                  : absent) {}

auto OutputOptions::offers_of(const std::vector<Format>& formats) -> std::vector<Offer> {
  using enum Format;
  static const std::map<Format, DocumentFormat> others{
      {text, {"text", ".txt"}},  {table, {"table", ".txt"}},
      {json, {"json", ".json"}}, {dot, {"dot", ".dot"}},
      {svg, {"svg", ".svg"}},    {junit, {"junit", ".xml"}},
      {elle, {"elle", ".elle"}}, {isolationtester, {"isolationtester", ".spec"}},
      {csv, {"csv", ".csv"}},    {xlsx, {"xlsx", ".xlsx"}}};
  std::vector<Offer> offers;
  for (const Format format : formats) {
    for (const DocumentFormat& about :
         format == document ? document_formats() : std::span(&others.at(format), 1))
      offers.push_back({format, about});
  }
  return offers;
}

const OutputOptions::Offer& OutputOptions::chosen() const {
  const Offer* asked = asked_ ? &offers_[*asked_] : nullptr;
  if (json_ && asked && asked->format != Format::json)
    throw InputError("error: give --json or --format, not both");
  if (json_) asked = &*std::ranges::find(offers_, Format::json, &Offer::format);
  if (!path_) return asked ? *asked : offers_[0];
  refuse_to_replace_input(*path_);
  const auto extension = [](const Offer& one) { return one.about.extension; };
  const auto named = std::ranges::find(offers_, extension_of(*path_), extension);
  if (named != offers_.end()) return asked ? *asked : *named;
  if (asked ? names_binary_format(*path_) : names_format(*path_)) {
    Texts offered(offers_ | views::transform(extension));
    offered.erase(std::unique(offered.begin(), offered.end()), offered.end());
    throw InputError(
        fmt::format("{}: error: this command does not write {} files; end the name in {}", *path_,
                    extension_of(*path_), listing(offered, "or")));
  }
  return asked ? *asked : offers_[0];
}

Detail OutputOptions::detail() const {
  return {format() != Format::text, explain_ || direct_ || chosen().about.shows_working, direct_};
}

void OutputOptions::write(const Document& document) const {
  switch (format()) {
    case Format::document: return write(chosen().about.write(document));
    case Format::dot: return write(as_dot(document));
    case Format::svg: return write(svg_of(as_dot(document)));
    default: return write(as_text(document, style()));
  }
}

void OutputOptions::write(const std::optional<protocols::TesterSpec>& spec) const {
  if (!spec) return tell("note: there is no counterexample, so no spec was written");
  for (const std::string& note : spec->notes) tell("note: " + note);
  write(spec->text);
}

void write_proofs(const std::filesystem::path& folder, std::span<const Proof> proofs) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw InputError(
        fmt::format("{}: error: cannot make this folder: {}", folder.string(), error.message()));
  for (const auto& [name, text] : obligation_files(proofs))
    write_file(folder / name, encodings::with_pointers(text));
}

}  // namespace serigraph::cli
