// Puts cargo together like a jigsaw. Two parts whose faces nearly match become one, and so do five that make
// a pinwheel, until all is one solid block. That suits cartons of modular sizes, and cargo that has been cut
// from a block. A construction fills a frame from a corner, and loses such a fit with its first wrong piece.
//
// A wrong match leaves parts that match nothing. So each step takes some parts apart again and joins what it
// can, and is kept if that leaves no more parts than before.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kernels/jostle/job.hpp"
#include "kernels/random.hpp"

namespace trimpack::patterns {

class Assembly {
 public:
  struct Terms {
    kernels::Int3 longest{};  ///< No part may be longer than this on any axis.
    double tolerance = 0;     ///< Two lengths match if they differ by no more than this share.
    bool gravity = false;     ///< If so, only a part with a level top carries another.
  };

  /// Each piece is given by any of its turns. The turns must outlive this.
  Assembly(std::span<const kernels::Turn> turns, std::span<const kernels::Berth> pieces, const Terms& terms,
           kernels::Random& random);

  [[nodiscard]] int parts() const { return static_cast<int>(now_.loose.size()); }
  /// Returns how many lengths it has compared so far.
  [[nodiscard]] std::int64_t comparisons() const { return comparisons_; }
  void step(kernels::Random& random);
  /// Returns the berth of each piece, once there is only one part.
  [[nodiscard]] std::vector<kernels::Berth> berths() const;

 private:
  /// A part as it lies in a larger one.
  struct Member {
    int part = 0;
    bool is_crossed = false;  ///< Whether it has made a quarter turn about the vertical.
    kernels::Int3 size{};
    kernels::Int3 low{};
  };
  /// A piece, or some smaller parts.
  struct Part {
    kernels::Int3 size{};
    float volume = 0;
    int turn = -1;  ///< Only a piece has a turn.
    bool can_cross = true;
    bool is_level = true;
    std::size_t count = 0;
    std::array<Member, 5> members{};
  };
  /// The pieces come first among the parts.
  struct State {
    std::vector<Part> parts;
    std::vector<int> loose;  ///< The parts that are in no other.
    std::vector<int> unused;
  };
  /// One of the parts that it has been offered, at random.
  struct Choice {
    kernels::Random& random;
    std::optional<Part> part;
    int offers = 0;
  };

  void take_apart(int part, kernels::Random& random);
  void join_all(kernels::Random& random);
  bool match(int length, int other);
  void list_alike(const Member& own, int axis);
  void offer(std::initializer_list<Member> members, Choice& choice) const;
  void offer_pairs(const Member& own, int axis, Choice& choice);
  void offer_pinwheels(int part, int axis, Choice& choice);
  void place(const Member& member, std::vector<kernels::Berth>& berths) const;

  std::span<const kernels::Turn> turns_;
  Terms terms_;
  State now_;
  State before_;
  std::vector<int> fresh_;     ///< The loose parts that have not yet looked for a match.
  std::vector<Member> alike_;  ///< The loose parts that match one part on one axis, and that part itself.
  std::int64_t comparisons_ = 0;
};

}  // namespace trimpack::patterns
