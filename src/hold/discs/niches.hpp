// The bottom-left rule for discs: each goes to the place furthest from the door at which it touches two
// things.
#pragma once

#include <queue>

#include "hold/discs/floor.hpp"

namespace trimpack::discs {

/// The places at which one tower would touch two things on a floor. They also serve any smaller tower.
class Niches {
 public:
  /// The floor must outlive this, and may only grow meanwhile.
  Niches(const Floor& floor, const Tower& like);

  /// Returns whether the places serve a tower that is smaller by no more than a share.
  [[nodiscard]] bool suit(const Tower& tower, double share) const;
  /// Returns the deepest place that is still free. It takes in what has been added to the floor since.
  std::optional<Vec2> take();

 private:
  /// A line or a circle along which the tower touches something.
  struct Track {
    Vec2 point{};       ///< The normal of a line, or the centre of a circle.
    double length = 0;  ///< The offset of a line, or the radius of a circle.
    bool is_circle = false;
  };

  void list_tracks(const Floor::Body& body, std::vector<Track>& tracks) const;
  void take_in(int number);
  void cross(const Track& one, const Track& other);
  void offer(const Vec2& center);

  const Floor& floor_;
  Tower like_;
  std::vector<Track> sides_;
  int known_ = 0;  ///< So many of the floor's bodies have been taken in.
  std::vector<int> last_met_;
  std::vector<Track> own_;
  std::vector<Track> others_;
  /// Each place comes with its x in whole tolerances, so that rounding does not decide between level ones.
  std::priority_queue<std::pair<Vec2, double>, std::vector<std::pair<Vec2, double>>, std::greater<>> places_;
};

}  // namespace trimpack::discs
