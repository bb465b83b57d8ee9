// Where a run's work was done.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace trimpack {

struct Usage {
  std::map<std::string, std::int64_t> jobs;  ///< How many jobs each back end has finished.
  double job_seconds = 0;                    ///< The time in jobs, summed over cores and devices.
  /// The time of all other work of the search, summed over threads. Waiting does not count.
  double host_seconds = 0;

  void add(const Usage& other) {
    for (const auto& [name, count] : other.jobs) jobs[name] += count;
    job_seconds += other.job_seconds;
    host_seconds += other.host_seconds;
  }
};

}  // namespace trimpack
