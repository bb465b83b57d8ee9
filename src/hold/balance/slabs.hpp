// A seam is a plane that no piece crosses, and that has no later stop on the side of the door. No rule
// reaches across one, apart from the limits on mass. So the slabs between seams can be rebuilt, reordered and
// mirrored, each by itself.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace trimpack {

/// A range of stops, as numbers that rise along x in a load that keeps them in order.
struct StopRange {
  int low = INT32_MIN;
  int high = INT32_MAX;

  [[nodiscard]] bool has(int stop) const { return low <= stop && stop <= high; }
  [[nodiscard]] StopRange joined(const StopRange& other) const {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
};

/// The pieces or blocks between two neighbouring seams.
template <class Part, class Length>
struct Slab {
  std::span<Part> parts;
  Length from{};
  Length to{};
  StopRange stops;
};

/// Cuts parts, which must be sorted along the axis, at every seam across it. slab_of(part) returns the slab
/// of that part alone. Parts that overlap by no more than the tolerance count as apart.
template <class Part, class Length, class SlabOf>
std::vector<Slab<Part, Length>> cut_at_seams(std::span<Part> parts, int axis, Length tolerance,
                                             const SlabOf& slab_of) {
  std::vector<Slab<Part, Length>> slabs;
  for (Part& part : parts) {
    Slab<Part, Length> slab = slab_of(part);
    const auto is_joined_to = [&](const Slab<Part, Length>& before) {
      return slab.from < before.to - tolerance || (axis == 0 && before.stops.high > slab.stops.low);
    };
    for (; !slabs.empty() && is_joined_to(slabs.back()); slabs.pop_back()) {
      const Slab<Part, Length>& before = slabs.back();
      slab = {{before.parts.data(), &part + 1},
              before.from,
              std::max(before.to, slab.to),
              slab.stops.joined(before.stops)};
    }
    slabs.push_back(slab);
  }
  return slabs;
}

}  // namespace trimpack
