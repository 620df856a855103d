
#include <algorithm>

#include "checker/core/claims/checker.hpp"
#include "checker/core/notation/elle.hpp"
#include "checker/core/support/errors.hpp"
#include "checker/core/support/views.hpp"
#include "checker/explain/figures.hpp"
#include "checker/explain/views.hpp"
#include "checker/protocols/isolationtester.hpp"
#include "cli/files.hpp"
#include "cli/options.hpp"
#include "cli/output.hpp"

namespace serigraph::cli {
namespace {

class Check final : public Command {
  using Command::Command;

  Flags::TextList paths_ = flags_.texts(
      {"PATH", "", "Claim files, notes in Markdown or LaTeX, or folders to search for *.claims"});
  Flags::TextList inline_claims_ =
      flags_.texts({"-e,--claim", "CLAIM", "A claim, or any text that a claim file could hold"});
  SearchOptions search_{flags_};
  ContextOptions context_{flags_};
  Flags::Text proofs_ =
      flags_.text({"--proofs", "DIR", "Write each proof's obligation there, as SMT-LIB 2"});
  Flags::Choice proofs_of_ = flags_.choice(
      {"--proofs-of", "", "Write those of all claims (default), or of those that `expect proved`"},
      {"all", "expected"});
  Flags::Switch figures_ =
      flags_.on("--figures", "Beside NAME.tex, write NAME.figures.tex for the LaTeX package");
  OutputOptions output_{flags_,
                        {Format::text, Format::table, Format::json, Format::document, Format::dot,
                         Format::svg, Format::junit, Format::elle, Format::isolationtester},
                        Explaining::offered};

  Exit run() override {
    const std::vector<Spec> specs =
        read_specs();  // all of them first: a typo should not have to wait
    // A report that goes to a file leaves the terminal free for the verdicts as they come.
    const bool live = output_.is_plain() || output_.to_file();
    const auto show_name = [&](const Spec& spec) {
      if (specs.size() > 1 && !paths_.empty())
        print(terminal_style()(Style::Tone::strong, "== " + spec.name) + "\n\n");
    };
    const auto show = [&](const ClaimResult& result) { print(entry(result, terminal_style())); };
    CheckOptions options = search_.options();
    options.needs_a_claim = !figures_;  // slides may only show their histories
    const auto [results, notes] = check_specs(
        specs, options, search_.engines(), live ? CheckListener{show_name, show} : CheckListener());
    if (live && results.size() > 1) print(summary(results) + '\n');
    for (const std::string& note : notes) {
      if (live) print("note: " + printable(note) + '\n');
    }
    if (figures_) write_figures(specs, results);
    if (!output_.is_plain() || output_.to_file()) write_report(results, notes);
    if (proofs_) write_obligations(results);
    if (std::ranges::any_of(results, &ClaimResult::unexpected)) return Exit::unexpected;
    return std::ranges::all_of(results, &ClaimResult::as_expected) ? Exit::ok : Exit::undecided;
  }

  std::string entry(const ClaimResult& result, Style style) const {
    const std::string evidence =
        output_.is_plain() ? as_text(evidence_document(result, output_.detail()), style) : "";
    return check_text(result, style) + (evidence.empty() ? "" : '\n' + evidence) +
           (claims_ > 1 ? "\n" : "");
  }

  void write_report(const std::vector<ClaimResult>& results,
                    const std::vector<std::string>& notes) const {
    if (output_.format() == Format::json) return output_.write(check_json(results, notes));
    if (output_.format() == Format::junit) return output_.write(check_junit(results));
    const auto refuted = std::ranges::find_if(
        results, [](const ClaimResult& result) { return result.counterexample.has_value(); });
    const Example* example = refuted == results.end() ? nullptr : &*refuted->counterexample;
    if (output_.format() == Format::elle)
      return output_.write(example ? elle_json(example->history) : "[]\n");
    if (output_.format() == Format::isolationtester)
      return output_.write(example
                               ? std::optional(protocols::isolationtester_spec(example->history))
                               : std::nullopt);
    if (output_.is_picture()) return output_.write(check_graphs(results));
    if (!output_.is_plain()) return output_.write(check_document(results, output_.detail()));
    output_.write(join(views::transform(
                           results, [&](const ClaimResult& result) { return entry(result, {}); }),
                       "") +
                  summary(results) + '\n');
  }

  static void write_figures(const std::vector<Spec>& specs, std::span<const ClaimResult> results) {
    std::map<std::filesystem::path, std::string> files;
    for (const Spec& spec : specs) {
      if (is_latex(spec))
        files[std::filesystem::path(spec.name).replace_extension(".figures.tex")] =
            figures_file(spec, results.first(spec.claims.size()));
      results = results.subspan(spec.claims.size());
    }
    write_files(files);
  }

  static bool is_latex(const Spec& spec) {
    return spec.notes.is_latex && !spec.notes.blocks.empty();
  }

  void write_obligations(const std::vector<ClaimResult>& results) const {
    std::vector<Proof> proofs;
    for (const ClaimResult& result : results) {
      if (proofs_of_ == 1 && result.claim->expectation != Expectation::proved) continue;
      append(proofs, result.proofs);
    }
    write_proofs(*proofs_, proofs);
  }

  std::vector<Spec> read_specs() {
    if (paths_.empty() && inline_claims_.empty())
      throw InputError("error: give a claim file, a folder of them, or a claim: -e '2PL => CSR'");
    const Context context = context_.context();
    std::vector<Spec> specs;
    for (const std::string& path : paths_) {
      for (const Source& source : claim_files(located(path)))
        specs.push_back(read_spec(source, context));
    }
    for (const std::string& text : inline_claims_)
      specs.push_back(read_inline_claim(Source::from_bytes("<claim>", text), context));
    for (const Spec& spec : specs) claims_ += spec.claims.size();
    if (figures_ && std::ranges::none_of(specs, is_latex))
      throw InputError("error: --figures is for notes in LaTeX; name the main .tex file");
    return specs;
  }

  std::size_t claims_ = 0;
};

}  // namespace

Command::About check_command() {
  return {Command::make<Check>,
          "check",
          "Decide claims, with a proof or a smallest counterexample",
          {"check -e 'ST < ACA < RC'", "check -e 'TO => 2PL' --json",
           "check notes.claims --proofs proofs", "check slides.tex --figures"}};
}

}  // namespace serigraph::cli
