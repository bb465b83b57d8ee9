// Finds the manifest in an xlsx, xls or ods file.
#pragma once

#include "io/manifest/table.hpp"
#include "trimpack/io.hpp"

namespace trimpack::io {

/// Judges by the first bytes of a file, or by its name.
bool is_workbook(std::string_view bytes, const std::string& name);

/// Reads the sheet that the options name or number. Otherwise it reads the first that is not hidden and lists
/// cargo, and one that lists holds only if there is no other.
Table read_workbook(std::string_view bytes, const ReadOptions& options, Warnings& warnings);

}  // namespace trimpack::io
