#pragma once

#include <functional>

#include "checker/core/history/history.hpp"

// The histories of a wider range that look like a plain one. Each function stops, and returns
// false, when `visit` does.
namespace serigraph::core {

using Visit = std::function<bool(const History&)>;

/// Each way to make predicates of items that are only read, and cursor reads of other reads.
bool for_each_variant(const History& plain, Range range, const Visit& visit);

/// Each way to put the items into a forest of at most so many nodes. Predicates stay outside it.
bool for_each_forest(const History& history, std::size_t most_nodes, const Visit& visit);

/// Each way to give the reads versions.
bool for_each_versioning(const History& history, const Visit& visit);

}  // namespace serigraph::core
