#include "util/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace trimpack {

cpu_set_t allowed_cores() {
  cpu_set_t cores{};
  if (omp_get_num_places() == 0) sched_getaffinity(0, sizeof cores, &cores);
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> members(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, members.data());
    for (const int core : members) CPU_SET(core, &cores);
  }
  return cores;
}

int available_cores() {
  // The mask stays empty on a machine with more cores than it has bits.
  const cpu_set_t cores = allowed_cores();
  return CPU_COUNT(&cores) > 0 ? CPU_COUNT(&cores)
                               : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void unpin_thread() {
  const cpu_set_t cores = allowed_cores();
  sched_setaffinity(0, sizeof cores, &cores);
}

void parallel_for(int threads, int count, const std::function<void(int)>& body) {
  std::exception_ptr failure;
  std::mutex guard;
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (threads > 1 && count > 1)
  for (int i = 0; i < count; ++i) {
    try {
      body(i);
    } catch (...) {
      const std::scoped_lock lock(guard);
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace trimpack
