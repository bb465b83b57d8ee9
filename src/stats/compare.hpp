#pragma once

#include "stats/optima.hpp"

namespace trimpack::stats {

/// What `trimpack compare --json` prints. Throws InputError if the runs are of different problems.
Json compare(const std::vector<Run>& runs);

/// Sets runs side by side without tests or ranking, for runs whose objectives do not mean the same.
Json side_by_side(const std::vector<Run>& runs);

}  // namespace trimpack::stats
