// Tells a list of cargo from a list of the containers or vehicles that it may go into.
#pragma once

#include "io/manifest/header.hpp"

namespace trimpack::io {

/// Returns whether the titles are those of a list of containers or vehicles.
bool describes_holds(const Header& header);

/// What a table lists, by rising promise.
enum class Listing : std::uint8_t { nothing, holds, unclear, cargo };
/// A table lists holds or cargo if it has a header with sizes, and a number under that. It is unclear if it
/// has figures and some known titles, but none of a size.
Listing listing_in(const Table& table, const std::string& sheet_name, const ReadOptions& options);

}  // namespace trimpack::io
