#include "search/portfolio.hpp"

#include <fmt/format.h>

namespace trimpack {

void require_known_stages(const Options& options, std::span<const std::string_view> names) {
  for (const std::string& name : options.without) {
    if (std::ranges::count(names, name) == 0)
      throw InputError(fmt::format("without: \"{}\" is not one of {}", name, fmt::join(names, ", ")));
  }
}

}  // namespace trimpack
