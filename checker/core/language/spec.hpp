#pragma once

#include <map>
#include <vector>

#include "checker/core/language/claim.hpp"
#include "checker/core/language/notes/notes.hpp"
#include "checker/core/language/vocabulary.hpp"
#include "checker/core/notation/reader.hpp"
#include "checker/core/support/source.hpp"
#include "checker/core/values/expression.hpp"

namespace serigraph::core {

/// What an importer assumed. It applies where all the transactions that it is `about` are used.
struct ImportNote {
  std::string text;
  std::vector<std::string> about;  ///< by the names of their sources
  bool is_doubt = false;           ///< the histories may not be all that those transactions can do
};

/// What is in force at some point of a claim file.
struct Context {
  Vocabulary vocabulary = built_in_vocabulary();
  Conventions conventions;
  ScopeOverride scope;
  ItemTree tree;
  Digits digits = Digits::in_names;
  std::vector<std::string> definitions;  ///< the statements that gave the user's own classes
  std::span<const Feature> features;     ///< what the language has beyond the core
  std::vector<State> tables;             ///< the values of the items that importers have brought in
  std::vector<Source> imports;           ///< the files that importers have read
  std::vector<ImportNote> import_notes;
};

/// A claim file: its claims, and the context at its end.
struct Spec {
  std::string name;
  std::vector<ClaimPtr> claims;
  Context context;

  /// A history that `history` names, with the conventions at that place.
  struct Named {
    Reading reading;
    Conventions conventions;
  };
  std::map<std::string, Named> histories;
  Notes notes;                   ///< if it was read from a lecture's notes
  std::vector<Source> imported;  ///< the files that it imports, directly or not
};

/// Those of specs/definitions. Like any others, they count only once they are proved.
const std::vector<ClaimPtr>& built_in_lemmas();

/// The file, or the files named *.claims below the folder, in order of their names.
std::vector<Source> claim_files(const std::filesystem::path& path);

/// Null unless a feature imports files with such a name.
const Importer* importer_for(const std::filesystem::path& path, const Context& context);

// Each throws a located InputError on any fault. Imports are found beside the source's name.
// A file of Markdown or LaTeX is read for the claims within it.
Spec read_spec(const Source& source, const Context& context = {});
/// The text of `-e`, where the word `claim` may be left out.
Spec read_inline_claim(const Source& source, const Context& context = {});

}  // namespace serigraph::core
