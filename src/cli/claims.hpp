// Keeps tasks that were started side by side, but are no MPI job, from writing the same files.
#pragma once

#include <list>

#include "cli/commands.hpp"

namespace trimpack::cli {

/// In such a task, this holds a lock beside each file for as long as it lives. Elsewhere it does nothing.
class Claims {
 public:
  /// Throws InputError if another task has claimed one.
  Claims(const Arguments& arguments, const Cluster* cluster, const std::vector<std::string>& outputs);

 private:
  class Lock {
   public:
    explicit Lock(const std::string& output);
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock();

   private:
    std::string path_;
    int descriptor_;
  };

  std::list<Lock> locks_;
};

}  // namespace trimpack::cli
