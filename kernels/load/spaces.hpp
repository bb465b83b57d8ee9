// The free room of a load, as maximal empty boxes, which overlap each other.
#pragma once

#include "kernels/load/memory.hpp"

namespace trimpack::kernels {

struct Space {
  Cuboid box;
  Rect footing;        ///< The part of its floor with something under it. Without gravity, all of it.
  float distance = 0;  ///< The nearest space is filled next.
};

class Spaces {
 public:
  TRIMPACK_HD explicit Spaces(Arenas& arenas)
      : boxes_{arenas.saved.table<int>(columns, arenas.capacity.spaces)},
        vacant_(arenas.saved.array<int>(arenas.capacity.spaces)),
        near_{arenas.scratch.table<int>(Boxes::columns + 1, arenas.capacity.nearby)},
        near_rows_(arenas.scratch.array<int>(arenas.capacity.spaces + widest_team)) {}

  TRIMPACK_HD void clear() { rows_ = vacancies_ = 0; }
  [[nodiscard]] TRIMPACK_HD int rows() const { return rows_; }
  [[nodiscard]] TRIMPACK_HD bool empty() const { return vacancies_ == rows_; }

  [[nodiscard]] TRIMPACK_HD Space get(int row) const {
    return {boxes_.get(row),
            {{boxes_[footing][row], boxes_[footing + 1][row]},
             {boxes_[footing + 2][row], boxes_[footing + 3][row]}}};
  }

  /// The row of the nearest space, and of those the largest. There must be one.
  template <class Team>
  [[nodiscard]] TRIMPACK_HD int nearest(const Team& team) const {
    const int* const distances = boxes_[distance];
    const int least = team.least(rows_, [&](const auto& at) { return at(distances); });
    int best = 0;
    float largest = 0;
    team.for_matches(
        rows_, [&](const auto& at) { return at(distances) == least; },
        [&](int row) {
          const float volume = boxes_.get(row).volume();
          best = volume > largest ? row : best;
          largest = greater(largest, volume);
          return true;
        });
    return best;
  }

  /// Returns false if the table is full.
  template <class Team>
  TRIMPACK_HD bool add(const Team& team, const Space& space) {
    if (vacancies_ == 0 && rows_ == boxes_.rows) return false;
    set(team, vacancies_ > 0 ? vacant_[--vacancies_] : rows_++, space);
    return true;
  }

  template <class Team>
  TRIMPACK_HD void remove(const Team& team, int row) {
    team.solo([&] {
      boxes_.low(0)[row] = boxes_[distance][row] = INT32_MAX;
      vacant_[vacancies_] = row;
    });
    ++vacancies_;
  }

  /// Puts a space behind all others, until they are woken.
  template <class Team>
  TRIMPACK_HD void postpone(const Team& team, int row) const {
    team.solo([&] { boxes_[distance][row] = postponed; });
  }
  [[nodiscard]] TRIMPACK_HD bool is_postponed(int row) const { return boxes_[distance][row] == postponed; }
  template <class Team, class DistanceOf>
  TRIMPACK_HD void wake(const Team& team, const DistanceOf& distance_of) const {
    team.each(rows_, [&](int row) {
      if (is_postponed(row)) boxes_[distance][row] = sort_key(distance_of(get(row)));
    });
  }

