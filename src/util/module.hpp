// Optional parts are modules: NAME.so exports one function NAME, which returns a table that starts with a
// version.
#pragma once

#include <stdexcept>
#include <string>

namespace trimpack {

/// Looks beside this program or library, and where they are installed. Throws std::runtime_error with the
/// reason.
const void* open_module(const std::string& name);

template <class Table>
const Table& load_module(const std::string& name) {
  const auto& table = *static_cast<const Table*>(open_module(name));
  if (std::string(table.version) != TRIMPACK_VERSION)
    throw std::runtime_error(name + ".so belongs to another release");
  return table;
}

}  // namespace trimpack
