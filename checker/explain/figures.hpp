#pragma once

#include <span>
#include <string>

#include "checker/core/claims/result.hpp"
#include "checker/core/language/spec.hpp"

namespace serigraph::explain {

/// What latex/serigraph.sty reads: each named history typeset, and the text that was checked.
std::string figures_file(const core::Spec& spec, std::span<const core::ClaimResult> results);

}  // namespace serigraph::explain
