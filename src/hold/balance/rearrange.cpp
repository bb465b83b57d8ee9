#include "hold/balance/rearrange.hpp"

#include "hold/balance/mirror.hpp"
#include "hold/balance/trade.hpp"
#include "hold/blocks/grid.hpp"
#include "hold/slide/rings.hpp"

namespace trimpack::stages {
namespace {

/// Whether a piece may tip if its own centre of gravity moves within it.
bool could_tip(const Instance& instance, const Piece& piece) {
  return !instance.freedoms.ignore_gravity &&
         instance.box_of(piece).low[2] > instance.room.low[2] + instance.tolerance;
}

/// Measures how far the cargo is spread along the hold, about its centre of gravity.
double spread_of(const Instance& instance, const Layout& layout) {
  const double middle = Tally(instance, layout).center_of_gravity(0);
  double spread = 0;
  for (const Piece& piece : layout)
    spread += instance.kinds[piece.kind].volume * std::pow(piece.center[0] - middle, 2);
  return spread;
}

/// Whether the pieces of a slab still stand and can be loaded, now that it has been mirrored along the axis.
bool may_mirror(const Instance& instance, const Layout& layout, std::span<const balance::Body> slab,
                int axis) {
  const auto is_at_risk = [&](const balance::Body& body) {
    const Piece& piece = layout[body.number];
    return instance.pose_of(piece).cg_offset[axis] != 0 && could_tip(instance, piece);
  };
  if (!instance.freedoms.move_part[axis] || std::ranges::any_of(slab, is_at_risk)) return false;
  if (instance.freedoms.mirror_wall[axis] || instance.freedoms.block_the_way) return true;
  std::vector<Box> boxes;
  for (const balance::Body& body : slab) {
    Box& box = boxes.emplace_back(body.box);
    for (int k = 0; k < 2; ++k) box.high[k] -= instance.gap;
  }
  return slide::has_no_ring(instance, boxes);
}

Layout with_slabs_moved(const Instance& instance, Layout layout, Vec3 offset) {
  const Tally tally(instance, layout);
  const double weight = tally.mass > 0 ? tally.mass : tally.volume;
  const int stop_sign = enters_at_min_x(instance.problem) ? -1 : 1;
  std::vector<balance::Body> bodies;
  for (const Piece& piece : layout) {
    const Kind& kind = instance.kinds[piece.kind];
    bodies.push_back({blocks::padded(instance, instance.box_of(piece)),
                      (tally.mass > 0 ? kind.mass : kind.volume) / weight, stop_sign * kind.stop,
                      static_cast<int>(bodies.size())});
  }
  for (int k = 0; k < 3; ++k) {
    if (!instance.freedoms.move_part[k]) offset[k] = 0;
  }
  balance::mirror_slabs(
      bodies, {.may_mirror = [&](auto slab, int axis) { return may_mirror(instance, layout, slab, axis); },
               .freedoms = instance.freedoms,
               .excess = offset,
               .enough = instance.tolerance,
               .tolerance = instance.tolerance,
               .depth = instance.tuning.balance.depth_of_slabs,
               .most_reorderings = instance.tuning.balance.most_reorderings});
  for (const balance::Body& body : bodies) {
    Piece& piece = layout[body.number];
    const Box before = instance.box_of(piece);
    for (int k = 0; k < 3; ++k) piece.center[k] += body.box.low[k] - before.low[k];
  }
  return layout;
}

void swap_twins(const Instance& instance, Layout& layout, kernels::Random& random) {
  if (!instance.freedoms.swap_pieces) return;
  const auto is_loose = [&](const Piece& piece) { return instance.kinds[piece.kind].is_loose(); };
  Piece& one = layout[random.below(layout.size())];
  if (!is_loose(one)) return;
  const std::size_t first = random.below(layout.size());
  for (std::size_t n = 0; n < layout.size(); ++n) {
    Piece& other = layout[(first + n) % layout.size()];
    if (other.kind == one.kind || !is_loose(other) ||
        instance.pose_of(other).size != instance.pose_of(one).size)
      continue;
    if (instance.pose_of(other).cg_offset != instance.pose_of(one).cg_offset &&
        (could_tip(instance, one) || could_tip(instance, other)))
      continue;
    std::swap(one.center, other.center);
    return;
  }
}

/// A piece whose own centre of gravity is off its middle can be turned end for end where it stands.
void turn_around(const Instance& instance, Layout& layout, kernels::Random& random) {
  Piece& piece = layout[random.below(layout.size())];
  if (could_tip(instance, piece)) return;
  const std::vector<Pose>& poses = instance.kinds[piece.kind].poses;
  const int pose = random.below(poses.size());
  if (poses[pose].can_replace(poses[piece.pose])) piece.pose = pose;
}

/// Pieces that trade places can block each other in a ring, or on their way out.
bool keeps_loading_order(const Instance& instance, const Layout& layout) {
  if (instance.freedoms.block_the_way) return true;
  const std::vector<Box> boxes = instance.boxes_of(layout);
  return slide::blocked_exits(instance, layout, boxes).empty() && slide::has_no_ring(instance, boxes);
}

void change_a_piece(const Instance& instance, Layout& layout, kernels::Random& random) {
  (random.below(3) < 2 ? swap_twins : turn_around)(instance, layout, random);
}

}  // namespace

Layout rebalanced(const Instance& instance, const Layout& layout, const Vec3& offset) {
  Layout moved = with_slabs_moved(instance, layout, offset);
  // A load that is limited by payload stays gathered: its thin end must not come to its middle.
  const bool is_scattered =
      instance.is_over_payload() &&
      spread_of(instance, moved) > (1 + instance.tuning.balance.most_scatter) * spread_of(instance, layout);
  return is_scattered ? with_slabs_moved(instance, layout, {0, offset[1], offset[2]}) : moved;
}

void rearrange(const Instance& instance, Layout& layout, kernels::Random& random) {
  if (layout.empty()) return;
  const BalanceTuning& tuning = instance.tuning.balance;
  if (random.chance(tuning.chance_of_a_jolt)) {
    const Tally tally(instance, layout);
    const int axis = random.below(instance.freedoms.moving_axes());
    Vec3 jolt{};
    jolt[axis] = random.uniform(-1, 1) * tuning.largest_jolt * (tally.high[axis] - tally.low[axis]);
    layout = rebalanced(instance, layout, jolt);
    return;
  }
  Layout changed = layout;
  change_a_piece(instance, changed, random);
  if (keeps_loading_order(instance, changed)) layout = std::move(changed);
}

void retrim(const Instance& instance, Layout& layout, kernels::Random& random) {
  const auto imbalance = [&](const Layout& candidate) {
    const Tally tally = pushed_to_target(instance, Tally(instance, candidate));
    return std::pair(window_excess(instance, tally), Rank(instance, tally).cost);
  };
  const Tally tally(instance, layout);
  if (!is_out_of_trim(instance, tally)) return;
  auto best = imbalance(layout);
  const auto consider = [&](Layout candidate) {
    if (const auto found = imbalance(candidate); found < best && keeps_loading_order(instance, candidate)) {
      best = found;
      layout = std::move(candidate);
    }
  };
  consider(rebalanced(instance, layout, offset_after_pushing(instance, tally)));
  if (best.first > 0) consider(balance::with_piles_traded(instance, layout, random));
  const std::size_t tries = std::clamp<std::size_t>(instance.tuning.balance.piece_moves / (layout.size() + 1),
                                                    2, layout.size() + 2);
  for (std::size_t n = 0; n < tries; ++n) {
    Layout candidate = layout;
    change_a_piece(instance, candidate, random);
    consider(std::move(candidate));
  }
}

}  // namespace trimpack::stages
