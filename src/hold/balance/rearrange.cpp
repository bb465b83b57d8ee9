#include "hold/balance/rearrange.hpp"

#include <numeric>
#include <span>

#include "hold/balance/slabs.hpp"
#include "hold/blocks/grid.hpp"
#include "hold/slide/rings.hpp"
#include "verify/loading_order.hpp"

namespace trimpack::stages {
namespace {

/// Whether a piece may tip if its own centre of gravity moves within it.
bool could_tip(const Instance& instance, const Piece& piece) {
  return !instance.freedoms.ignore_gravity &&
         instance.box_of(piece).low[2] > instance.room.low[2] + instance.tolerance;
}

/// Narrows `part` to a random run of the slabs into which planes across the axis split it.
std::span<int> random_slabs(const Instance& instance, const std::vector<Box>& boxes, std::span<int> part,
                            int axis, kernels::Random& random) {
  std::ranges::sort(part, {}, [&](int i) { return boxes[i].low[axis]; });
  const auto range_of = [&](int i) { return Interval{boxes[i].low[axis], boxes[i].high[axis]}; };
  const std::vector<std::span<int>> slabs = cut_at_seams(part, range_of, instance.tolerance);
  const int first = random.below(slabs.size());
  const int last = first + random.below(slabs.size() - first);
  return {slabs[first].begin(), slabs[last].end()};
}

/// Whether mirroring a part along the hold would take much cargo outwards, as when the thin end of a load
/// that is limited by payload comes to its middle.
bool scatters(const Instance& instance, const Layout& layout, std::span<const int> part, double mirror) {
  const double middle = Tally(instance, layout).center_of_gravity(0);
  const auto spread = [&](const Piece& piece, double x) {
    return instance.kinds[piece.kind].volume * std::pow(x - middle, 2);
  };
  double whole = 0;
  double growth = 0;
  for (const Piece& piece : layout) whole += spread(piece, piece.center[0]);
  for (const int i : part)
    growth += spread(layout[i], 2 * mirror - layout[i].center[0]) - spread(layout[i], layout[i].center[0]);
  return growth > instance.tuning.balance.most_scatter * whole;
}

void mirror_part(const Instance& instance, Layout& layout, kernels::Random& random) {
  const int axes = instance.freedoms.moving_axes();
  const int axis = random.below(axes);
  if (!instance.freedoms.move_part[axis]) return;
  std::vector<Box> boxes;
  for (const Piece& piece : layout) boxes.push_back(blocks::padded(instance, instance.box_of(piece)));
  std::vector<int> all(layout.size());
  std::iota(all.begin(), all.end(), 0);
  std::span<int> part = all;
  for (int depth = random.below(4); depth > 0; --depth)
    part = random_slabs(instance, boxes, part, random.below(axes), random);
  const auto is_at_risk = [&](int i) {
    return instance.pose_of(layout[i]).cg_offset[axis] != 0 && could_tip(instance, layout[i]);
  };
  if (std::ranges::any_of(part, is_at_risk)) return;
  Box bounds = Box::nothing();
  for (const int i : part) bounds.include(instance.box_of(layout[i]));
  if (axis == 0 && instance.is_over_payload() && scatters(instance, layout, part, bounds.middle(0))) return;
  for (const int i : part) layout[i].center[axis] = 2 * bounds.middle(axis) - layout[i].center[axis];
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

/// Mirroring part of a load can make pieces block each other in a ring, or on their way out.
bool keeps_loading_order(const Instance& instance, const Layout& layout) {
  if (instance.freedoms.block_the_way) return true;
  const std::vector<Box> boxes = instance.boxes_of(layout);
  return slide::blocked_exits(instance, layout, boxes).empty() &&
         (!instance.needs_order() || verifier::has_loading_order(instance.problem, boxes));
}

void change(const Instance& instance, Layout& layout, kernels::Random& random) {
  if (layout.empty()) return;
  const int move = random.below(8);
  (move < 5 ? mirror_part : move < 7 ? swap_twins : turn_around)(instance, layout, random);
}

}  // namespace

void rearrange(const Instance& instance, Layout& layout, kernels::Random& random) {
  Layout changed = layout;
  change(instance, changed, random);
  if (keeps_loading_order(instance, changed)) layout = std::move(changed);
}

void retrim(const Instance& instance, Layout& layout, kernels::Random& random) {
  const auto imbalance = [&](const Layout& candidate) {
    const Tally tally = pushed_to_target(instance, Tally(instance, candidate));
    return std::pair(window_excess(instance, tally), Rank(instance, tally).cost);
  };
  if (!is_out_of_trim(instance, Tally(instance, layout))) return;
  const std::size_t tries = std::clamp<std::size_t>(instance.tuning.balance.piece_moves / (layout.size() + 1),
                                                    4, 2 * layout.size() + 4);
  auto best = imbalance(layout);
  Layout candidate;
  for (std::size_t n = 0; n < tries; ++n) {
    candidate = layout;
    change(instance, candidate, random);
    if (const auto found = imbalance(candidate); found < best && keeps_loading_order(instance, candidate)) {
      best = found;
      layout.swap(candidate);
    }
  }
}

}  // namespace trimpack::stages
