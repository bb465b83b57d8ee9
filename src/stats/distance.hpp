// The distance between two layouts of one problem: the share of the cargo's volume that is not in the same
// place in both. The layouts are centred on each other, and mirrored so as to agree best. Pieces of one kind
// that are turned alike count as one body, so exchanging them changes nothing.
#pragma once

#include "model/instance.hpp"

namespace trimpack::stats {

/// A layout in the form in which it is compared.
class Silhouette {
 public:
  Silhouette(const Instance& instance, const Layout& layout);

  /// Returns a distance from 0 to 1, which keeps the triangle inequality.
  [[nodiscard]] double distance_to(const Silhouette& other) const;

 private:
  struct Body {
    int kind = 0;
    Point size{};
    std::vector<Point> centers;  ///< They are in the order of place_of().

    /// Cuts the load into slabs that are one piece thick, and then goes across each.
    [[nodiscard]] std::pair<double, double> place_of(const Point& center) const;
  };

  /// `mirrors` has a bit for each axis along which this layout is mirrored.
  [[nodiscard]] double volume_shared_with(const Silhouette& other, unsigned mirrors) const;
  /// Returns the volume that two pieces of a body share.
  [[nodiscard]] double volume_of(const Body& body, const Point& one, const Point& other) const;
  /// Returns the volume that a body shares with one piece like its own.
  [[nodiscard]] double volume_shared(const Body& body, const Point& center) const;

  int dims_;
  int mirrored_axes_;  ///< Under gravity, the vertical is not among them.
  double volume_ = 0;
  std::vector<Body> bodies_;  ///< They are in the order of their kinds and sizes.
};

}  // namespace trimpack::stats
