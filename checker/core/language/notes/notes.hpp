#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/core/support/source.hpp"

namespace serigraph::core {

/// The claims within a lecture's notes or slides.
struct Notes {
  static constexpr std::size_t max_blocks = 5000;

  struct Block {
    Source statements;  ///< with the lines and columns that they have in the notes
    Source whole;       ///< as it stands there
  };
  std::vector<Block> blocks;  ///< in the order of reading
  std::vector<std::string> warnings;
  bool is_latex = false;

  /// `statements` is the block's text, with what belongs to the notes' own format blanked out.
  void add(const Source& whole, std::string statements);
  /// Of something that may hold claims.
  void pass_over(const Source& where, std::string_view why);
};

// Each throws a located InputError.
Notes markdown_notes(const Source& source);
Notes latex_notes(const Source& source);
/// By the file's extension. Nothing if that names neither format.
std::optional<Notes> notes_in(const Source& source);

}  // namespace serigraph::core
