// From the search's layouts to the user's plans, and back.
#pragma once

#include "model/instance.hpp"
#include "trimpack/plan.hpp"

namespace trimpack {

/// Returns the plan of a layout: in loading order, with its figures and the reasons for what is left over. It
/// is not verified.
Plan to_plan(const Instance& instance, const Layout& layout);

/// The plan must be a valid one for the instance.
Layout to_layout(const Instance& instance, const Plan& plan);

}  // namespace trimpack
