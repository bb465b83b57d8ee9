#include "verify/rules.hpp"

namespace trimpack::verifier {
namespace {

/// The room left in the opening, when the piece is carried through in the best orientation it allows.
double room_in(const Door& door, const Item& item, const Rotation& rotation) {
  const auto room = [&](double width, double height) {
    return std::min(door.width.value_or(infinity) - width, door.height.value_or(infinity) - height);
  };
  if (rotation == Rotation::none()) return room(item.size[1], item.size[2]);
  const std::array may_stand{rotation.length_up, rotation.width_up, rotation.height_up};
  double best = -infinity;
  for (int up = 0; up < 3; ++up) {
    const double narrow = std::min(item.size[(up + 1) % 3], item.size[(up + 2) % 3]);
    if (may_stand[up]) best = std::max(best, room(narrow, item.size[up]));
  }
  return best;
}

}  // namespace

void check_door(const Cargo& cargo, Verdict& verdict) {
  const auto& door = cargo.problem.hold.door;
  if (!door || (!door->width && !door->height)) return;
  Gauge room(verdict, "room in the door", cargo.length_unit);
  for (const Loaded& piece : cargo.pieces) {
    const Item& item = *piece.item;
    if (is_aboard(item)) continue;
    room.at_least(item.id, room_in(*door, item, rotation_of(cargo.problem, item)), 0, cargo.tolerance);
  }
}

}  // namespace trimpack::verifier
