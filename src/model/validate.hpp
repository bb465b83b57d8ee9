#pragma once

#include "trimpack/problem.hpp"

namespace trimpack {

/// Throws an InputError that names the first bad key, as in `items[2].size[0]: must be positive`.
void validate(const Problem& problem);

}  // namespace trimpack
