// Finds the rows of a step's QP that a step p would break, or nearly so, with no look at pairs that are far
// apart.
#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
#include <vector>

#include "kernels/cpu/insertion_sort.hpp"
#include "kernels/step.hpp"

namespace trimpack::kernels {

/// Serves programs of up to `Dims` dimensions, 3 or 8. Memory is kept from one trajectory to the next.
///
/// Rows join nodes. The first nodes are the boxes, and then each side of each axis is one, so that rows share
/// a node only if they act on each other. The last node is the ground, which nothing moves.
template <int Dims>
class NearRows {
  static constexpr int width = Dims < 4 ? 4 : 16;

 public:
  /// A node's coordinates in a SIMD register, with a lane to spare.
  struct alignas(32) Packed {
    using Lanes [[gnu::vector_size(width * sizeof(double)), gnu::aligned(32)]] = double;
    Lanes lanes{};
  };
  using Field = std::vector<Packed>;  ///< A field has one value for each node.

  struct Listed {
    Packed normal;
    double value = 0;
    double sign = 0;
    int a = 0;
    int b = 0;
    int side = -1;  ///< 2k + end, or −1 for a pair.
  };

  static double sum_of(const Packed& terms) {
    double sum = terms.lanes[0];
    for (int k = 1; k < Dims; ++k) sum += terms.lanes[k];
    return sum;
  }
  static double dot(const Packed& one, const Packed& other) { return sum_of({one.lanes * other.lanes}); }

  static double slack(const Listed& row, const Field& p) {
    return row.value + dot(row.normal, {p[row.a].lanes + row.sign * p[row.b].lanes});
  }

  [[nodiscard]] int ground() const { return program_->boxes + 2 * program_->dims; }

  void reset(const PaperProgram& program) {
    program_ = &program;
    order_.resize(program.boxes);
    std::iota(order_.begin(), order_.end(), 0);
    pack(program.half, halves_);
    slopes_ = {};
    for (int k = 0; k < program.dims; ++k) {
      slopes_[0].lanes[k] = program.epsilon;
      slopes_[1].lanes[k] = 1;
    }
    for (auto* ends : {&lows_, &highs_}) {
      for (std::vector<float>& end : *ends) end.assign(program.boxes + group, 0);
    }
  }

  /// The point at which rows are linearized from now on.
  void move_to(const double* z) {
    z_ = z;
    pack(z, centers_);
  }

  /// Row `a`, `b` and `side` say which it is.
  void linearize(Listed& row) const {
    if (row.side < 0) return linearize_pair(row);
    const int k = row.side / 2;
    const SideRow side = linearize_side(*program_, z_, row.a, k, row.side % 2);
    row.b = side.sign == 0 ? ground() : program_->node_of(side.side, k);
    row.sign = side.sign;
    row.value = side.value;
    row.normal.lanes[k] = side.normal;
  }

  [[nodiscard]] std::array<double, 2> place_on_side(const Listed& row) const {
    const Packed& center = centers_[row.a];
    return {center.lanes[(row.side / 2 + 1) % Dims], center.lanes[(row.side / 2 + 2) % Dims]};
  }

  /// Calls visit(row, slack) for each row that p leaves less slack than `near`.
  template <class Visit>
  void for_each(const Field& p, double near, const Visit& visit) {
    const auto offer = [&](Listed row) {
      linearize(row);
      if (const double left = slack(row, p); left < near) visit(row, left);
    };
    for_each_at_a_side(p, near, offer);
    sweep(p, near, offer);
  }

 private:
  static constexpr int group = 8;

  void pack(const double* values, Field& field) const {
    field.assign(program_->boxes, {});
    for (int i = 0; i < program_->boxes; ++i) {
      for (int k = 0; k < program_->dims; ++k) field[i].lanes[k] = values[i * program_->dims + k];
    }
  }

  /// The gaps t of a pair, the slopes of its quasi-distance, and (9).
  [[nodiscard]] std::array<Packed, 3> subgradient(int a, int b) const {
    const auto apart = centers_[a].lanes - centers_[b].lanes;
    const auto t = (apart >= 0 ? apart : -apart) - (halves_[a].lanes + halves_[b].lanes);
    const auto slope = t >= 0 ? slopes_[1].lanes : slopes_[0].lanes;
    return {Packed{t}, Packed{slope}, Packed{apart >= 0 ? slope : -slope}};
  }

  /// Does what kernels::linearize_pair() does, on all axes at once.
  void linearize_pair(Listed& row) const {
    if (program_->radii(row.a, row.b) > 0) return linearize_round_pair(row);
    const auto [t, slope, normal] = subgradient(row.a, row.b);
    const double scale = 1 / std::sqrt(2 * dot(slope, slope));
    row.sign = -1;
    row.value = scale * dot(slope, t);
    row.normal.lanes = scale * normal.lanes;
  }

