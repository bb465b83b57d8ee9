// The last rows of a factor LDLᵀ, where it is dense. L is kept in tiles of four by four, each by columns, and
// the tiles under each other follow each other in memory. Only what is below the diagonal is not zero.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "kernels/portable.hpp"

namespace trimpack::kernels {

class DenseTail {
 public:
  static constexpr int block = 4;
  struct alignas(32) Quad {
    using Lanes [[gnu::vector_size(block * sizeof(double)), gnu::aligned(32)]] = double;
    Lanes lanes{};
  };

  /// In a rank-one update with the vector w, a column l becomes keep·l + take·w.
  struct Rotation {
    double keep = 1;
    double take = 0;
  };

  void clear(int capacity) {
    size_ = 0;
    most_blocks_ = (capacity + block - 1) / block;
    tiles_.resize(std::max<std::size_t>(tiles_.size(), most_blocks_ * (most_blocks_ + 1) / 2));
  }

  /// Solves Lx = w, and clears w. Calls found(j, x) with the entries from j on, but skips those before the
  /// first that is not zero.
  template <class Found>
  void solve(Quad* w, const Found& found) {
    const int end = blocks();
    for (int own = first_block_of(w); own < end; ++own) {
      const Tile* const tiles = tiles_of(own);
      const std::array<double, block> x = solve_in_tile(tiles[own], w[own]);
      for (int q = own + 1; q < end; ++q) {
        const Tile& l = tiles[q];
        w[q].lanes =
            (w[q].lanes - x[0] * l[0].lanes - x[1] * l[1].lanes) - (x[2] * l[2].lanes + x[3] * l[3].lanes);
      }
      found(block * own, x);
    }
  }

  /// Solves likewise, and adds a row whose entries from column j on are entries(j, x).
  template <class Entries>
  void append(Quad* w, const Entries& entries) {
    const int row = size_++;
    const int last = row / block;
    for (int own = 0; own <= last && row % block == 0; ++own) tiles_of(own)[last] = {};
    solve(w, [&](int j, const std::array<double, block>& x) {
      const Quad values = entries(j, x);
      Tile& tile = tiles_of(j / block)[last];
      TRIMPACK_UNROLL
      for (int c = 0; c < block; ++c) reinterpret_cast<double*>(&tile[c])[row % block] = values.lanes[c];
    });
  }

  /// Moves a column into w.
  void take_out(int j, Quad* w) {
    for (int q = j / block; q < blocks(); ++q) w[q] = std::exchange(tiles_of(j / block)[q][j % block], {});
  }

  /// Passes w through the columns, and clears it. rotate(j, x) gives the Rotation of column j, where x is
  /// what is left of w[j] by then.
  template <class Rotate>
  void update(Quad* w, const Rotate& rotate) {
    const int end = blocks();
    for (int own = first_block_of(w); own < end; ++own) {
      Tile* const tiles = tiles_of(own);
      Quad head = w[own];
      const std::array<double, block> x = solve_in_tile(tiles[own], w[own]);
      std::array<Rotation, block> rotations;
      TRIMPACK_UNROLL
      for (int c = 0; c < block; ++c) rotations[c] = rotate(block * own + c, x[c]);
      const auto turn = [&](int c, Quad& entries, Quad& rest) {
        const Quad before = entries;
        entries.lanes = rotations[c].keep * before.lanes + rotations[c].take * rest.lanes;
        rest.lanes -= x[c] * before.lanes;
      };
      for (int q = own + 1; q < end; ++q) {
        Quad rest = w[q];
        TRIMPACK_UNROLL
        for (int c = 0; c < block; ++c) turn(c, tiles[q][c], rest);
        w[q] = rest;
      }
      TRIMPACK_UNROLL
      for (int c = 0; c < block - 1; ++c) {
        head.lanes[c] = 0;
        turn(c, tiles[own][c], head);
      }
    }
  }

  /// Solves Lᵀu = x in place.
  void solve_transposed(Quad* x) {
    const int end = blocks();
    for (int own = end - 1; own >= 0; --own) {
      const Tile* const tiles = tiles_of(own);
      Tile sums;
      for (int q = end - 1; q > own; --q) {
        TRIMPACK_UNROLL
        for (int c = 0; c < block; ++c) sums[c].lanes += tiles[q][c].lanes * x[q].lanes;
      }
      std::array<double, block> u{};
      TRIMPACK_UNROLL
      for (int c = block - 1; c >= 0; --c) {
        const auto& sum = sums[c].lanes;
        u[c] = x[own].lanes[c] - ((sum[0] + sum[2]) + (sum[1] + sum[3]));
        for (int below = block - 1; below > c; --below) u[c] -= tiles[own][c].lanes[below] * u[below];
      }
      x[own].lanes = Quad::Lanes{u[0], u[1], u[2], u[3]};
    }
  }

 private:
  using Tile = std::array<Quad, block>;

  [[nodiscard]] int blocks() const { return (size_ + block - 1) / block; }
  /// Indexed by their row of tiles, from `own` on.
  Tile* tiles_of(int own) { return tiles_.data() + own * (2 * most_blocks_ - own - 1) / 2; }

  [[nodiscard]] int first_block_of(const Quad* w) const {
    const auto is_zero = [](const Quad& quad) {
      return quad.lanes[0] == 0 && quad.lanes[1] == 0 && quad.lanes[2] == 0 && quad.lanes[3] == 0;
    };
    return static_cast<int>(std::find_if_not(w, w + blocks(), is_zero) - w);
  }

  /// Solves in scalars, since each result waits for the one before. It clears w.
  static std::array<double, block> solve_in_tile(const Tile& l, Quad& w) {
    std::array<double, block> x{};
    TRIMPACK_UNROLL
    for (int c = 0; c < block; ++c) {
      x[c] = w.lanes[c];
      for (int before = 0; before < c; ++before) x[c] -= l[before].lanes[c] * x[before];
    }
    w = {};
    return x;
  }

  int size_ = 0;
  int most_blocks_ = 0;
  std::vector<Tile> tiles_;
};

}  // namespace trimpack::kernels
