#pragma once

#include "io/manifest/manifest.hpp"

namespace trimpack::io {

/// read_problem() for content that is already in memory. `name` stands in messages, and its extension is a
/// hint at the format.
Problem problem_from_bytes(std::string_view bytes, const std::string& name, const ReadOptions& options,
                           Warnings& warnings, Reading* reading = nullptr);

}  // namespace trimpack::io
