// The few things that a run over many machines needs of MPI. A module provides them, on demand.
#pragma once

#include <memory>
#include <optional>
#include <string>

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
    int local_rank = 0;  ///< Among those on this machine.
    int local_ranks = 1;
  };
  [[nodiscard]] virtual Place place() const = 0;
  /// Neither waits.
  virtual void send(int rank, std::string message) = 0;
  virtual std::optional<std::string> receive() = 0;
  /// Ends every rank.
  [[noreturn]] virtual void abort(int status) = 0;
};

struct ClusterModule {
  const char* version;
  std::unique_ptr<Cluster> (*join)();
};

/// Null unless a launcher such as mpirun or srun started this process as one of several.
/// Throws std::runtime_error if it did, and this build has no MPI.
std::unique_ptr<Cluster> join_cluster();

}  // namespace trimpack
