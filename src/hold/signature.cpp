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
  if (instance.is_load()) {
    const double near = instance.gap + 2 * reach;
    verifier::for_each_near_pair(instance.boxes_of(layout), {near, near, near}, test);
  } else {
    for (int j = 0; j < std::ssize(layout); ++j) {
      for (int i = 0; i < j; ++i) test(i, j);
    }
  }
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

}  // namespace

std::uint64_t signature_of(const Instance& instance, const Layout& layout) {
  using kernels::hash_pair;
  std::uint64_t signature = 0;
  for (const Piece& piece : layout) signature += hash_pair(0, piece.kind);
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
