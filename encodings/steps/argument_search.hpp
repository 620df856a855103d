#pragma once

#include "checker/core/claims/engines.hpp"

namespace serigraph::encodings {

/// Looks for a proof by witnesses, cycles and induction. Its effort is a count of steps.
core::Attempt argue(const core::Goal& goal);

}  // namespace serigraph::encodings
