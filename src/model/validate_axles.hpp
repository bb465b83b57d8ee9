// Refuses a vehicle that makes no sense.
#pragma once

#include "trimpack/problem.hpp"

namespace trimpack {

/// Throws an InputError that names the key.
void validate_axles(const Hold& hold);

}  // namespace trimpack
