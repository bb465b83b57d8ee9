// The rows that bind, and the inverse of their Gram matrix. Binding or dropping a row is an update of rank
// one, which all threads share evenly.
//
// H⁻¹ would fill that matrix, so the balance term acts as one more row on each axis instead: wᵀp, with a Gram
// entry of 1/damping. Those are the first members, and their multipliers may have either sign.
//
// Every function is called by the whole team, and what it writes can be read by all once it returns.
#pragma once

#include "kernels/cuda/fused/arena.hpp"
#include "kernels/cuda/trajectory.hpp"

namespace trimpack::gpu {

class ActiveSet {
 public:
  /// A row with a smaller Schur complement is a combination of the members.
  static constexpr double dependent = 1e-10;

  /// `size` counts the members. The row that is about to bind, the newcomer, has the place after them.
  TRIMPACK_DEVICE ActiveSet(const BlockTeam& team, const Arena& arena, const kernels::PaperProgram& program,
                            int& size)
      : team_(team), arena_(arena), program_(program), dims_(program.dims), size_(size) {}

  [[nodiscard]] TRIMPACK_DEVICE double inverse(int i, int j) const { return arena_.inverse[packed(i, j)]; }

  /// Only the balance term's rows are left, and those have no effect until set_damping().
  TRIMPACK_DEVICE void clear() {
    size_ = dims_;
    team_.sync();
    team_.each(packed(dims_, 0), [&](int n) { arena_.inverse[n] = 0; });
    team_.each(dims_, [&](int k) { arena_.multiplier[k] = 0; });
    team_.each((program_.boxes + 2 * dims_) * arena_.words, [&](int n) { arena_.at_node[n] = 0; });
    team_.sync();
  }

  /// Linearizes a row into a place, by one thread. Returns whether the normal there has changed.
  TRIMPACK_DEVICE bool write(int place, int index) const {
    const kernels::Row row = kernels::linearize(program_, arena_.z, index);
    const bool is_at_side = index < program_.side_rows();
    const int node_b = row.sign == 0 ? -1 : is_at_side ? program_.node_of(row.b, index / 2 % dims_) : row.b;
    arena_.member[place] = {index, static_cast<short>(row.a), static_cast<short>(row.b),
                            static_cast<short>(node_b), static_cast<signed char>(row.sign)};
    arena_.value[place] = row.value;
    bool has_turned = false;
    for (int k = 0; k < dims_; ++k) {
      has_turned = has_turned || normal(place, k) != row.normal[k];
      normal(place, k) = row.normal[k];
    }
    return has_turned;
  }

  /// Makes a row the newcomer, and finds the members' responses to it. Returns its Schur complement: the
  /// slack that it gains for each unit of its multiplier.
  [[nodiscard]] TRIMPACK_DEVICE_INLINE double introduce(int index) const {
    team_.sync();
    if (team_.rank() == 0) write(size_, index);
    team_.sync();
    const Member own = arena_.member[size_];
    const double weight = weight_of(own);
    const auto neighbours = [&](int word) {
      return bits(own.a, word) | (own.node_b >= 0 ? bits(own.node_b, word) : 0) |
             (word == 0 ? (1U << dims_) - 1 : 0);
    };
    team_.each(size_, [&](int i) {
      if (i < dims_) {
        arena_.product[i] = weight * normal(size_, i);
      } else if ((neighbours(i / 32) >> i % 32 & 1U) != 0) {
        arena_.product[i] = product_with(own, i);
      }
    });
    team_.sync();
    const double explained = team_.sum(size_, [&](int i) {
      double sum = 0;
      for_each_bit(neighbours, [&](int j) { sum += inverse(i, j) * arena_.product[j]; });
      arena_.response[i] = sum;
      return (neighbours(i / 32) >> i % 32 & 1U) != 0 ? sum * arena_.product[i] : 0.0;
    });
    team_.sync();
    return 1 - explained;
  }

