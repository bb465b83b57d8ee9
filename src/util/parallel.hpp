#pragma once

#include <functional>

namespace trimpack {

/// The cores that this process may run on.
int available_cores();

/// Calls body(0) … body(count − 1) on up to `threads` threads, and rethrows one of their exceptions.
void parallel_for(int threads, int count, const std::function<void(int)>& body);

}  // namespace trimpack
