// The most cartons of one size that go into a rectangle, each lying either way.
//
// The rectangle is cut into two L shapes, and each of those into two more, until a piece is best filled with
// plain rows (Lins, Lins and Morabito 2003; Birgin, Lobato and Morabito 2010). No layer is known that this
// misses, whereas cuts into rectangles alone miss some.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "kernels/load/tables.hpp"

namespace trimpack::patterns {

using kernels::Int2;
using kernels::Rect;

class LayerSearch {
 public:
  /// A floor with more distinct sums of edges along a side would take too long to search.
  static constexpr std::size_t most_marks = 200;

  LayerSearch(const Int2& floor, const Int2& carton);

  /// Returns a count that no layer can exceed, as far as the search has got. It is zero for a floor that is
  /// too large.
  [[nodiscard]] int upper_bound() const { return upper_bound_; }

  /// Looks for a layer of at least so many cartons, and takes the cuts that it tries from `budget`. If that
  /// runs out, the next call goes on from what is known by then.
  std::optional<std::vector<Rect>> find(int count, std::int64_t& budget);

 private:
  /// A rectangle whose upper corner is missing from the point `inner` on.
  struct Ell {
    Int2 outer{};
    Int2 inner{};
  };
  /// An L in a larger one. It reaches from its corner in the direction of the two signs.
  struct Part {
    Ell ell;
    Int2 corner{};
    Int2 sign{1, 1};
  };
  using Cut = std::array<Part, 2>;
  /// What is known of an L. Without a cut, its best filling is plain rows.
  struct Known {
    int least = 0;
    int most = 0;
    int cut = -1;
    int wanted = 0;     ///< The count that was last looked for in it.
    int ruled_out = 0;  ///< So many of its cuts are known not to give that count.
  };

  [[nodiscard]] int shortened(int length) const;
  [[nodiscard]] Ell normalized(Ell ell) const;
  [[nodiscard]] int bound_of(const Ell& ell) const;
  Known& known(const Ell& ell);
  template <class Visit>
  bool any_cut(const Ell& ell, int skipped, const Visit& visit) const;
  bool reaches(const Ell& ell, int count);
  bool reaches_by(const Cut& cut, const Ell& whole, int count);
  int fill_with_rows(const Ell& ell, std::vector<Rect>* cartons) const;
  std::vector<Rect> cartons_of(const Ell& ell);

  Int2 carton_;
  int unit_;                     ///< The common divisor of the carton's edges. All lengths count in it.
  std::vector<int> marks_;       ///< The lengths that a row of cartons can have, in rising order.
  std::vector<int> first_mark_;  ///< For each stretch of lengths, the last mark that is not past its start.
  int stretch_bits_ = 0;
  Ell floor_;
  std::unordered_map<std::uint32_t, Known> known_;
  std::vector<Cut> cuts_;
  int upper_bound_ = 0;
  std::int64_t budget_ = 0;
};

}  // namespace trimpack::patterns
