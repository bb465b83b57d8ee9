#pragma once

#include <filesystem>
#include <string>

#include "io/files.hpp"
#include "tests/support/catch.hpp"
#include "trimpack/trimpack.hpp"

namespace trimpack::test {

/// From a path in the repository.
Problem load(const std::string& path);
std::string repository_path(const std::string& path);
Problem from_json(const std::string& text);
/// `changes` is an object from JSON pointers to their new values.
Problem from_json(const std::string& text, const std::string& changes);

/// A run that repeats: no clock, on the CPU.
Options counted(std::int64_t starts, Strategy strategy = Strategy::automatic, std::uint64_t seed = 1);
/// One short search of a load, left as it was built.
Options unslid(std::uint64_t seed);

std::string faults_of(const Problem& problem, const Plan& plan);
/// The plan's JSON without what depends on the clock, or on which command did the work.
std::string fingerprint(Plan plan);

using Scratch = io::TemporaryFolder;

}  // namespace trimpack::test
