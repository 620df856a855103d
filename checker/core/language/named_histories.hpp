#pragma once

#include <optional>
#include <span>

#include "checker/core/language/spec.hpp"

// Histories as claims and commands give them: by text or by name.
namespace serigraph::core {

/// The texts that make up a history: the text itself, or those of the histories that it names.
std::vector<Source> history_parts(const Source& text, const Vocabulary& vocabulary);

/// What was assumed in importing some transactions, as far as it is about them.
struct ImportCaveats {
  std::vector<std::string> notes;
  std::string doubt;  ///< why what is true of all their interleavings may not be true of them
};
ImportCaveats caveats_on_imports(std::span<const Source> transactions, const Context& context);

/// The steps that were read from `text`, with the scheme that is named or else the one that fits.
LockedSchedule locked_schedule(const Reading& reading, const Source& text,
                               const std::optional<Source>& scheme, const Context& context);

/// Formulas see a hierarchy only in the names of items, so a `tree` must be put into them.
History in_given_tree(History history, const Context& context);

struct TransactionSources {
  std::vector<Source> parts;
  ImportCaveats caveats;
};
/// Each argument is a transaction, the name of one, or a file to import, which the context gains.
TransactionSources transaction_sources(const std::vector<std::string>& arguments, Context& context);
/// The same, read as transactions to interleave.
Reading given_transactions(const std::vector<std::string>& arguments, Context context);

}  // namespace serigraph::core
