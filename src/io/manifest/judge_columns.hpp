// Holds what the titles of a header say against the cells under them.
#pragma once

#include "io/manifest/body.hpp"

namespace trimpack::io {

/// Corrects the titles that their cells belie, and finds the columns that hold units or number the packages.
/// What the user has chosen stays.
void judge_columns(Header& header, const Body& body, Warnings& warnings);

}  // namespace trimpack::io
