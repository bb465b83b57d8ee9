// A list may come again after its total, as a copy or sorted by pallet.
#pragma once

#include "io/manifest/totals.hpp"

namespace trimpack::io {

/// Drops the entries that give the cargo again. Unless `is_forced`, it keeps those that the list treats as a
/// second lot. Returns a warning if it has found either.
std::optional<std::string> drop_second_copy(std::vector<Entry>& entries, const std::vector<Section>& sections,
                                            const std::vector<Total>& totals, const Units& units,
                                            bool is_forced);

}  // namespace trimpack::io
