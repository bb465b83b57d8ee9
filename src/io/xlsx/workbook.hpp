// Finds the manifest in an xlsx file.
#pragma once

#include "io/manifest/table.hpp"
#include "trimpack/io.hpp"

namespace trimpack::io {

/// The sheet that the options name or number. Otherwise the first that is not hidden and lists cargo.
Table read_workbook(std::string_view bytes, const ReadOptions& options, Warnings& warnings);

}  // namespace trimpack::io
