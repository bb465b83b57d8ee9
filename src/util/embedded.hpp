#pragma once

#include <map>
#include <string_view>

namespace trimpack {

/// Data files compiled into the library, by names such as "holds/ake.json". The build generates this.
const std::map<std::string_view, std::string_view>& embedded_files();

}  // namespace trimpack
