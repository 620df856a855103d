#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/core/history/history.hpp"

// The hierarchy that a history's items lie in. An item named db/t/r lies below db/t and db, whether
// or not the history touches those.

namespace serigraph::core {

class ItemTree;

/// By node: the node directly above it. The first nodes are a history's items.
using Parents = std::vector<std::optional<std::size_t>>;

bool is_above(const Parents& parents, std::size_t upper, std::size_t lower);

struct Nodes {
  std::vector<std::string> names;
  Parents parents;
};
Nodes nodes_of(const History& history);

/// With each item named by its path in that hierarchy.
History with_paths(History history, const Parents& parents);
History with_paths(History history, const ItemTree& tree);

}  // namespace serigraph::core
