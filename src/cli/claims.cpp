#include "cli/claims.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <filesystem>

namespace trimpack::cli {

Claims::Claims(const Arguments& arguments, const Cluster* cluster, const std::vector<std::string>& outputs) {
  const int tasks = tasks_launched();
  if (tasks <= 1 || (cluster != nullptr && cluster->place().ranks > 1)) return;
  std::vector<std::string> files;
  for (const std::string& path : outputs) {
    std::error_code error;
    if (!path.empty() && path != "-" && !std::filesystem::is_other(path, error))
      locks_.emplace_back(files.emplace_back(path));
  }
  // No lock stops a task that starts once this one has ended.
  if (!files.empty() && arguments.joining != Joining::no)
    warn(fmt::format(
        "this is one of {} tasks, but of no MPI job, so it searches alone and writes {}. Start them with "
        "srun --mpi=pmix to search together, or give each its own files and --mpi no",
        tasks, fmt::join(files, ", ")));
}

Claims::Lock::Lock(const std::string& output)
    : path_(output + ".trimpack-lock"), descriptor_(open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0 || flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  close(descriptor_);
  throw InputError(output +
                   ": another task is writing this file, and they are no MPI job; give each its own "
                   "name, or start them with srun --mpi=pmix");
}

Claims::Lock::~Lock() {
  if (descriptor_ < 0) return;
  unlink(path_.c_str());
  close(descriptor_);
}

}  // namespace trimpack::cli
