// The rows of a step's QP that are near to binding, their multipliers u, and the step p that those give.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "kernels/step.hpp"

namespace trimpack::kernels {

/// Serves programs of up to `Dims` dimensions, 3 or 8. Memory is kept from one trajectory to the next.
template <int Dims>
class WorkingSet {
  static constexpr int width = Dims <= 4 ? 4 : 8;

 public:
  /// One body's coordinates in a SIMD register.
  struct alignas(width * sizeof(double)) Packed {
    using Lanes [[gnu::vector_size(width * sizeof(double))]] = double;
    Lanes lanes{};
  };

  struct Listed {
    Packed normal;
    double sign;
    double value;
    double multiplier;
    int a;
    int b;
    int link;  ///< Or −1 for a pair.
    double slack;
    int place = -1;  ///< In the active set's inverse, for as long as the row is as it was when it went in.
  };

  using Field = std::vector<Packed>;  ///< One vector for each body.

  static double times(const Listed& row, const Field& v) {
    const auto terms = row.normal.lanes * (v[row.a].lanes + row.sign * v[row.b].lanes);
    double sum = terms[0];
    for (int k = 1; k < Dims; ++k) sum += terms[k];
    return sum;
  }

  static void add(const Listed& row, double amount, Field& v) {
    const auto push = row.normal.lanes * amount;
    v[row.a].lanes += push;
    v[row.b].lanes += row.sign * push;
  }

  void reset(const Program& program) {
    program_ = &program;
    stride_ = round_up(program.boxes, group);
    words_ = round_up(program.boxes, 64) / 64;
    rows.clear();
    pair_is_listed_.assign(static_cast<std::size_t>(program.boxes) * words_, 0);
    link_is_listed_.assign(program.link_count, 0);
    for (Field* field : {&step, &spare, &pull_}) field->assign(program.bodies(), {});
    by_axis_.assign(static_cast<std::size_t>(3 * Dims) * stride_, 0);
    spread(program.half, half_part);
  }

  /// Moves on to the QP at z. The rows that bound the last step, or nearly did, stay with their multipliers.
  void begin(const double* z, const Step& next) {
    for (int k = 0; k < program_->dims; ++k) {
      damping_.lanes[k] = next.damping[k];
      for (int i = 0; i < program_->bodies(); ++i) pull_[i].lanes[k] = pull(*program_, next, i, k);
    }
    spread(z, center_part);
    std::size_t kept = 0;
    for (Listed& row : rows) {
      if (row.multiplier == 0 && row.slack > near) {
        mark(row, false);
        continue;
      }
      relinearize(row, z);
      row.multiplier *= next.growth;
      rows[kept++] = row;
    }
    rows.resize(kept);
  }

  /// (5): p = H⁻¹(τg + Jᵀu).
  void update_step() {
    std::ranges::copy(pull_, step.begin());
    for (const Listed& row : rows) {
      if (row.multiplier != 0) add(row, row.multiplier, step);
    }
    damp(step);
  }

  /// Adds the rows that p would bring near. Returns whether it breaks any of them.
  bool list_violated(const double* z, const double* p, double tolerance) {
    const Program& program = *program_;
    bool violated = false;
    const auto list = [&](int link, int a, int b) {
      Listed& row = rows.emplace_back(Listed{{}, 0, 0, 0, a, b, link, 0});
      relinearize(row, z);
      mark(row, true);
      row.slack = row.value + times(row, step);
      violated = violated || row.slack < -tolerance;
    };
    for (int i = 0; i < program.bodies(); ++i) {
      spare[i] = step[i];
      for (int k = 0; k < program.dims; ++k) spare[i].lanes[k] += z[i * program.dims + k];
    }
    for (int link = 0; link < program.link_count; ++link) {
      const Row& row = program.links[link];
      const auto place = spare[row.a].lanes + row.sign * spare[row.b].lanes;
      double slack = row.value;
      for (int k = 0; k < Dims; ++k) slack += row.normal[k] * place[k];
      if (slack < near && link_is_listed_[link] == 0) list(link, 0, 0);
    }
    spread(p, step_part);
    for (int j = 1; j < program.boxes; ++j) {
      const int others = lesser(j, program.mobile);
      for (int first = 0; first < others; first += group) {
        std::uint64_t mask = program.epsilon > 0 ? near_boxes<false>(first, j) : near_boxes<true>(first, j);
        mask &= ~(pair_is_listed_[j * words_ + first / 64] >> (first % 64));
        mask &= (1U << lesser(others - first, group)) - 1;
        for (; mask != 0; mask &= mask - 1) list(-1, first + std::countr_zero(mask), j);
      }
    }
    return violated;
  }

