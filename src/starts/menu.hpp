#pragma once

#include <bit>

#include "starts/catalog.hpp"
#include "starts/recipe.hpp"

namespace trimpack::starts {

/// One bit for each entry of a menu.
using Stock = std::vector<std::uint64_t>;

/// The blocks that a recipe uses, the most attractive first, indexed by size and by what they need.
class Menu {
 public:
  struct Entry {
    Vec3 size;
    double appeal;  ///< The part of a move's score that does not depend on the place.
    const Block* block;
  };

  Menu(const Instance& instance, const Catalog& catalog, const Recipe& recipe, const Goal& goal);

  [[nodiscard]] Stock full_stock() const;
  /// Strikes the blocks that can no longer be made, now that the pieces of a kind are down to `left`.
  void deplete(Stock& stock, int kind, int was, int left) const;

  /// Visits the blocks in stock that may fit, in order, until visit() returns false.
  template <class Visit>
  void for_each_fitting(const Stock& stock, const Vec3& size, Visit visit) const {
    const std::array masks{no_longer_than(0, size[0]), no_longer_than(1, size[1]),
                           no_longer_than(2, size[2])};
    for (std::size_t word = 0; word < stock.size(); ++word) {
      std::uint64_t bits = stock[word] & masks[0][word] & masks[1][word] & masks[2][word];
      for (; bits != 0; bits &= bits - 1) {
        if (!visit(entries_[64 * word + std::countr_zero(bits)])) return;
      }
    }
  }

 private:
  static constexpr int levels = 64;

  /// Levels are finer among short lengths, where most spaces are.
  [[nodiscard]] int level(int axis, double length) const {
    return static_cast<int>(std::min(levels - 1.0, levels * std::sqrt(length / longest_[axis] + 1e-9)));
  }
  [[nodiscard]] const std::uint64_t* no_longer_than(int axis, double length) const {
    return by_size_.data() + (axis * levels + level(axis, length * (1 + 1e-6))) * words_;
  }

  struct User {
    int needs;
    int entry;
  };

  std::vector<Entry> entries_;
  std::size_t words_ = 0;
  Vec3 longest_{};
  std::vector<std::uint64_t> by_size_;
  std::vector<std::vector<User>> users_;  ///< Per kind, sorted by need.
};

}  // namespace trimpack::starts
