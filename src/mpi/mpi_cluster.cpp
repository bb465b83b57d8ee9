// The MPI module. MPI's own default is to end the job on any failure of a call, with its message.
#include <mpi.h>

#include <cstdlib>
#include <list>
#include <stdexcept>

#include "mpi/cores.hpp"
#include "run/cluster.hpp"

namespace trimpack {
namespace {

class MpiCluster final : public Cluster {
 public:
  explicit MpiCluster(const cpu_set_t& own) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    // Any of the search's loops may send or receive, though only one at a time.
    if (provided < MPI_THREAD_SERIALIZED) {
      MPI_Finalize();
      throw std::runtime_error("this MPI library does not provide MPI_THREAD_SERIALIZED");
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &place_.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &place_.ranks);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, place_.rank, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &place_.local_rank);
    MPI_Comm_size(machine, &place_.local_ranks);
    std::vector<cpu_set_t> masks(place_.local_ranks);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, masks.data(), sizeof own, MPI_BYTE, machine);
    place_.cores = shares_of_cores(masks)[place_.local_rank];
    MPI_Comm_free(&machine);
  }
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;

  ~MpiCluster() override {
    for (Outgoing& outgoing : outgoing_) MPI_Wait(&outgoing.request, MPI_STATUS_IGNORE);
    MPI_Finalize();
  }

  [[nodiscard]] Place place() const override { return place_; }

  void send(int rank, std::string message) override {
    Outgoing& outgoing = outgoing_.emplace_back(Outgoing{std::move(message), MPI_REQUEST_NULL});
    MPI_Isend(outgoing.message.data(), static_cast<int>(outgoing.message.size()), MPI_BYTE, rank, 0,
              MPI_COMM_WORLD, &outgoing.request);
  }

  std::optional<std::string> receive() override {
    outgoing_.remove_if([](Outgoing& outgoing) {
      int sent = 0;
      MPI_Test(&outgoing.request, &sent, MPI_STATUS_IGNORE);
      return sent != 0;
    });
    int waiting = 0;
    MPI_Status status;
    // The first probe may only move a message into view.
    for (int probe = 0; probe < 2 && waiting == 0; ++probe)
      MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &waiting, &status);
    if (waiting == 0) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    std::string message(size, '\0');
    MPI_Recv(message.data(), size, MPI_BYTE, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
  }

  [[noreturn]] void abort(int status) override {
    MPI_Abort(MPI_COMM_WORLD, status);
    std::_Exit(status);
  }

 private:
  struct Outgoing {
    std::string message;
    MPI_Request request;
  };

  Place place_;
  std::list<Outgoing> outgoing_;
};

}  // namespace
}  // namespace trimpack

extern "C" [[gnu::visibility("default")]] const trimpack::ClusterModule* trimpack_mpi() {
  using namespace trimpack;
  static const ClusterModule module{TRIMPACK_VERSION, [](const cpu_set_t& cores) -> std::unique_ptr<Cluster> {
                                      return std::make_unique<MpiCluster>(cores);
                                    }};
  return &module;
}
