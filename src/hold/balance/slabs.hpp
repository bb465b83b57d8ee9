// Balancing a load and cutting it into regions both begin with its seams: the planes that nothing crosses.
#pragma once

#include <span>
#include <vector>

#include "model/geometry.hpp"

namespace trimpack {

/// Cuts pieces or blocks into the slabs between their seams. range_of(part) is a part's stretch of the axis,
/// and the parts must be sorted by its low end.
template <class Part, class RangeOf>
std::vector<std::span<Part>> cut_at_seams(std::span<Part> parts, const RangeOf& range_of,
                                          double tolerance = 0) {
  std::vector<std::span<Part>> slabs;
  double reached = -infinity;
  for (Part& part : parts) {
    const Interval range = range_of(part);
    if (range.low >= reached - tolerance) slabs.emplace_back(&part, &part);
    slabs.back() = {slabs.back().data(), &part + 1};
    reached = std::max(reached, range.high);
  }
  return slabs;
}

}  // namespace trimpack
