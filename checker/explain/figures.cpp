#include "checker/explain/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "checker/core/classes/two_phase.hpp"
#include "checker/core/notation/spelling.hpp"
#include "checker/core/notation/writer.hpp"
#include "checker/core/support/views.hpp"
#include "checker/document/escapes.hpp"
#include "checker/document/latex_scripts.hpp"
#include "checker/explain/pictures.hpp"

namespace serigraph::explain {
namespace {

/// The package compares texts without their white space, so each fits on one line of a comment.
std::string record(std::string_view kind, std::string_view text) {
  std::string packed(text);
  std::erase_if(packed, [](unsigned char c) { return c <= ' '; });
  return fmt::format("%{}:{}\n", kind, packed);
}

std::string typeset(const Step& step) {
  const std::string text = spell(step);
  const std::size_t item = std::min(text.find('['), text.size());
  const std::size_t number = item - std::to_string(step.txn).size();
  return fmt::format("\\serigraph{}{{{}}}{{{}}}{{{}}}", step.is_lock_action() ? "lock" : "step",
                     latex_text(text.substr(0, number)), step.txn, latex_text(text.substr(item)));
}

std::string as_sequence(const Steps& steps) {
  return join(steps | views::transform(typeset), "\n");
}

std::string as_columns(const Steps& steps) {
  const std::vector<TxnNumber> txns = txns_of(steps);
  const auto row = [&](const auto& cell) {
    return join(txns | views::transform(cell), " & ") + " \\\\\n";
  };
  std::string text =
      fmt::format("\\fit{{\\begin{{tabular}}{{{}}}\n", join(Texts(txns.size(), "l"), "|"));
  text += row([](TxnNumber txn) { return fmt::format("$T_{{{}}}$", txn); }) + "\\hline\n";
  for (const Step& step : steps)
    text += row([&](TxnNumber txn) { return txn == step.txn ? typeset(step) : ""; });
  return text + "\\end{tabular}}";
}

std::string figure(const std::string& name, std::string_view view, std::string_view body) {
  return fmt::format("\\serigraphfigure{{{}}}{{{}}}{{%\n{}}}\n", name, view, trim(body));
}

std::string lock_figures(const std::string& name, const Subject& subject) {
  std::string text;
  for (const char* protocol : {"2PL", "S2PL", "SS2PL", "C2PL"}) {
    const ClassExpr in_protocol = expression_for(built_in_vocabulary().find_class(protocol));
    if (!is_defined_on(*in_protocol.formula, subject.history)) continue;
    const Finding finding = judge(in_protocol, subject).findings.at(0);
    const auto* placement = std::get_if<LockPlacement>(&std::get<Evidence>(finding.why));
    if (!placement) continue;
    const Steps steps = with_locks(subject.history, *placement).steps;
    text += figure(name, fmt::format("locks {}", protocol), as_sequence(steps));
    text += figure(name, fmt::format("lock table {}", protocol), as_columns(steps));
  }
  return text;
}

std::string figures_of(const std::string& name, const Spec::Named& named) {
  const auto& [reading, conventions] = named;
  const Steps steps = reading.locked.empty() ? steps_of(reading.history) : reading.locked;
  if (steps.size() > longest_explained) return "";
  std::string text =
      figure(name, "sequence", as_sequence(steps)) + figure(name, "table", as_columns(steps));
  const History history = fill_ends(reading.history, conventions.missing_ends);
  if (history.size() == 0) return text;
  return text +
         figure(
             name, "graph",
             latex_blocks({.blocks = {serialisation_graph(history, conventions)}}, Tables::whole)) +
         lock_figures(name, {history, conventions, {}});
}

}  // namespace

std::string figures_file(const Spec& spec, std::span<const ClaimResult> results) {
  namespace fs = std::filesystem;
  std::string text =
      "% Written by `serigraph check --figures`, for the package serigraph. Edit the notes "
      "instead.\n";
  for (const Notes::Block& block : spec.notes.blocks) text += record("block", block.whole.text());
  for (const Source& file : spec.imported) {
    const fs::path path =
        fs::absolute(file.name())
            .lexically_normal()
            .lexically_relative(fs::absolute(spec.name).lexically_normal().parent_path());
    text += "%file:" + printable(path.string()) + '\n' + record("text", file.text());
  }
  text += fmt::format("\\serigraphfailures{{{}}}\n",
                      std::ranges::count(results, false, &ClaimResult::as_expected));
  std::string figures;
  for (const auto& [name, named] : spec.histories) figures += figures_of(name, named);
  return text + script_setup(figures) + figures;
}

}  // namespace serigraph::explain
