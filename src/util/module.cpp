#include "util/module.hpp"

#include <dlfcn.h>

#include <bit>
#include <filesystem>

namespace trimpack {

const void* open_module(const std::string& name) {
  namespace fs = std::filesystem;
  Dl_info self{};
  dladdr(std::bit_cast<void*>(&open_module), &self);
  std::error_code error;
  // dladdr() knows the path of a library, but only the name by which a program was called.
  const bool is_library = self.dli_fname != nullptr &&
                          fs::path(self.dli_fname).filename().string().find(".so") != std::string::npos;
  const fs::path home = fs::canonical(is_library ? self.dli_fname : "/proc/self/exe", error).parent_path();
  for (const fs::path& folder : {home, home / "trimpack", home / TRIMPACK_MODULES_FROM_BIN}) {
    const fs::path path = folder / (name + ".so");
    if (home.empty() || !fs::exists(path, error)) continue;
    // Global, because MPI loads plug-ins of its own that expect its symbols.
    void* const library = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* const entry = library == nullptr ? nullptr : dlsym(library, name.c_str());
    if (entry == nullptr) throw std::runtime_error(dlerror());
    return std::bit_cast<const void* (*)()>(entry)();
  }
  throw std::runtime_error("this build has no " + name + ".so");
}

}  // namespace trimpack
