// The few things that a run over many machines needs of MPI. A module provides them, on demand.
#pragma once

#include <sched.h>

#include <memory>
#include <optional>
#include <string>

#include "model/names.hpp"

namespace trimpack {

/// Used from one thread at a time. Messages from one rank to another arrive in order.
class Cluster {
 public:
  Cluster() = default;
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  /// Waits for what has been sent, and for the other ranks.
  virtual ~Cluster() = default;

  struct Place {
    int rank = 0;
    int ranks = 1;
    int local_rank = 0;  ///< The rank among the processes on this machine.
    int local_ranks = 1;
    int cores = 0;  ///< The process's share of the machine's cores, or 0 for all that it may use.
  };
  [[nodiscard]] virtual Place place() const = 0;
  /// Neither sending nor receiving waits.
  virtual void send(int rank, std::string message) = 0;
  virtual std::optional<std::string> receive() = 0;
  /// Ends every rank.
  [[noreturn]] virtual void abort(int status) = 0;
};

struct ClusterModule {
  const char* version;
  /// Takes the cores that this process may use. Throws std::runtime_error if the MPI library will not do.
  std::unique_ptr<Cluster> (*join)(const cpu_set_t& cores);
};

/// Whether to join an MPI job.
enum class Joining : std::uint8_t { automatic, yes, no };

template <>
inline constexpr std::array enum_words<Joining>{"auto"sv, "yes"sv, "no"sv};

/// Left to itself, it returns null unless an MPI launcher has started this process as one of several.
/// Throws std::runtime_error if it is to join, and this build has no MPI.
std::unique_ptr<Cluster> join_cluster(Joining joining);

/// How many processes were started side by side, as ranks of an MPI job or as tasks of a Slurm step.
int tasks_launched();

}  // namespace trimpack
