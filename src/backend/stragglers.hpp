// Threads that a run has left behind inside the CUDA runtime. The runtime takes itself apart when the process
// exits, which may crash or hang while a thread is still inside it.
#pragma once

#include <memory>
#include <thread>

#include "util/event.hpp"

namespace trimpack {

/// Lets a thread go on. `ended` is the last thing that it announces. At its exit the process waits up to a
/// second for such threads. If one is still stuck, it flushes its streams and ends at once, with its own
/// status.
void leave_behind(std::thread thread, std::shared_ptr<Event> ended);

}  // namespace trimpack
