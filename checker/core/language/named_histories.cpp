#include "checker/core/language/named_histories.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/core/history/nodes.hpp"
#include "checker/core/notation/spelling.hpp"
#include "checker/core/support/errors.hpp"
#include "checker/core/support/views.hpp"

namespace serigraph::core {

std::vector<Source> history_parts(const Source& text, const Vocabulary& vocabulary) {
  if (text.text().find_first_of("[(") != std::string_view::npos) return {text};
  const std::vector<std::string_view> names = words(text.text());
  const auto is_named = [&](std::string_view word) {
    return vocabulary.histories.contains(std::string(word));
  };
  const auto looks_like_name = [](std::string_view word) {
    return std::ranges::all_of(word,
                               [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
  };
  if (names.empty() || !std::ranges::all_of(names, looks_like_name)) return {text};
  if (!is_named(names.front())) {
    try {
      read_history(text);  // R1x W2x is a history too
      return {text};
    } catch (const InputError&) {
      if (names.size() > 1) throw;
    }
  }
  std::vector<Source> parts;
  for (const std::string_view name : names) {
    if (!is_named(name)) {
      const Texts known(vocabulary.histories | views::keys);
      text.at(name).fail(fmt::format("no history is named {}{}", name, suggestion(name, known)));
    }
    append(parts, vocabulary.histories.at(std::string(name)));
  }
  return parts;
}

ImportCaveats caveats_on_imports(std::span<const Source> transactions, const Context& context) {
  const auto is_given = [&](const std::string& name) {
    return contains(transactions, name, &Source::name);
  };
  ImportCaveats caveats;
  for (const auto& [text, about, is_doubt] : context.import_notes) {
    if (!std::ranges::all_of(about, is_given)) continue;
    caveats.notes.push_back(text);
    if (is_doubt && caveats.doubt.empty()) caveats.doubt = text;
  }
  return caveats;
}

LockedSchedule locked_schedule(const Reading& reading, const Source& text,
                               const std::optional<Source>& scheme, const Context& context) {
  const Source where = text.at(trim(text.text()));
  if (reading.locked.empty())
    where.fail(
        "this history has no lock actions; to ask whether locks can be placed, use the class 2PL");
  const std::vector<LockSchemePtr>& schemes = context.vocabulary.lock_schemes;
  LockedSchedule schedule{reading.locked, fitting_scheme(schemes, reading.locked, context.tree),
                          context.tree};
  if (scheme) {
    const auto named =
        std::ranges::find(schemes, upper_case(scheme->text()),
                          [](const LockSchemePtr& one) { return upper_case(one->name); });
    if (named == schemes.end())
      scheme->fail("unknown lock scheme" +
                   suggestion(scheme->text(), schemes | views::transform(&LockScheme::name)));
    if (const auto mode = (*named)->missing_mode(schedule.steps))
      scheme->fail(fmt::format("this scheme has no mode {}, which the history uses", *mode));
    schedule.scheme = *named;
  }
  if (!schedule.scheme)
    where.fail(
        "no lock scheme has all the modes of this history; define one with `locks` in a claim "
        "file");
  if (schedule.scheme->follows_tree && context.tree.empty() &&
      std::ranges::none_of(schedule.steps, [&](const Step& step) {
        return context.tree.parent(step.item).has_value();
      }))
    where.fail("the tree protocol needs a tree; give one with --tree or `tree A(B, C)`");
  return schedule;
}

History in_given_tree(History history, const Context& context) {
  const auto uses_trees = [](const ClassPtr& one) { return one->body->traits.range.trees; };
  if (context.tree.empty() || std::ranges::none_of(context.vocabulary.classes(), uses_trees))
    return history;
  return with_paths(std::move(history), context.tree);
}

TransactionSources transaction_sources(const std::vector<std::string>& arguments,
                                       Context& context) {
  std::vector<Source> parts;
  for (std::size_t i = 0; const std::string& argument : arguments) {
    const Importer* const importer = importer_for(argument, context);
    const std::string name = fmt::format("<transaction {}>", ++i);
    append(parts, importer ? importer->read(Source::from_file(argument), context)
                           : history_parts(Source::from_bytes(name, argument), context.vocabulary));
  }
  return {parts, caveats_on_imports(parts, context)};
}

Reading given_transactions(const std::vector<std::string>& arguments, Context context) {
  const auto [parts, caveats] = transaction_sources(arguments, context);
  if (parts.empty()) throw InputError("error: give at least one transaction");
  Reading reading = read_transactions(parts);
  reading.notes.insert(reading.notes.begin(), caveats.notes.begin(), caveats.notes.end());
  reading.doubt = caveats.doubt;
  reading.history = in_given_tree(std::move(reading.history), context);
  if (auto note = note_on_ends(reading.history, context.conventions.missing_ends))
    reading.notes.push_back(*note);
  return reading;
}

}  // namespace serigraph::core
