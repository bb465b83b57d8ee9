// The last step of a run: each load goes where Options::stow wants it along its hold.
#pragma once

#include "search/search.hpp"

namespace trimpack {

/// Returns the seconds that the search has to leave for stowing.
double seconds_to_stow(const Problem& problem, const Options& options);

/// Takes loadable plans, and leaves them loadable, with the same pieces in each hold.
void stow_plans(const Problem& problem, std::span<Plan> plans, const SearchSetup& setup, const Stop& stop);

}  // namespace trimpack
