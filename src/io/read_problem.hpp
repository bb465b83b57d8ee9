#pragma once

#include "io/manifest/manifest.hpp"
#include "io/suggest/command_line.hpp"

namespace trimpack::io {

/// read_problem() for content that is already in memory. `name` stands in messages, and its extension is a
/// hint at the format. A refusal suggests flags for the command that has been `typed`, or else for `convert`.
Problem problem_from_bytes(std::string_view bytes, const std::string& name, const ReadOptions& options,
                           Warnings& warnings, Reading* reading = nullptr, const Command& typed = {});

}  // namespace trimpack::io