  void export_step(double* p) const {
    for (int i = 0; i < program_->bodies(); ++i) {
      for (int k = 0; k < program_->dims; ++k) p[i * program_->dims + k] = step[i].lanes[k];
    }
  }

  [[nodiscard]] Packed moment(const Field& v) const {
    Packed sum;
    for (int i = 0; i < program_->mobile; ++i) sum.lanes += program_->weight[i] * v[i].lanes;
    return sum;
  }

  /// Applies H⁻¹ to what has been added to v since its moment was `before`.
  void damp(Field& v, const Packed& before = {}) const {
    const auto recoil = damping_.lanes * (moment(v).lanes - before.lanes);
    for (int i = 0; i < program_->mobile; ++i) v[i].lanes -= program_->weight[i] * recoil;
  }

  [[nodiscard]] int index_of(const Listed& row) const {
    return row.link >= 0 ? row.link : program_->pair_row(row.a, row.b);
  }

  std::vector<Listed> rows;
  Field step;
  Field spare;  ///< For anyone's use between calls.

 private:
  static constexpr int group = 8;
  /// A row with less slack than this, in box lengths, is worth listing.
  static constexpr double near = 0.1;
  enum Part : std::uint8_t { center_part, half_part, step_part };

  [[nodiscard]] double* part(Part which, int k) { return by_axis_.data() + (which * Dims + k) * stride_; }

  void spread(const double* values, Part which) {
    for (int k = 0; k < program_->dims; ++k) {
      double* const to = part(which, k);
      for (int i = 0; i < program_->boxes; ++i) to[i] = values[i * program_->dims + k];
    }
  }

  void mark(const Listed& row, bool listed) {
    if (row.link >= 0) {
      link_is_listed_[row.link] = static_cast<char>(listed);
      return;
    }
    std::uint64_t& word = pair_is_listed_[row.b * words_ + row.a / 64];
    const std::uint64_t bit = std::uint64_t{1} << (row.a % 64);
    word = listed ? word | bit : word & ~bit;
  }

  void relinearize(Listed& listed, const double* z) const {
    const Row row = listed.link >= 0 ? linearize(*program_, z, listed.link)
                                     : linearize_pair(*program_, z, listed.a, listed.b);
    listed.a = row.a;
    listed.b = row.b;
    listed.sign = row.sign;
    listed.value = row.value;
    for (int k = 0; k < Dims; ++k) {
      if (listed.normal.lanes[k] != row.normal[k]) listed.place = -1;
      listed.normal.lanes[k] = row.normal[k];
    }
  }

  /// Which of `group` boxes from `first` on would come near box j. The slack is that of linearize_pair().
  template <bool Exact>
  unsigned near_boxes(int first, int j) {
    const double* const center = part(center_part, 0);
    const double* const half = part(half_part, 0);
    const double* const move = part(step_part, 0);
    const double epsilon = program_->epsilon;
    const double passing = program_->gravity ? -program_->touching : HUGE_VAL;
    const double lifted = program_->gravity ? -HUGE_VAL : 0;
    const int stride = stride_;
    const double limit = near;
    std::uint64_t mask = 0;
#pragma omp simd reduction(| : mask)
    for (std::int64_t lane = 0; lane < group; ++lane) {
      double slack = 0;
      double widest = -HUGE_VAL;
      double t = 0;
#pragma GCC unroll 8
      for (int k = 0; k < Dims; ++k) {
        const std::int64_t a = k * stride + first + lane;
        const int b = k * stride + j;
        const double apart = center[a] - center[b];
        const double closing = move[a] - move[b];
        t = std::abs(apart) - (half[a] + half[b]);
        const double after = t + (apart >= 0 ? closing : -closing);
        if constexpr (Exact) {
          const double rank = k == 2 ? t + lifted : t;
          slack = rank > widest ? after : slack;
          widest = greater(rank, widest);
        } else {
          slack += (t >= 0 ? 1 : epsilon) * after;
        }
      }
      mask |= (static_cast<std::uint64_t>(slack < limit) & static_cast<std::uint64_t>(t <= passing)) << lane;
    }
    return static_cast<unsigned>(mask);
  }

  const Program* program_ = nullptr;
  int stride_ = 0;
  int words_ = 0;
  Packed damping_;
  Field pull_;
  std::vector<std::uint64_t> pair_is_listed_;
  std::vector<char> link_is_listed_;
  std::vector<double> by_axis_;  ///< Centres, half-sizes and the step, one array per axis.
};

}  // namespace trimpack::kernels
