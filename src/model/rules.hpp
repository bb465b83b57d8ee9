// What the model asks of all the rules together. Each rule answers for itself in kernels/load/rules.
#pragma once

#include "model/instance.hpp"

namespace trimpack {

/// Returns the figures of an item that any rule reads.
std::vector<double> traits_of(const Item& item);

/// Returns the freedoms that the rules of a problem leave.
Freedoms freedoms_of(const Instance& instance);

}  // namespace trimpack
