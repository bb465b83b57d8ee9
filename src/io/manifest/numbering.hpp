// Many packing lists count their packages only by numbering them: 1-10, 11-25, 26. A quantity beside such
// numbers is that of the goods inside.
#pragma once

#include "io/manifest/body.hpp"

namespace trimpack::io {

/// Returns how many packages the numbers in a row stand for. That is 1 unless they are ranges or a list.
std::int64_t packages_numbered_in(const TableRow& row, const Column& numbers);

/// Finds a column that numbers the packages. Where that is the way to count them, it becomes a column of
/// counts.
void find_numbering(Header& header, const Body& body, Warnings& warnings);

}  // namespace trimpack::io
