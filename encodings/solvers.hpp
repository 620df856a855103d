#pragma once

// All that the rest of the program sees of Z3: the core's three interfaces, implemented.

#include "checker/core/claims/engines.hpp"
#include "checker/core/claims/enumerating_searcher.hpp"
#include "checker/core/claims/inclusion.hpp"
#include "checker/core/values/arithmetic.hpp"

namespace serigraph::encodings {

using namespace core;

/// Searches all the histories of a scope at once, with Z3.
class Z3Searcher final : public Searcher {
 public:
  std::optional<History> smallest(const Query& query) override;
};

/// Proves inclusions for histories of every size, with Z3.
class Z3Prover final : public Prover {
 public:
  Attempt prove(const Goal& goal) override;
};

/// The same obligation with the terms that a solver needs, if it needs many. Z3 may have guessed
/// them, and another solver may not.
std::string with_pointers(const std::string& obligation);

class Z3Arithmetic final : public Arithmetic {
 public:
  std::optional<State> satisfy(const Value& condition, const Deadline& deadline) override;
};

/// The engines of one call.
class Solvers {
 public:
  enum class Search : std::uint8_t { z3, enumerate, both };
  enum class Proving : std::uint8_t { on, off };

  /// With the enumerator alone, nothing uses Z3.
  Engines engines(Search search = Search::z3, Proving proving = Proving::on) {
    if (search == Search::enumerate) return {&enumerator_};
    return {search == Search::both ? static_cast<Searcher*>(&both_) : &z3_,
            proving == Proving::on ? &prover_ : nullptr, &arithmetic_};
  }

 private:
  Z3Searcher z3_;
  EnumeratingSearcher enumerator_;
  ComparingSearcher both_{z3_, enumerator_};
  Z3Prover prover_;
  Z3Arithmetic arithmetic_;
};

}  // namespace serigraph::encodings
