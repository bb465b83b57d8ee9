// The rows of a step's QP that are taken to hold with equality, and the multipliers that make them do so.
//
// H⁻¹ would fill their Gram matrix, so the balance term stays apart: it acts like one more row on each axis.
// Those rows and the right-hand side are the border of the factor.
#pragma once

#include "kernels/cpu/elimination_order.hpp"
#include "kernels/cpu/gram_factor.hpp"
#include "kernels/cpu/near_rows.hpp"
#include "kernels/cpu/side_patches.hpp"

namespace trimpack::kernels {

template <int Dims>
class BindingRows {
  using Near = NearRows<Dims>;
  using Packed = typename Near::Packed;
  using Field = typename Near::Field;
  using Listed = typename Near::Listed;

 public:
  struct Bound {
    Listed row;
    double multiplier = 0;
    bool binds = true;  ///< If not, it only keeps the place of a dropped row, or of a link between patches.
  };

  /// The binding rows are in the order of the factor, which changes when rows are added or renewed.
  std::vector<Bound> rows;
  Field pull;  ///< The objective's pull τg on each node.
  Packed damping;

  /// `near` must outlive this.
  void reset(const PaperProgram& program, const Near& near) {
    near_ = &near;
    rows.clear();
    boxes_ = program.boxes;
    weights_.assign(program.weight, program.weight + program.boxes);
    weights_.resize(near.ground() + 1);
    pull.assign(near.ground() + 1, {});
  }

  /// Linearizes the rows anew, and scales their multipliers. It must follow any change of `pull`.
  void renew(double growth) {
    pull_moment_ = {};
    for (int i = 0; i < boxes_; ++i) pull_moment_.lanes += weights_[i] * pull[i].lanes;
    turned_.clear();
    for (int place = 0; place < std::ssize(rows); ++place) {
      Bound& bound = rows[place];
      if (!bound.binds) continue;
      const Packed before = bound.row.normal;
      near_->linearize(bound.row);
      bound.multiplier *= growth;
      const Packed change{bound.row.normal.lanes - before.lanes};
      if (Near::dot(change, change) != 0) turned_.push_back(place);
    }
    // Late in a trajectory few rows turn, and the others keep their part of the factor.
    constexpr int least_room = 10;
    if (rows.empty() || 2 * std::ssize(turned_) + least_room > factor_.room()) return refactor();
    factor_.set_border(
        Dims, [&](int place) { return rows[place].binds ? -Near::slack(rows[place].row, pull) : 0; });
    for (const int place : turned_) {
      const Bound bound = rows[place];
      drop(place);
      append_row(bound, bound.row.b);
    }
  }

  void add(const Listed& row) {
    if (factor_.room() == 0) refactor();
    append_row({row}, row.b);
  }

  void drop(int place) {
    rows[place].binds = false;
    rows[place].multiplier = 0;
    factor_.remove(place);
  }

  [[nodiscard]] bool has(int a, int b, int side) const {
    for (int end = last_end_[a]; end >= 0; end = ends_[end].previous) {
      const Bound& bound = rows[end / 2];
      if (bound.row.b == b && bound.row.a == a && bound.row.side == side && bound.binds) return true;
    }
    return false;
  }

  /// Returns, for each row, the multiplier with which all rows hold with equality. Some may be negative.
  const double* solve() {
    const Packed mix = balance_multipliers();
    return factor_.solve([&](const Packed& border) { return border.lanes[Dims] - Near::dot(border, mix); });
  }

  /// (5): p = H⁻¹(τg + Jᵀu). Returns the dual objective (4).
  double find_step(Field& p) const {
    p = pull;
    double dual = 0;
    for (const Bound& bound : rows) {
      const auto push = bound.row.normal.lanes * bound.multiplier;
      p[bound.row.a].lanes += push;
      p[bound.row.b].lanes += bound.row.sign * push;
      dual += bound.multiplier * bound.row.value;
    }
    Packed moment;
    Packed squares;
    for (std::size_t node = 0; node < p.size(); ++node) {
      moment.lanes += weights_[node] * p[node].lanes;
      squares.lanes += p[node].lanes * p[node].lanes;
    }
    const auto recoil = damping.lanes * moment.lanes;
    for (int i = 0; i < boxes_; ++i) p[i].lanes -= weights_[i] * recoil;
    for (int k = 0; k < Dims; ++k) dual += (squares.lanes[k] - recoil[k] * moment.lanes[k]) / 2;
    return dual;
  }

 private:
  /// What a row of the factor has at one of its two nodes. Those of row r are 2r and 2r + 1.
  struct End {
    Packed entries;
    int previous = -1;  ///< The previous end of a row at the same node.
  };

