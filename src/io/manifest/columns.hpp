// Chooses the column for each field, by the titles and by what is under them.
#pragma once

#include <map>

#include "io/manifest/body.hpp"

namespace trimpack::io {

using Columns = std::map<Field, Column>;

/// The result has the three edges, or `size` and perhaps a height, unless there are doubts. A column that
/// looks like a rule or a count, and is not understood, is one of those.
Columns choose_columns(const Header& header, const Body& body, const ReadOptions& options, Doubts& doubts);

}  // namespace trimpack::io
