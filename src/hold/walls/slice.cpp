#include "hold/walls/slice.hpp"

#include "kernels/load/rules/contour.hpp"

namespace trimpack::walls {

Slice::Slice(const kernels::Tables& tables, std::span<const kernels::Cuboid> obstacles, const Design& design,
             int from, int depth)
    : tables_(tables), axes_(design.axes), box_(design.frame) {
  box_.low[axes_[0]] = from;
  box_.high[axes_[0]] = from + depth;
  std::ranges::copy_if(obstacles, std::back_inserter(obstacles_),
                       [&](const kernels::Cuboid& obstacle) { return blocks::meet(obstacle, box_); });
}

std::optional<kernels::Cuboid> Slice::plot_for(const TurnedKind& turned, int from) const {
  const auto [along, across, up] = axes_;
  kernels::Cuboid rest = box_;
  for (rest.low[across] = from; rest.size(across) >= turned.width;) {
    kernels::Cuboid plot = rest;
    plot.high[across] = plot.low[across] + turned.width;
    plot.high[up] = plot.low[up] + turned.height;
    if (!kernels::slide_inside_contour(tables_, rest, false, plot)) break;
    const auto in_the_way =
        std::ranges::find_if(obstacles_, [&](const auto& box) { return blocks::meet(box, plot); });
    if (in_the_way == obstacles_.end()) {
      plot.high[up] = ceiling_over(plot);
      return plot;
    }
    rest.low[across] = in_the_way->high[across];
  }
  return std::nullopt;
}

bool Slice::is_clear(const kernels::Cuboid& box) const {
  return kernels::is_inside_contour(tables_, box) &&
         std::ranges::none_of(obstacles_, [&](const auto& obstacle) { return blocks::meet(obstacle, box); });
}

int Slice::ceiling_over(kernels::Cuboid plot) const {
  const int up = axes_[2];
  plot.high[up] = box_.high[up];
  for (const kernels::Cuboid& obstacle : obstacles_) {
    if (blocks::meet(obstacle, plot)) plot.high[up] = obstacle.low[up];
  }
  for (const kernels::Plane& plane : tables_.contour) {
    const std::int64_t over = kernels::excess(tables_, plane, plot);
    if (over > 0) plot.high[up] -= static_cast<int>((over + plane.normal[up] - 1) / plane.normal[up]);
  }
  return plot.high[up];
}

}  // namespace trimpack::walls