  void refactor() {
    std::swap(rows, earlier_);
    std::erase_if(earlier_, [](const Bound& bound) { return !bound.binds; });
    edges_.clear();
    for (const Bound& bound : earlier_) edges_.push_back({bound.row.a, bound.row.b});
    const int nodes = split_sides();
    const int count = static_cast<int>(edges_.size());
    order_.find(edges_, nodes, near_->ground());
    // New rows lengthen the dense tail, and about here that costs as much as a fresh factor.
    const int spare = 32 + count / 12;
    factor_.clear(order_.column_lengths(), count + spare);
    last_end_.assign(nodes, -1);
    rows.clear();
    ends_.clear();
    for (const int index : order_.order()) {
      index < std::ssize(earlier_) ? append_row(earlier_[index], edges_[index][1])
                                   : append_link(edges_[index]);
    }
  }

  /// Moves the sides' edges to patches, of which each side's own node is the first, and adds the links
  /// between those. Returns how many nodes there are then.
  int split_sides() {
    int nodes = near_->ground() + 1;
    for (std::vector<SideContact>& contacts : contacts_) contacts.clear();
    for (int index = 0; index < std::ssize(earlier_); ++index) {
      const Listed& row = earlier_[index].row;
      if (row.side >= 0 && row.sign != 0)
        contacts_[row.b - boxes_].push_back({near_->place_on_side(row), index});
    }
    for (int side = 0; side < 2 * Dims; ++side) {
      int patches = 0;
      int node = boxes_ + side;
      for_each_patch(contacts_[side], [&](std::span<const SideContact> patch) {
        if (patches++ > 0) {
          edges_.push_back({node, nodes});
          node = nodes++;
        }
        for (const SideContact& contact : patch) edges_[contact.row][1] = node;
      });
      patch_scales_[side] = std::sqrt(patches);
    }
    return nodes;
  }

  void append_row(const Bound& bound, int node) {
    const Listed& row = bound.row;
    Packed at_b{row.sign * row.normal.lanes};
    // A patch has one coordinate, and is as much lighter than its side as there are patches.
    if (row.side >= 0 && row.sign != 0)
      at_b.lanes = typename Packed::Lanes{at_b.lanes[row.side / 2] * patch_scales_[row.b - boxes_]};
    Packed border{row.normal.lanes * (weights_[row.a] + row.sign * weights_[row.b])};
    border.lanes[Dims] = -Near::slack(row, pull);
    append({row.a, node}, {row.normal, at_b}, border);
    rows.push_back(bound);
  }

  void append_link(const EliminationOrder::Edge& patches) {
    const typename Packed::Lanes unit{1};
    append(patches, {Packed{unit}, Packed{-unit}}, {});
    rows.push_back({.binds = false});
  }

  void append(const EliminationOrder::Edge& nodes, const std::array<Packed, 2>& entries,
              const Packed& border) {
    double* const products = factor_.products();
    std::array firsts{factor_.none, factor_.none};
    for (int n = 0; n < 2; ++n) {
      const int previous = last_end_[nodes[n]];
      for (int end = previous; end >= 0; end = ends_[end].previous) {
        products[end / 2] += Near::dot(entries[n], ends_[end].entries);
        firsts[n] = end / 2;
      }
      if (nodes[n] != near_->ground()) last_end_[nodes[n]] = static_cast<int>(ends_.size());
      ends_.push_back({entries[n], previous});
    }
    factor_.append(firsts, Near::dot(entries[0], entries[0]) + Near::dot(entries[1], entries[1]), border);
  }

  /// Solves v = −damping·wᵀ(τg + Jᵀu) on all axes, where u depends on v.
  [[nodiscard]] Packed balance_multipliers() const {
    std::array<Packed, Dims> system = factor_.template border_products<Dims>();
    for (int k = 0; k < Dims; ++k) {
      system[k].lanes[Dims] += pull_moment_.lanes[k];
      system[k].lanes *= -damping.lanes[k];
      system[k].lanes[k] += 1;
    }
    for (int k = 0; k < Dims; ++k) {
      system[k].lanes *= 1 / system[k].lanes[k];
      for (int other = 0; other < Dims; ++other) {
        if (other != k) system[other].lanes -= system[other].lanes[k] * system[k].lanes;
      }
    }
    Packed v;
    for (int k = 0; k < Dims; ++k) v.lanes[k] = system[k].lanes[Dims];
    return v;
  }

  const Near* near_ = nullptr;
  int boxes_ = 0;
  std::vector<double> weights_;  ///< Each node has one weight.
  Packed pull_moment_;
  std::vector<End> ends_;
  std::vector<int> last_end_;  ///< The last end of a row at each node.
  std::array<std::vector<SideContact>, 2 * Dims> contacts_;
  std::array<double, 2 * Dims> patch_scales_{};
  GramFactor<Packed> factor_;
  EliminationOrder order_;
  std::vector<EliminationOrder::Edge> edges_;
  std::vector<Bound> earlier_;
  std::vector<int> turned_;
};

}  // namespace trimpack::kernels
