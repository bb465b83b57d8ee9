// Whether a longer run would pay.
#pragma once

#include "stats/optima.hpp"

namespace trimpack::stats {

/// Returns the rows of `independent.forecast` for these starts. There are none if they are too few.
/// No plan can have less than `least_loss`.
Json forecast_rows(const Records& independent, const Measure& measure, double least_loss);

/// Returns the best at each doubling of the run's time, and what that doubling gained.
Json doubling_rows(const Run& run, const Measure& measure);

/// Judges from the rest of a run's summary: by its forecast if all starts are independent, and else by its
/// doublings.
Json outlook_of(const Json& summary, const Measure& measure, bool is_complete);

}  // namespace trimpack::stats