  /// Takes a box out of the spaces. survey(space) finds the footing and the distance of a new one, and says
  /// whether it is of any use. Returns how many spaces touch the box, or −1 if a table is full.
  template <class Team, class Survey>
  TRIMPACK_HD int carve(const Team& team, const Tables& tables, const Cuboid& taken, const Survey& survey) {
    const auto touches = [&](const auto& at) {
      const auto on = [&](int k) {
        return (at(boxes_.low(k)) <= taken.high[k]) & (at(boxes_.high(k)) >= taken.low[k]);
      };
      return on(0) & on(1) & on(2);
    };
    const int count = team.select(rows_, touches, near_rows_);
    if (count > near_.rows) return -1;
    team.each(count, [&](int n) { near_.set(n, boxes_.get(near_rows_[n])); });
    team.each_lane(count, [&](const auto& at) { at.store(near_[fate], fate_of(at, count, tables, taken)); });

    bool fits = true;
    team.for_matches(
        count, [&](const auto& at) { return at(near_[fate]) != 0; },
        [&](int n) {
          remove(team, near_rows_[n]);
          for (auto faces = static_cast<unsigned>(near_[fate][n] & ~cut); faces != 0; faces &= faces - 1) {
            Space space{remnant(near_.get(n), taken, lowest_bit(faces))};
            if (survey(space)) fits = fits && add(team, space);
          }
          return true;
        });
    return fits ? count : -1;
  }

 private:
  enum Column : std::uint8_t { footing = Boxes::columns, distance = footing + 4, columns };
  /// The column of `near_` that says what becomes of a space: a bit for each face that can be moved up to the
  /// taken box to leave a maximal space, and these two.
  static constexpr int fate = Boxes::columns;
  static constexpr int on_top = 1 << 6;  ///< It stays whole, but may have gained footing.
  static constexpr int cut = 1 << 7;
  static constexpr int postponed = INT32_MAX - 1;

  /// Floats that are not negative sort like their bits.
  TRIMPACK_HD static int sort_key(float length) { return bits_as<int>(length) & INT32_MAX; }

  template <class Team>
  TRIMPACK_HD void set(const Team& team, int row, const Space& space) const {
    team.solo([&] {
      boxes_.set(row, space.box);
      TRIMPACK_UNROLL
      for (int k = 0; k < 2; ++k) {
        boxes_[footing + k][row] = space.footing.low[k];
        boxes_[footing + 2 + k][row] = space.footing.high[k];
      }
      boxes_[distance][row] = sort_key(space.distance);
    });
  }

  /// Only a space that touches the taken box can hold a remnant, and it does so if it holds the remnant's
  /// parent on all faces but the one that moves.
  template <class At>
  [[nodiscard]] TRIMPACK_HD auto fate_of(const At& at, int count, const Tables& tables,
                                         const Cuboid& taken) const {
    const auto bit = [&](auto holds, int face) { return holds ? at.all(1 << face) : 0; };
    auto faces = at.all(0);
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      faces |= bit(at(near_.high(k)) >= taken.high[k] + tables.smallest[k], k) |
               bit(at(near_.low(k)) <= taken.low[k] - tables.smallest[k], 3 + k);
    }
    for (int other = 0; other < count; ++other) {
      auto past = at.all(0);
      TRIMPACK_UNROLL
      for (int k = 0; k < 3; ++k)
        past |= bit(at(near_.low(k)) < near_.low(k)[other], k) |
                bit(at(near_.high(k)) > near_.high(k)[other], 3 + k);
      faces = (past & (past - 1)) == 0 ? faces & ~past : faces;
    }
    const auto over = near_.overlap(at, taken, 0) & near_.overlap(at, taken, 1);
    const int resting_height = tables.gravity() ? taken.high[2] : -1;
    return over & near_.overlap(at, taken, 2)            ? faces | cut
           : over & (at(near_.low(2)) == resting_height) ? at.all(on_top)
                                                         : 0;
  }

  TRIMPACK_HD static Cuboid remnant(Cuboid box, const Cuboid& taken, int face) {
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      box.low[k] = face == k ? taken.high[k] : box.low[k];
      box.high[k] = face == 3 + k ? taken.low[k] : box.high[k];
    }
    return box;
  }

  Boxes boxes_;
  Array<int> vacant_;  ///< Rows that have been given up.
  Boxes near_;         ///< The spaces that touch the box that is being taken out.
  Array<int> near_rows_;
  int rows_ = 0;
  int vacancies_ = 0;
};

}  // namespace trimpack::kernels
