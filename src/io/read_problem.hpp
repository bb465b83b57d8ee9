#pragma once

#include "io/holds.hpp"
#include "io/suggest/command_line.hpp"
#include "io/suggest/readings.hpp"

namespace trimpack::io {

/// What a file holds, before it is given a hold and rules.
struct Examination {
  Manifest manifest;  ///< If the file is a whole problem, only that is filled in.
  Readings readings;  ///< The ways to settle the manifest's doubts.
  Warnings warnings;
  std::string origin;  ///< Which sheet was read, if there are several.
};

/// Throws InputError only for what no flag could settle.
Examination examine_cargo(std::string_view bytes, const std::string& name, const ReadOptions& options,
                          const Uploads& uploads);

/// read_problem() for content that is already in memory. `name` stands in messages, and its extension is a
/// hint at the format. A refusal suggests flags for the command that has been `typed`, or else for `convert`.
Problem problem_from_bytes(std::string_view bytes, const std::string& name, const ReadOptions& options,
                           Warnings& warnings, Reading* reading = nullptr, const Command& typed = {},
                           const Uploads& uploads = {});

}  // namespace trimpack::io
