#include "hold/signature.hpp"

#include <numeric>

#include "kernels/random.hpp"
#include "model/objective.hpp"
#include "verify/near_pairs.hpp"

namespace trimpack {
namespace {

/// Pieces touch if they are closer than this share of the mean edge.
constexpr double contact_share = 1e-3;

/// Each pair has the piece that comes first on an axis, and then one that it touches.
using Touches = std::vector<std::pair<int, int>>;

template <class Visit>
void for_each_pair_that_may_touch(const Instance& instance, const Layout& layout, const Visit& visit) {
  if (instance.is_load()) {
    const double near = instance.gap + 2 * contact_share * instance.unit;
    return verifier::for_each_near_pair(instance.boxes_of(layout), {near, near, near}, visit);
  }
  for (int j = 0; j < std::ssize(layout); ++j) {
    for (int i = 0; i < j; ++i) visit(i, j);
  }
}

std::vector<Touches> find_touches(const Instance& instance, const Layout& layout) {
  const double reach = contact_share * instance.unit;
  const double epsilon = instance.is_load() ? 0 : instance.problem.paper.epsilon;
  std::vector<const Point*> sizes;
  for (const Piece& piece : layout) sizes.push_back(&instance.pose_of(piece).size);
  std::vector<Touches> touches(instance.dims);
  const auto test = [&](int i, int j) {
    double distance = 0;
    double widest = -infinity;
    int axis = 0;
    int facing = 0;
    for (int k = 0; k < instance.dims; ++k) {
      const double t = std::abs(layout[i].center[k] - layout[j].center[k]) -
                       ((*sizes[i])[k] + (*sizes[j])[k]) / 2 - (k < 2 ? instance.gap : 0);
      distance += std::max(t, epsilon * t);
      facing += t < -reach ? 1 : 0;
      axis = t > widest ? k : axis;
      widest = std::max(t, widest);
    }
    // Pieces that meet only along an edge hold nothing.
    if (distance > reach || facing < instance.dims - 1) return;
    touches[axis].push_back(layout[i].center[axis] < layout[j].center[axis] ? std::pair(i, j)
                                                                            : std::pair(j, i));
  };
  for_each_pair_that_may_touch(instance, layout, test);
  return touches;
}

/// Returns, for each piece, the length of the longest chain to it from one end of the load, in whole steps,
/// or −1 if there is none.
std::vector<std::int64_t> chain_lengths(const Instance& instance, const Layout& layout, Touches& touches,
                                        int axis, double end, double direction) {
  const auto size = [&](int i) { return instance.pose_of(layout[i]).size[axis]; };
  std::vector<std::int64_t> length(layout.size(), -1);
  for (int i = 0; i < std::ssize(layout); ++i) {
    if (direction * (layout[i].center[axis] - end) - size(i) / 2 <= contact_share * instance.unit)
      length[i] = 0;
  }
  std::ranges::sort(touches, {},
                    [&](const auto& touch) { return direction * layout[touch.first].center[axis]; });
  for (const auto& [from, to] : touches) {
    if (length[from] >= 0)
      length[to] =
          std::max<std::int64_t>(length[to], length[from] + std::llround(1e6 * size(from) / instance.unit));
  }
  return length;
}

bool is_round(const Instance& instance, const Piece& piece) {
  return instance.kinds[piece.kind].shape == ItemShape::ball || instance.pose_of(piece).is_round();
}

/// In a load, this is the distance on the floor plan.
double distance_between(const Instance& instance, const Piece& one, const Piece& other) {
  if (instance.is_load())
    return -instance.box_of(one).depth_from_above(instance.box_of(other)) - instance.gap;
  const auto half = [&](const Piece& piece, int k) { return instance.pose_of(piece).size[k] / 2; };
  const auto radius = [&](const Piece& piece) { return is_round(instance, piece) ? half(piece, 0) : 0; };
  const double radii = radius(one) + radius(other);
  double squares = 0;
  for (int k = 0; k < instance.dims; ++k) {
    const double gap = std::abs(one.center[k] - other.center[k]) - half(one, k) - half(other, k);
    squares += std::pow(std::max(gap + radii, 0.0), 2);
  }
  return std::sqrt(squares) - radii;
}

/// Round pieces touch in any direction, so they form no chains along the axes. This hashes the contacts of
/// the pieces that are jammed instead. The others can rattle, and what they touch is chance.
std::uint64_t backbone_of(const Instance& instance, const Layout& layout) {
  const double reach = contact_share * instance.unit;
  const int axes = instance.is_load() ? 2 : instance.dims;
  const Tally tally(instance, layout);
  std::vector<std::vector<int>> touched(layout.size());
  for_each_pair_that_may_touch(instance, layout, [&](int i, int j) {
    if (std::abs(distance_between(instance, layout[i], layout[j])) > reach) return;
    touched[i].push_back(j);
    touched[j].push_back(i);
  });
  std::vector<int> contacts;
  std::vector<int> rattlers;
  const auto fewest = [&](int i) { return is_round(instance, layout[i]) ? axes + 1 : 2; };
  for (int i = 0; i < std::ssize(layout); ++i) {
    int& count = contacts.emplace_back(touched[i].size());
    for (int k = 0; k < axes; ++k) {
      const double half = instance.pose_of(layout[i]).size[k] / 2;
      for (const double side : {tally.low[k], tally.high[k]})
        count += std::abs(layout[i].center[k] - side) - half <= reach ? 1 : 0;
    }
    if (count < fewest(i)) rattlers.push_back(i);
  }
  for (std::size_t next = 0; next < rattlers.size(); ++next) {
    for (const int other : touched[rattlers[next]]) {
      if (contacts[other]-- == fewest(other)) rattlers.push_back(other);
    }
  }
  std::uint64_t sum = 0;
  for (int i = 0; i < std::ssize(layout); ++i)
    sum += contacts[i] >= fewest(i) ? kernels::hash_pair(layout[i].kind, contacts[i]) : 0;
  return sum;
}

}  // namespace

std::uint64_t signature_of(const Instance& instance, const Layout& layout) {
  using kernels::hash_pair;
  std::uint64_t signature = 0;
  for (const Piece& piece : layout) signature += hash_pair(0, piece.kind);
  if (instance.has_balls() || instance.has_discs())
    return hash_pair(signature, backbone_of(instance, layout));
  const Tally tally(instance, layout);
  std::vector<Touches> touches = find_touches(instance, layout);
  for (int k = 0; k < instance.dims; ++k) {
    if (instance.extent_weight(k) == 0) continue;
    const auto from_low = chain_lengths(instance, layout, touches[k], k, tally.low[k], 1);
    for (auto& [from, to] : touches[k]) std::swap(from, to);
    const auto from_high = chain_lengths(instance, layout, touches[k], k, tally.high[k], -1);
    std::uint64_t forwards = 0;
    std::uint64_t backwards = 0;
    for (std::size_t i = 0; i < layout.size(); ++i) {
      if (from_low[i] < 0 || from_high[i] < 0) continue;
      const auto size =
          static_cast<std::uint64_t>(std::llround(1e6 * instance.pose_of(layout[i]).size[k] / instance.unit));
      forwards += hash_pair(hash_pair(layout[i].kind, size), from_low[i]);
      backwards += hash_pair(hash_pair(layout[i].kind, size), from_high[i]);
    }
    signature = hash_pair(
        signature, !instance.freedoms.ignore_gravity && k == 2 ? forwards : std::min(forwards, backwards));
  }
  return signature;
}

}  // namespace trimpack
