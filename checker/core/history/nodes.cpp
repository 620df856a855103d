#include "checker/core/history/nodes.hpp"

#include <map>

#include "checker/core/history/locks/scheme.hpp"
#include "checker/core/support/names.hpp"

namespace serigraph::core {

bool is_above(const Parents& parents, std::size_t upper, std::size_t lower) {
  auto node = parents[lower];
  while (node && node != upper) node = parents[*node];
  return node.has_value();
}

Nodes nodes_of(const History& history) {
  Nodes nodes{{history.items().begin(), history.items().end()}};
  std::map<std::string, std::size_t> by_key;
  for (std::size_t node = 0; node < nodes.names.size(); ++node)
    by_key.emplace(name_key(nodes.names[node]), node);
  while (nodes.parents.size() < nodes.names.size()) {
    const std::string name = nodes.names[nodes.parents.size()];
    std::optional<std::size_t>& parent = nodes.parents.emplace_back();
    const std::size_t slash = name.rfind('/');
    if (slash == std::string::npos) continue;
    const auto [entry, added] = by_key.emplace(name_key(name.substr(0, slash)), nodes.names.size());
    if (added) nodes.names.push_back(name.substr(0, slash));
    parent = entry->second;
  }
  return nodes;
}

History with_paths(History history, const Parents& parents) {
  std::vector<std::string> names(history.items().begin(), history.items().end());
  for (std::size_t untouched = 1; names.size() < parents.size(); ++untouched)
    names.push_back('n' + std::to_string(untouched));
  for (const ItemId item : history.items().keys()) {
    std::string path = names[item.index()];
    for (auto node = parents[item.index()]; node; node = parents[*node])
      path.insert(0, names[*node] + '/');
    history.rename(item, path);
  }
  return history;
}

History with_paths(History history, const ItemTree& tree) {
  const auto last_part = [](const std::string& name) { return name.substr(name.rfind('/') + 1); };
  for (const ItemId item : history.items().keys()) {
    std::string path = last_part(history.items()[item]);
    for (auto node = tree.parent(history.items()[item]); node; node = tree.parent(*node))
      path.insert(0, last_part(*node) + '/');
    history.rename(item, path);
  }
  return history;
}

}  // namespace serigraph::core
