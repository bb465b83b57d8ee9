// The container-loading files of OR-Library ("thpack", or BR).
#pragma once

#include <optional>
#include <string_view>

#include "trimpack/problem.hpp"

namespace trimpack::io {

/// Whether the text is nothing but whole numbers, with one alone on its first line.
bool is_or_library(std::string_view text);

/// `instance` counts from 1, and may be left out if the file has only one.
Problem problem_from_or_library(std::string_view text, std::optional<int> instance);

}  // namespace trimpack::io
