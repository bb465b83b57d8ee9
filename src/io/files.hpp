#pragma once

#include <string>
#include <string_view>

#include "trimpack/problem.hpp"

namespace trimpack::io {

/// Throws InputError if the file cannot be read, or is larger than the limit.
std::string read_file(const std::string& path);

/// Throws InputError if write_file() would fail for the place alone. It leaves nothing behind.
void require_writable(const std::string& path);

/// Writes beside the file and renames, so that readers find the old content or all of the new.
void write_file(const std::string& path, std::string_view content);

/// Returns the extension in lower case, with its dot.
std::string extension_of(const std::string& path);

/// A new folder that only this user can enter. It is removed again, with all that is in it.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string operator/(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

/// Runs work(), and puts the place, if there is one, in front of any InputError from it.
template <class Work>
auto at_place(const std::string& place, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    if (place.empty()) throw;
    throw InputError(place + ": " + error.what());
  }
}

}  // namespace trimpack::io