  /// Makes the newcomer a member.
  TRIMPACK_DEVICE_INLINE void include(double schur, double multiplier) {
    border(size_, schur);
    if (team_.rank() == 0) {
      arena_.multiplier[size_] = multiplier;
      toggle(size_);
    }
    ++size_;
    team_.sync();
  }

  /// The last member takes its place, and the newcomer stays the newcomer.
  TRIMPACK_DEVICE_INLINE void exclude(int gone) {
    eliminate(gone);
    const int last = --size_;
    team_.each(gone == last ? 0 : last,
               [&](int i) { arena_.inverse[packed(gone, i)] = inverse(last, i == gone ? last : i); });
    team_.each(dims_, [&](int k) {
      normal(gone, k) = normal(last, k);
      normal(last, k) = normal(last + 1, k);
    });
    if (team_.rank() == 0) {
      toggle(gone);
      if (gone != last) toggle(last);
      arena_.multiplier[gone] = arena_.multiplier[last];
      arena_.response[gone] = arena_.response[last];
      arena_.value[gone] = arena_.value[last];
      arena_.member[gone] = arena_.member[last];
      if (gone != last) toggle(gone);
      arena_.value[last] = arena_.value[last + 1];
      arena_.member[last] = arena_.member[last + 1];
    }
    team_.sync();
  }

  /// Gives the balance term's row on an axis the step's damping.
  TRIMPACK_DEVICE_INLINE void set_damping(int k) const {
    if (inverse(k, k) != 0) eliminate(k);
    if (arena_.step->damping[k] == 0) return;
    team_.each(size_, [&](int i) {
      arena_.product[i] = i < dims_ ? 0 : weight_of(arena_.member[i]) * normal(i, k);
    });
    team_.sync();
    const double explained = team_.sum(size_, [&](int i) {
      arena_.response[i] = times_inverse(i, arena_.product);
      return arena_.response[i] * arena_.product[i];
    });
    team_.sync();
    border(k, 1 / arena_.step->damping[k] - explained);
    team_.sync();
  }

  /// Works out the step of equation (5): p = H⁻¹(τg + Jᵀu).
  TRIMPACK_DEVICE_INLINE void find_step() const {
    team_.each(program_.unknowns(), [&](int n) {
      const int body = n / dims_;
      const int k = n % dims_;
      double sum = arena_.pull[n] + program_.weight[body] * arena_.multiplier[k];
      const int node = program_.node_of(body, k);
      for_each_bit([&](int word) { return bits(node, word); },
                   [&](int i) {
                     const bool is_opposed = arena_.member[i].a != body && arena_.member[i].sign < 0;
                     sum += (is_opposed ? -normal(i, k) : normal(i, k)) * arena_.multiplier[i];
                   });
      arena_.p[n] = sum;
      arena_.rough_p[n] = static_cast<float>(sum);
    });
    team_.sync();
  }

  /// Puts each member's slack into `product`, and returns the largest size of any.
  [[nodiscard]] TRIMPACK_DEVICE_INLINE double find_slacks() const {
    for (int k = 0; k < dims_; ++k) {
      const double damping = arena_.step->damping[k];
      const double shift = moment(team_, program_, arena_.p, k);
      if (team_.rank() == 0)
        arena_.product[k] =
            damping == 0 ? 0 : shift + arena_.multiplier[k] * (1 / damping - program_.weight_norm);
    }
    team_.sync();
    const double largest = -team_.least(size_, 0.0, [&](int i) {
      if (i >= dims_) arena_.product[i] = slack_of(i);
      return -std::abs(arena_.product[i]);
    });
    team_.sync();
    return largest;
  }

  /// Entry i of the inverse times a vector.
  [[nodiscard]] TRIMPACK_DEVICE double times_inverse(int i, const double* vector) const {
    double sum = 0;
    for (int j = 0; j < size_; ++j) sum += inverse(i, j) * vector[j];
    return sum;
  }

