#include "run/cluster.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "util/module.hpp"

namespace trimpack {

std::unique_ptr<Cluster> join_cluster() {
  const auto counts_several = [](const char* name) {
    const char* const value = std::getenv(name);
    return value != nullptr && std::strtol(value, nullptr, 10) > 1;
  };
  if (std::ranges::none_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"},
                           counts_several))
    return nullptr;
  return load_module<ClusterModule>("trimpack_mpi").join();
}

}  // namespace trimpack
