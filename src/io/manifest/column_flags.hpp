// How --column and --ignore-column name the columns of a header.
#pragma once

#include "io/manifest/header.hpp"

namespace trimpack::io {

/// Returns whether a title is the wanted one, with or without its unit.
bool is_named(std::string_view title, const std::string& wanted);

/// Returns the number that a text of nothing but digits is.
std::optional<std::size_t> counting_number(std::string_view text);

/// A flag names the column whose name it gives exactly, or else all with a title of the same words, or else
/// the one with that letter or number.
/// `parts` has the texts of each column's title, from the top down.
void apply_flags(const ReadOptions& options, const std::vector<std::vector<std::string>>& parts,
                 Header& header);

}  // namespace trimpack::io