 private:
  [[nodiscard]] TRIMPACK_DEVICE static int packed(int i, int j) {
    return greater(i, j) * (greater(i, j) + 1) / 2 + lesser(i, j);
  }
  [[nodiscard]] TRIMPACK_DEVICE double& normal(int place, int k) const {
    return arena_.normal[place * dims_ + k];
  }
  [[nodiscard]] TRIMPACK_DEVICE unsigned& bits(int node, int word) const {
    return arena_.at_node[node * arena_.words + word];
  }
  /// Sides and pinned boxes weigh nothing, so the sign is that of a pair.
  [[nodiscard]] TRIMPACK_DEVICE double weight_of(const Member& row) const {
    return program_.weight[row.a] - program_.weight[row.b];
  }

  template <class Word, class Visit>
  TRIMPACK_DEVICE_INLINE void for_each_bit(const Word& word_at, const Visit& visit) const {
    for (int word = 0; 32 * word < size_; ++word) {
      for (unsigned left = word_at(word); left != 0; left &= left - 1)
        visit(32 * word + kernels::lowest_bit(left));
    }
  }

  TRIMPACK_DEVICE void toggle(int place) const {
    const Member& row = arena_.member[place];
    bits(row.a, place / 32) ^= 1U << place % 32;
    if (row.node_b >= 0) bits(row.node_b, place / 32) ^= 1U << place % 32;
  }

  [[nodiscard]] TRIMPACK_DEVICE double product_with(const Member& own, int i) const {
    const Member& other = arena_.member[i];
    const auto sign_at = [&](int body) {
      return (other.a == body ? 1 : 0) + (other.b == body ? other.sign : 0);
    };
    double sum = 0;
    for (int k = 0; k < dims_; ++k) sum += normal(size_, k) * normal(i, k);
    return sum * (sign_at(own.a) + own.sign * sign_at(own.b));
  }

  [[nodiscard]] TRIMPACK_DEVICE double slack_of(int i) const {
    const Member& row = arena_.member[i];
    const double sign = row.sign;
    double sum = arena_.value[i];
    for (int k = 0; k < dims_; ++k)
      sum += normal(i, k) * (arena_.p[row.a * dims_ + k] + sign * arena_.p[row.b * dims_ + k]);
    return sum;
  }

  /// Adds scaled·vectorᵀ to the inverse. One must be a multiple of the other.
  TRIMPACK_DEVICE_INLINE void add_product(const double* vector) const {
    team_.sync();
    team_.each_in_triangle(size_,
                           [&](int n, int i, int j) { arena_.inverse[n] += arena_.scaled[i] * vector[j]; });
    team_.sync();
  }

  /// Gives an empty place of the inverse the row whose responses have been found. There is no barrier after
  /// it.
  TRIMPACK_DEVICE_INLINE void border(int place, double schur) const {
    const double pivot = 1 / schur;
    team_.each(size_, [&](int i) { arena_.scaled[i] = arena_.response[i] * pivot; });
    add_product(arena_.response);
    team_.each(greater(size_, place + 1),
               [&](int i) { arena_.inverse[packed(place, i)] = i == place ? pivot : -arena_.scaled[i]; });
  }

  /// Takes a member out of the inverse, and leaves its place empty.
  TRIMPACK_DEVICE_INLINE void eliminate(int place) const {
    const double pivot = -1 / inverse(place, place);
    team_.sync();
    team_.each(size_, [&](int i) {
      arena_.product[i] = i == place ? 0 : inverse(place, i);
      arena_.scaled[i] = arena_.product[i] * pivot;
      arena_.inverse[packed(place, i)] = 0;
    });
    add_product(arena_.product);
  }

  const BlockTeam& team_;
  const Arena& arena_;
  const kernels::PaperProgram& program_;
  int dims_;
  int& size_;
};

}  // namespace trimpack::gpu