  void linearize_round_pair(Listed& row) const {
    const Row round = kernels::linearize_round_pair(*program_, z_, row.a, row.b);
    row.sign = round.sign;
    row.value = round.value;
    for (int k = 0; k < Dims; ++k) row.normal.lanes[k] = round.normal[k];
  }

  template <class Offer>
  void for_each_at_a_side(const Field& p, double near, const Offer& offer) const {
    for (int side = 0; side < 2 * program_->dims; ++side) {
      // The slack of every box follows from that of the first.
      Listed first{.side = side};
      linearize(first);
      const int k = side / 2;
      const double normal = first.normal.lanes[k];
      const auto own_part = [&](int i) {
        return normal * (centers_[i].lanes[k] + p[i].lanes[k]) - std::abs(normal) * halves_[i].lanes[k];
      };
      const double limit = near - slack(first, p) + own_part(0);
      for (int i = 0; i < program_->mobile(); ++i) {
        if (own_part(i) < limit) offer({.a = i, .side = side});
      }
    }
  }

  /// A pair can only lose as much quasi-distance as its boxes move, summed over the axes. So each box grows
  /// by that much, and by its share of what overlap takes off, and only those that then meet are offered.
  template <class Offer>
  void sweep(const Field& p, double near, const Offer& offer) {
    const int boxes = program_->boxes;
    grown_.resize(boxes);
    for (int i = 0; i < boxes; ++i) {
      double growth = near / 2;
      for (int k = 0; k < Dims; ++k)
        growth += std::abs(p[i].lanes[k]) + program_->epsilon * halves_[i].lanes[k];
      grown_[i].lanes = halves_[i].lanes + growth;
    }
    const auto low = [&](int i) { return centers_[i].lanes[0] - grown_[i].lanes[0]; };
    // The order changes little from one search to the next.
    insertion_sort(std::span(order_), low);
    for (int n = 0; n < boxes; ++n) {
      for (int k = 0; k < swept_axes; ++k) {
        // Measured from the load, since floats are coarse far from zero.
        const double center = centers_[order_[n]].lanes[k] - centers_[0].lanes[k];
        lows_[k][n] = static_cast<float>(center - grown_[order_[n]].lanes[k]);
        highs_[k][n] = static_cast<float>(center + grown_[order_[n]].lanes[k]);
      }
    }
    for (int n = 0; n < boxes; ++n) {
      for (int first = n + 1; first < boxes && lows_[0][first] <= highs_[0][n]; first += group) {
        for (unsigned met = meeting(n, first) & ((1U << lesser(group, boxes - first)) - 1); met != 0;
             met &= met - 1) {
          const auto [a, b] = std::minmax(order_[n], order_[first + std::countr_zero(met)]);
          if (a < program_->mobile() && may_be_near(a, b, p, near)) offer({.a = a, .b = b});
        }
      }
    }
  }

  /// Tests the slack of two boxes before their row is scaled, which is dear.
  [[nodiscard]] bool may_be_near(int a, int b, const Field& p, double near) const {
    if (program_->radii(a, b) > 0) return true;
    const auto [t, slope, normal] = subgradient(a, b);
    return sum_of({slope.lanes * t.lanes + normal.lanes * (p[a].lanes - p[b].lanes)}) < near;
  }

  /// Returns a bit for each of the `group` grown boxes from `first` on that meets number n, in the order of
  /// the sweep.
  [[nodiscard]] unsigned meeting(int n, int first) const {
    unsigned met = 0;
#pragma omp simd reduction(| : met)
    for (int lane = 0; lane < group; ++lane) {
      float gap = lows_[0][first + lane] - highs_[0][n];
      for (int k = 1; k < swept_axes; ++k)
        gap = greater(gap,
                      greater(lows_[k][first + lane] - highs_[k][n], lows_[k][n] - highs_[k][first + lane]));
      met |= static_cast<unsigned>(gap <= 0) << lane;
    }
    return met;
  }

  static constexpr int swept_axes = 3;

  const PaperProgram* program_ = nullptr;
  const double* z_ = nullptr;
  /// The slopes of the quasi-distance where boxes overlap, and where they are apart.
  std::array<Packed, 2> slopes_;
  Field centers_;
  Field halves_;
  Field grown_;
  std::vector<int> order_;
  std::array<std::vector<float>, swept_axes> lows_;
  std::array<std::vector<float>, swept_axes> highs_;
};

}  // namespace trimpack::kernels
