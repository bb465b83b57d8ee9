#include "run/cluster.hpp"

#include <algorithm>
#include <cstdlib>

#include "util/module.hpp"
#include "util/parallel.hpp"

namespace trimpack {
namespace {

/// Returns zero if the variable is not set.
int count_in(const char* variable) {
  const char* const value = std::getenv(variable);
  return value == nullptr ? 0
                          : static_cast<int>(std::clamp<long>(std::strtol(value, nullptr, 10), 0, INT32_MAX));
}

bool is_under_a_launcher() {
  if (count_in("OMPI_COMM_WORLD_SIZE") > 1 || count_in("PMI_SIZE") > 1) return true;
  // PMIx does not say how many there are.
  return std::getenv("PMIX_RANK") != nullptr && tasks_launched() != 1;
}

}  // namespace

int tasks_launched() {
  return std::max({count_in("OMPI_COMM_WORLD_SIZE"), count_in("PMI_SIZE"), count_in("SLURM_STEP_NUM_TASKS")});
}

std::unique_ptr<Cluster> join_cluster(Joining joining) {
  if (joining == Joining::no || (joining == Joining::automatic && !is_under_a_launcher())) return nullptr;
  try {
    return load_module<ClusterModule>("trimpack_mpi").join(allowed_cores());
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(std::string("cannot join the MPI job: ") + error.what() +
                             "; --mpi no runs each task alone");
  }
}

}  // namespace trimpack
