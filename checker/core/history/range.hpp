#pragma once

#include <array>
#include <string_view>

namespace serigraph::core {

/// What histories may have besides plain reads and writes.
struct Range {
  bool versions = false;    ///< reads that return another write than the latest
  bool predicates = false;  ///< predicate reads, and writes in predicates
  bool cursors = false;
  bool trees = false;  ///< items that lie below others

  Range operator|(Range other) const {
    return {versions || other.versions, predicates || other.predicates, cursors || other.cursors,
            trees || other.trees};
  }
  bool covers(Range other) const { return (*this | other) == *this; }
  bool operator==(const Range&) const = default;
};

struct RangeKey {
  std::string_view name;
  bool Range::*member;
};
inline constexpr std::array<RangeKey, 4> range_keys{{{"versions", &Range::versions},
                                                     {"predicates", &Range::predicates},
                                                     {"cursors", &Range::cursors},
                                                     {"trees", &Range::trees}}};

}  // namespace serigraph::core
