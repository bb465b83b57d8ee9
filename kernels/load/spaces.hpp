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
      : boxes_(arenas.saved.boxes(arenas.capacity.spaces)),
        footings_(arenas.saved.array<Rect>(arenas.capacity.spaces)),
        distances_(arenas.saved.array<int>(arenas.capacity.spaces)),
        vacant_(arenas.saved.array<int>(arenas.capacity.spaces)),
        near_(arenas.scratch.boxes(arenas.capacity.nearby)),
        listed_(arenas.scratch.array<int>(arenas.capacity.spaces + widest_team)),
        remnants_(arenas.scratch.array<int>(faces * arenas.capacity.nearby + widest_team)) {}

  TRIMPACK_HD void clear() { rows_ = vacancies_ = 0; }
  [[nodiscard]] TRIMPACK_HD int rows() const { return rows_; }
  [[nodiscard]] TRIMPACK_HD bool empty() const { return vacancies_ == rows_; }

  [[nodiscard]] TRIMPACK_HD Cuboid box(int row) const { return boxes_.get(row); }
  [[nodiscard]] TRIMPACK_HD Rect footing(int row) const { return footings_[row]; }

  /// The row of the nearest space, and of those the largest. There must be one.
  template <class Team>
  [[nodiscard]] TRIMPACK_HD int nearest(const Team& team) const {
    const int least = team.least(rows_, [&](const auto& at) { return at(distances_); });
    int best = 0;
    float largest = 0;
    team.for_matches(
        rows_, [&](const auto& at) { return at(distances_) == least; },
        [&](int row) {
          const float volume = boxes_.get(row).volume();
          best = volume > largest ? row : best;
          largest = greater(largest, volume);
          return true;
        });
    return best;
  }

  /// Adds the spaces make(0) … make(count − 1) that have a bin. Returns false if the table is full.
  template <class Team, class Make>
  TRIMPACK_HD bool add(const Team& team, int count, const Make& make) {
    std::array added{0};
    team.distribute(count, added, make, [&](const Space& space, int /*bin*/, int n) {
      const int row = n < vacancies_ ? vacant_[vacancies_ - 1 - n] : rows_ + n - vacancies_;
      if (row >= boxes_.rows) return;
      boxes_.set(row, space.box);
      footings_[row] = space.footing;
      distances_[row] = sort_key(space.distance);
    });
    const int wanted = rows_ + greater(added[0] - vacancies_, 0);
    vacancies_ = greater(vacancies_ - added[0], 0);
    rows_ = lesser(wanted, static_cast<int>(boxes_.rows));
    return rows_ == wanted;
  }

  template <class Team>
  TRIMPACK_HD void remove(const Team& team, int row) {
    team.solo([&] { vacate(row, vacancies_); });
    ++vacancies_;
  }

  /// Puts a space behind all others, until they are woken.
  template <class Team>
  TRIMPACK_HD void postpone(const Team& team, int row) const {
    team.solo([&] { distances_[row] = postponed; });
  }
  [[nodiscard]] TRIMPACK_HD bool is_postponed(int row) const { return distances_[row] == postponed; }
  template <class Team, class DistanceOf>
  TRIMPACK_HD void wake(const Team& team, const DistanceOf& distance_of) const {
    team.each(rows_, [&](int row) {
      if (is_postponed(row)) distances_[row] = sort_key(distance_of(Space{box(row), footing(row)}));
    });
  }

  struct Carving {
    bool fits = false;  ///< Whether all the new spaces have fitted into the tables.
    int touching = 0;   ///< The spaces that touched the box.
    int changed = 0;    ///< How many of the touching spaces have made way for their remnants.
    int remnants = 0;
  };

  /// Takes a box out of the spaces. survey(box) makes a space of a remnant, with a bin if it is of any use.
  template <class Team, class Survey>
  TRIMPACK_HD Carving carve(const Team& team, const Tables& tables, const Cuboid taken,
                            const Survey& survey) {
    const auto touches = [&](const auto& at) {
      const auto on = [&](int k) {
        return (at(boxes_.low(k)) <= taken.high[k]) & (at(boxes_.high(k)) >= taken.low[k]);
      };
      return on(0) & on(1) & on(2);
    };
    const int touching = team.select(rows_, touches, listed_);
    if (touching > near_.rows) return {};
    team.each(touching, [&](int n) {
      const int row = listed_[n];
      near_.set(n, boxes_.get(row));
      near_[own_row][n] = row;
    });
    team.each_lane(touching, [&](const auto& at) { at.store(near_[fate], fate_of(at, tables, taken)); });
    const int changed = team.select(touching, [&](const auto& at) { return at(near_[fate]) != 0; }, listed_);
    team.each(changed, [&](int n) { vacate(near_[own_row][listed_[n]], vacancies_ + n); });
    vacancies_ += changed;

    int remnants = 0;
    TRIMPACK_SHORT_LOOP
    for (int n = 0; n < changed; ++n) {
      const int parent = listed_[n];
      const int kept = near_[fate][parent] & ~held_by_others(team, touching, near_.get(parent)) & (cut - 1);
      remnants += team.list_bits(kept, parent << face_bits, remnants_ + remnants);
    }
    const bool fits = add(team, remnants, [&](int n) {
      const int code = remnants_[n];
      return survey(remnant(near_.get(code >> face_bits), taken, code & ((1 << face_bits) - 1)));
    });
    return {fits, touching, changed, remnants};
  }

 private:
  // The own columns of `near_`. A space's fate has a bit for each face that can be moved up to the taken box
  // to leave room for a block, and the two bits below.
  static constexpr int own_row = Boxes::first_own_column;
  static constexpr int fate = own_row + 1;
  static constexpr int faces = 6;
  static constexpr int on_top = 1 << faces;  ///< It stays whole, but may have gained footing.
  static constexpr int cut = 2 * on_top;
  static constexpr int face_bits = 3;
  static constexpr int postponed = INT32_MAX - 1;

  /// Floats that are not negative sort like their bits.
  TRIMPACK_HD static int sort_key(float length) { return bits_as<int>(length) & INT32_MAX; }

  TRIMPACK_HD void vacate(int row, int vacancy) const {
    boxes_.low(0)[row] = distances_[row] = INT32_MAX;
    vacant_[vacancy] = row;
  }

  template <class At>
  [[nodiscard]] TRIMPACK_HD auto fate_of(const At& at, const Tables& tables, const Cuboid& taken) const {
    auto with_room = at.all(0);
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      with_room |= (at(near_.high(k)) >= taken.high[k] + tables.smallest[k] ? at.all(1 << k) : 0) |
                   (at(near_.low(k)) <= taken.low[k] - tables.smallest[k] ? at.all(8 << k) : 0);
    }
    const auto over = near_.overlap(at, taken, 0) & near_.overlap(at, taken, 1);
    const int resting_height = tables.gravity() ? taken.high[2] : -1;
    return over & near_.overlap(at, taken, 2)            ? with_room | cut
           : over & (at(near_.low(2)) == resting_height) ? at.all(on_top)
                                                         : 0;
  }

  /// The faces of a space whose remnants are not maximal. Only a space that touches the taken box can hold a
  /// remnant, and it does so if it holds the remnant's parent on all faces but the one that moves.
  template <class Team>
  [[nodiscard]] TRIMPACK_HD int held_by_others(const Team& team, int touching, const Cuboid& parent) const {
    return team.either(touching, [&](const auto& at) {
      auto past = at.all(0);
      TRIMPACK_UNROLL
      for (int k = 0; k < 3; ++k) {
        past |= (at(near_.low(k)) > parent.low[k] ? at.all(1 << k) : 0) |
                (at(near_.high(k)) < parent.high[k] ? at.all(8 << k) : 0);
      }
      return (past & (past - 1)) == 0 ? past : 0;
    });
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
  Array<Rect> footings_;
  Array<int> distances_;
  Array<int> vacant_;    ///< Rows that have been given up.
  Boxes near_;           ///< The spaces that touch the box that is being taken out.
  Array<int> listed_;    ///< This lists rows of `boxes_` at first, and later rows of `near_`.
  Array<int> remnants_;  ///< Each is the row of its parent in `near_`, followed by the bits of a face.
  int rows_ = 0;
  int vacancies_ = 0;
};

}  // namespace trimpack::kernels
