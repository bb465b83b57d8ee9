#include "io/files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <memory>

#include "io/text.hpp"
#include "model/limits.hpp"

namespace trimpack::io {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

/// A device or a pipe is written in place: renaming onto it would replace it.
bool is_special(const std::string& path) {
  std::error_code error;
  return fs::is_other(path, error);
}

std::string behind_links(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::canonical(path, error);
  return error ? path : resolved.string();
}

std::string temporary_beside(const std::string& path) { return fmt::format("{}.{}.tmp", path, getpid()); }

std::string cannot_write(const std::string& path) {
  return fmt::format("{}: cannot write: {}", path, std::strerror(errno));
}

}  // namespace

std::string read_file(const std::string& path) {
  const auto cannot_read = [&] {
    return InputError(fmt::format("{}: cannot read: {}", path, std::strerror(errno)));
  };
  const File file(std::fopen(path.c_str(), "rb"));
  if (!file) throw cannot_read();
  std::string content;
  std::array<char, 1U << 16U> chunk{};
  while (const std::size_t length = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    content.append(chunk.data(), length);
    if (content.size() > limits::file_bytes) {
      throw InputError(
          fmt::format("{}: the file is larger than the limit of {} MiB", path, limits::file_bytes >> 20U));
    }
  }
  if (std::ferror(file.get()) != 0) throw cannot_read();
  return content;
}

void require_writable(const std::string& path) {
  std::error_code error;
  if (fs::is_directory(path, error)) throw InputError(path + ": cannot write: it is a directory");
  if (fs::exists(path, error) && access(path.c_str(), W_OK) != 0) throw InputError(cannot_write(path));
  if (is_special(path)) return;
  const std::string probe = temporary_beside(behind_links(path));
  if (!File(std::fopen(probe.c_str(), "wb"))) throw InputError(cannot_write(path));
  fs::remove(probe, error);
}

void write_file(const std::string& path, std::string_view content) {
  const bool in_place = is_special(path);
  const std::string target = in_place ? path : behind_links(path);
  const std::string temporary = in_place ? path : temporary_beside(target);
  const File file(std::fopen(temporary.c_str(), "wb"));
  bool written = file && std::fwrite(content.data(), 1, content.size(), file.get()) == content.size() &&
                 std::fflush(file.get()) == 0;
  std::error_code error;
  if (written && !in_place) {
    if (fs::exists(target, error)) fs::permissions(temporary, fs::status(target, error).permissions(), error);
    written = fsync(fileno(file.get())) == 0 && std::rename(temporary.c_str(), target.c_str()) == 0;
  }
  if (written) return;
  const std::string message = cannot_write(path);
  if (!in_place) fs::remove(temporary, error);
  throw std::runtime_error(message);
}

TemporaryFolder::TemporaryFolder() : path_(std::filesystem::temp_directory_path() / "trimpack-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(), "cannot make the folder " + path_);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string extension_of(const std::string& path) { return lower_case(fs::path(path).extension().string()); }

}  // namespace trimpack::io
