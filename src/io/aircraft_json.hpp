// The key "aircraft" of problems and of the files of holds and aircraft.
#pragma once

#include "io/json_node.hpp"

namespace trimpack::io {

/// Returns nothing if the node is absent.
std::optional<Aircraft> read_aircraft(const Node& node);
Json json_of_aircraft(const Aircraft& aircraft);

}  // namespace trimpack::io
