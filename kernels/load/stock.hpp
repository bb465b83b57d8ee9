// Which pieces are left, and which blocks can still be made of them.
#pragma once

#include "kernels/load/memory.hpp"

namespace trimpack::kernels {

class Stock {
 public:
  TRIMPACK_HD explicit Stock(Arenas& arenas)
      : left_(arenas.saved.array<int>(arenas.capacity.kinds)),
        entries_(arenas.saved.array<int>(arenas.capacity.index_words)) {}

  /// The entries in stock, laid out as one row of the index.
  [[nodiscard]] TRIMPACK_HD Array<int> entries() const { return entries_; }

  template <class Team>
  TRIMPACK_HD void fill(const Team& team, const Index& index) const {
    copy(team, index.count.size, index.count.data, left_);
    copy(team, index.words, index.row(Index::all_row), entries_);
  }

  /// Whether any entry of a row can still be made.
  template <class Team>
  [[nodiscard]] TRIMPACK_HD bool has_any(const Team& team, const Index& index, int row) const {
    const auto is_left = [&](const auto& at) { return (at(entries_) & at(index.row(row))) != 0; };
    return !team.for_matches(index.words, is_left, [](int) { return false; });
  }

  /// Returns what the pieces are worth.
  template <class Team>
  TRIMPACK_HD int take(const Team& team, const Index& index, int kind, int pieces) const {
    const int slot = index.slot_of(kind);
    const int had = left_[slot];
    const Shortage before = index.shortages[index.first_shortage[slot] + had];
    const Shortage now = index.shortages[index.first_shortage[slot] + had - pieces];
    const bool by_mask = now.mask >= 0 && before.first_user > now.first_user;
    if (by_mask) {
      const int* const mask = index.row(now.mask);
      team.each_lane(index.words, [&](const auto& at) { at.store(entries_, at(entries_) & at(mask)); });
    }
    team.solo([&] {
      left_[slot] = had - pieces;
      for (int n = now.first_user; n < before.first_user && !by_mask; ++n)
        entries_[index.users[n] / 32] &= ~(1 << (index.users[n] % 32));
    });
    return pieces * index.worth[slot];
  }

 private:
  Array<int> left_;
  Array<int> entries_;
};

}  // namespace trimpack::kernels
