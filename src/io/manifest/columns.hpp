// Chooses the column for each field, by the titles and by what is under them.
#pragma once

#include <map>
#include <span>

#include "io/manifest/doubts.hpp"
#include "io/manifest/header.hpp"

namespace trimpack::io {

using Columns = std::map<Field, Column>;

/// It has the three edges or `size`, unless there are doubts. A column that looks like a rule or a count, and
/// is not understood, is one of those.
Columns choose_columns(const Header& header, std::span<const TableRow> rows, const ReadOptions& options,
                       Doubts& doubts);

}  // namespace trimpack::io
