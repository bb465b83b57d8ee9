#include "hold/balance/mirror.hpp"

#include <cmath>

#include "hold/balance/slabs.hpp"

namespace trimpack::balance {
namespace {

using BodySlab = Slab<Body, double>;

double weight_of(const BodySlab& slab) {
  double weight = 0;
  for (const Body& body : slab.parts) weight += body.weight;
  return weight;
}

void shift(Box& box, int axis, double distance) {
  box.low[axis] += distance;
  box.high[axis] += distance;
}

class Balancer {
 public:
  explicit Balancer(const MirrorTask& task) : task_(task), freedoms_(task.freedoms), excess_(task.excess) {}

  /// Balances the bodies of a cell, which no other body reaches into. So many cuts have led to the cell, and
  /// the last of them was across `last_axis`.
  void balance(std::span<Body> bodies, const Box& cell, int cuts, int last_axis) {
    for (int axis = 0; axis < 3 && !is_balanced(); ++axis) {
      if (axis == last_axis || !freedoms_.cut[axis]) continue;
      std::vector<BodySlab> slabs = slabs_of(bodies, axis);
      if (cuts > 0 && slabs.size() == 1) continue;
      for (int k = 0; k < freedoms_.moving_axes(); ++k) mirror(slabs, axis, cell, k, cuts == 0 && k != axis);
      if (freedoms_.reorder_walls[axis] && (cuts == 0 || freedoms_.move_part[axis])) reorder(slabs, axis);
      if (cuts + 1 == task_.depth || slabs.size() == 1) continue;
      for (const BodySlab& slab : slabs) balance(slab.parts, cell_of(slab, axis, cell), cuts + 1, axis);
    }
  }

 private:
  [[nodiscard]] bool is_balanced(int axis) const { return std::abs(excess_[axis]) <= task_.enough; }
  [[nodiscard]] bool is_balanced() const { return is_balanced(0) && is_balanced(1) && is_balanced(2); }
  [[nodiscard]] bool gains_by(int axis, double change) const {
    return std::abs(excess_[axis] + change) < std::abs(excess_[axis]) - task_.enough / 2;
  }

  [[nodiscard]] std::vector<BodySlab> slabs_of(std::span<Body> bodies, int axis) const {
    std::ranges::stable_sort(bodies, {}, [axis](const Body& body) { return body.box.low[axis]; });
    return cut_at_seams(bodies, axis, task_.tolerance, [axis](Body& body) {
      return BodySlab{{&body, 1}, body.box.low[axis], body.box.high[axis], {body.stop, body.stop}};
    });
  }

  static Box cell_of(const BodySlab& slab, int across, Box cell) {
    cell.low[across] = slab.from;
    cell.high[across] = slab.to;
    return cell;
  }

  /// Mirrors single slabs along `axis`, where that helps. The slabs follow each other along `across`.
  void mirror(const std::vector<BodySlab>& slabs, int across, const Box& cell, int axis, bool are_walls) {
    if (is_balanced(axis) || (!are_walls && !freedoms_.move_part[axis])) return;
    const auto way_of = [&](const Body& body, const BodySlab& slab) {
      return 2 * (cell_of(slab, across, cell).middle(axis) - body.box.middle(axis));
    };
    std::vector<std::pair<double, const BodySlab*>> changes;
    for (const BodySlab& slab : slabs) {
      if (axis == 0 && slab.stops.low != slab.stops.high) continue;
      double change = 0;
      for (const Body& body : slab.parts) change += body.weight * way_of(body, slab);
      changes.emplace_back(change, &slab);
    }
    std::ranges::stable_sort(changes, std::greater<>(),
                             [](const auto& change) { return std::abs(change.first); });
    std::vector<Body> mirrored;
    for (const auto& [change, slab] : changes) {
      if (!gains_by(axis, change)) continue;
      mirrored.assign(slab->parts.begin(), slab->parts.end());
      for (Body& body : mirrored) shift(body.box, axis, way_of(body, *slab));
      if (!task_.may_mirror(mirrored, axis)) continue;
      std::ranges::copy(mirrored, slab->parts.begin());
      excess_[axis] += change;
    }
  }

  /// Lets neighbouring slabs trade places for as long as that helps.
  void reorder(std::vector<BodySlab>& slabs, int axis) {
    if (is_balanced(axis)) return;
    struct Rider {
      BodySlab* slab;
      double weight;
      double way = 0;  ///< How far the slab has to be moved.
    };
    std::vector<Rider> order;
    order.reserve(slabs.size());
    for (BodySlab& slab : slabs) order.push_back({&slab, weight_of(slab)});
    for (int pass = 0, swaps = 1; pass < task_.most_reorderings && swaps > 0; ++pass) {
      swaps = 0;
      for (std::size_t n = 1; n < order.size(); ++n) {
        Rider& first = order[n - 1];
        Rider& second = order[n];
        const double forwards = second.slab->to + second.way - (first.slab->to + first.way);
        const double backwards = first.slab->from + first.way - (second.slab->from + second.way);
        const double change = first.weight * forwards + second.weight * backwards;
        if ((axis == 0 && first.slab->stops.low != second.slab->stops.high) || !gains_by(axis, change))
          continue;
        excess_[axis] += change;
        first.way += forwards;
        second.way += backwards;
        std::swap(first, second);
        ++swaps;
      }
    }
    for (const auto& [slab, weight, way] : order) {
      slab->from += way;
      slab->to += way;
      for (Body& body : slab->parts) shift(body.box, axis, way);
    }
  }

  const MirrorTask& task_;
  const Freedoms& freedoms_;
  Vec3 excess_;
};

}  // namespace

void mirror_slabs(std::span<Body> bodies, const MirrorTask& task) {
  if (bodies.empty() || !task.freedoms.move_walls) return;
  Box bounds = Box::nothing();
  for (const Body& body : bodies) bounds.include(body.box);
  Balancer(task).balance(bodies, bounds, 0, -1);
}

}  // namespace trimpack::balance
