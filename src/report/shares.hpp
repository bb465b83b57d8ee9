// A value is a volume unless the problem says otherwise, and 1.9e+08 cm³ tells nobody how good a load is.
#pragma once

#include "stats/optima.hpp"

namespace trimpack::report {

/// Statistics or a comparison, for people: where runs are judged by the value loaded, that becomes a
/// percentage of the value of all cargo in the run's problem.
stats::Json with_shares(stats::Json figures, const stats::Run& run);

}  // namespace trimpack::report
