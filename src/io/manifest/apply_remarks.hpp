// Gives the cargo the rules that a manifest has in its remarks.
#pragma once

#include "io/manifest/sections.hpp"

namespace trimpack::io {

/// A remark above the header or after the cargo holds for all of it, and one among the cargo for the rows
/// down to the next remark. One in a column of remarks holds for its row. Returns what the user must know
/// first, and adds the remarks that were skipped to `lesser`.
Warnings apply_remarks(std::vector<Entry>& entries, const std::vector<Section>& sections, Warnings& lesser);

}  // namespace trimpack::io
