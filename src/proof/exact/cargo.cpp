#include "proof/exact/cargo.hpp"

#include "proof/reach.hpp"

namespace trimpack::proof {
namespace {

/// Of the poses that have one size, the one with the lowest centre of gravity stands for all.
std::vector<Cargo::Turn> turns_of(const Instance& instance, const Kind& kind) {
  std::vector<Cargo::Turn> turns;
  for (int number = 0; number < std::ssize(kind.poses); ++number) {
    const Pose& pose = kind.poses[number];
    const Cargo::Turn turn{number, with_gap(instance, to_vec3(pose.size)),
                           pose.size[2] / 2 + pose.cg_offset[2]};
    const auto twin = std::ranges::find(turns, turn.size, &Cargo::Turn::size);
    if (twin == turns.end()) {
      turns.push_back(turn);
    } else if (turn.lift < twin->lift) {
      *twin = turn;
    }
  }
  return turns;
}

}  // namespace

Cargo::Cargo(const Instance& instance, std::span<const int> counts)
    : instance(instance), room(with_gap(instance, instance.room.size())), height(instance, counts) {
  for (int number = 0; number < std::ssize(counts); ++number) {
    const Kind& kind = instance.kinds[number];
    for (int n = 0; n < counts[number]; ++n) {
      masses.at(crates.size()) = kind.mass;
      crates.push_back({number, turns_of(instance, kind)});
      volume += volume_with_gap(instance, kind);
    }
  }
  for (int k = 0; k < 3; ++k) {
    room[k] *= 1 + slack;
    weight[k] = instance.extent_weight(k);
    if (k < 2) constant += balance_bound(instance, counts, k) - weight[k] * instance.gap;
  }
}

}  // namespace trimpack::proof
