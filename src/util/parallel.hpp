// The cores of this process, and loops that run on several of them.
#pragma once

#include <sched.h>

#include <functional>

namespace trimpack {

/// Returns the cores that this process may run on. The calling thread's own mask may have fewer: with
/// OMP_PROC_BIND or OMP_PLACES set, OpenMP pins the main thread to one before main() begins.
cpu_set_t allowed_cores();
/// Returns how many of those there are.
int available_cores();
/// Lets the calling thread run on all of them. A new thread has the mask of the one that started it.
void unpin_thread();

/// Calls body(0) … body(count − 1) on up to `threads` threads, and rethrows one of their exceptions.
void parallel_for(int threads, int count, const std::function<void(int)>& body);

}  // namespace trimpack
