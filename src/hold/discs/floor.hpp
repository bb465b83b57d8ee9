// The floor plan of a hold, with all that stands on it or is in the way.
//
// A floor has the door at its upper end of x, and its heights count from zero. So it mirrors a hold that is
// entered at the lower end.
#pragma once

#include "hold/discs/tower.hpp"

namespace trimpack::discs {

class Floor {
 public:
  /// A piece, a tower or an obstacle. Those that keep a clearance are grown by half of it.
  struct Body {
    Box box;
    std::optional<int> stop;  ///< An obstacle has no stop, and keeps no clearance.
  };

  /// Towers may use so much of the length and the width of the hold, from its far corner. They keep clear of
  /// the pieces of `base`. The towers to come serve to size the grid.
  Floor(const Instance& instance, const Layout& base, const Vec2& size, std::span<const Tower> to_come);

  /// Turns an x of the hold into one of the floor, and back.
  [[nodiscard]] static double mirrored(const Instance& instance, double x) {
    return enters_at_min_x(instance.problem) ? instance.room.low[0] + instance.room.high[0] - x : x;
  }

  [[nodiscard]] const std::vector<Body>& bodies() const { return bodies_; }
  /// Returns the planes that bound the floor plan: its sides, and the contour.
  [[nodiscard]] const std::vector<Cut>& planes() const { return planes_; }
  /// Returns how far the centre of a tower stays inside a plane, measured along the plane's normal.
  [[nodiscard]] static double inset(const Cut& plane, const Tower& tower);
  /// Returns where the centre of a tower can be on one axis, as far as planes across that axis decide.
  [[nodiscard]] Interval range_of(const Tower& tower, int axis) const;
  /// Returns whether a body reaches down to a tower's height.
  [[nodiscard]] bool is_in_the_way(const Body& body, const Tower& tower) const {
    return body.box.low[2] < tower.height - instance.tolerance;
  }
  /// Returns how far the centre of a tower stays from a body.
  [[nodiscard]] double distance_from(const Body& body, const Tower& tower) const {
    return tower.radius + (body.stop ? instance.gap / 2 : 0);
  }
  [[nodiscard]] bool is_free(const Tower& tower, const Vec2& center) const;

  /// Calls visit(number) for the bodies near a rectangle, perhaps several times, until it returns false.
  /// Returns whether it never has.
  template <class Visit>
  bool all_near(const Box& box, double reach, const Visit& visit) const {
    return all_cells(box, reach, [&](int cell) { return std::ranges::all_of(cells_[cell], visit); });
  }

  void add(const Tower& tower);
  /// Takes off the bodies that were added after the first so many.
  void truncate(std::size_t bodies);

  const Instance& instance;

 private:
  template <class Visit>
  bool all_cells(const Box& box, double reach, const Visit& visit) const {
    const auto slot = [&](double position, int k) {
      return static_cast<int>(std::clamp((position - instance.room.low[k]) / cell_, 0.0, slots_[k] - 1.0));
    };
    const int first = slot(box.low[1] - reach, 1);
    const int last = slot(box.high[1] + reach, 1);
    for (int x = slot(box.low[0] - reach, 0), end = slot(box.high[0] + reach, 0); x <= end; ++x) {
      for (int y = first; y <= last; ++y) {
        if (!visit(x * slots_[1] + y)) return false;
      }
    }
    return true;
  }

  void add(Body body);
  void add_base(const Layout& base);
  [[nodiscard]] Box on_the_floor(Box box) const;
  [[nodiscard]] bool keeps_stops(const Tower& tower, const Box& disc) const;

  std::vector<Cut> planes_;
  std::vector<Body> bodies_;
  double cell_ = 0;
  std::array<int, 2> slots_{};
  std::vector<std::vector<int>> cells_;  ///< The bodies that reach into each cell of a square grid.
};

}  // namespace trimpack::discs
