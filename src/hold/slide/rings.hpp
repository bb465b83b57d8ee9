// Keeps a load from sliding out of its loading order, or out of that of its stops.
#pragma once

#include <span>

#include "hold/slide/rows.hpp"

namespace trimpack::slide {

/// Returns whether loose pieces in these boxes have a loading order, or need none.
bool has_no_ring(const Instance& instance, std::span<const Box> boxes);

/// Looks for rings of pieces that would each have to go in before the next, once a load has moved along an
/// axis from `before` to `after`. Returns rows that keep apart a pair of each ring which that move has
/// brought into line. There are none if the load still has an order, or had none before.
std::vector<Row> rows_against_rings(const Instance& instance, const std::vector<Box>& before,
                                    const std::vector<Box>& after, int axis);

/// Pairs of pieces in these places of which one keeps the other from coming out at its stop.
std::vector<std::pair<int, int>> blocked_exits(const Instance& instance, const Layout& layout,
                                               const std::vector<Box>& boxes);

}  // namespace trimpack::slide
