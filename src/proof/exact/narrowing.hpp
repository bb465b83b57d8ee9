// Draws the conclusions from what a branch has decided, and chooses what to decide next.
#pragma once

#include "proof/exact/branch.hpp"

namespace trimpack::proof {

inline void relate(Graph& graph, int a, int b) {
  graph[a] |= only(b);
  graph[b] |= only(a);
}

class Narrowing {
 public:
  /// A pair that is still open, and the axis on which it has the most room.
  struct Choice {
    int first = -1;
    int second = -1;
    int axis = 0;
  };

  /// It works on the branch itself. Only layouts that cost no more than the cutoff are of interest.
  Narrowing(Branch& branch, double cutoff);

  /// Returns false if the branch has no such layout.
  bool run();
  /// Finds the cheapest order on each axis, which is slower than run() and sees more. Returns false alike.
  bool order();
  /// Records in a copy of the branch that a pair is apart.
  void set_apart(Branch& branch, const Choice& choice) const;

  /// After run(), this is the largest pair that is still open. Its pieces are −1 if there is none.
  [[nodiscard]] const Choice& choice() const { return choice_; }
  /// After order(), this is the cheapest layout of a branch that is wholly decided.
  [[nodiscard]] Leaf leaf() const;
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  /// Takes the least size and lift of a piece over the turns that it may have.
  void measure(int piece);
  [[nodiscard]] double cost_left_for(int axis) const;
  bool limit_extents();
  bool narrow_turns();
  bool narrow_pair(int a, int b);
  /// Returns the length of the longest row among some pieces, all of which are apart from each other.
  [[nodiscard]] double longest_row(int axis, Set among) const;
  [[nodiscard]] double row_through(int axis, int a, int b) const;
  /// Returns whether two pieces are both abreast of two others that are apart. They then have to be abreast
  /// of each other too, since both span the gap between those.
  [[nodiscard]] bool span_a_gap(int axis, int a, int b) const;
  [[nodiscard]] bool has_contradiction() const;

  Branch& branch_;
  const Cargo& cargo_;
  double cutoff_;
  std::array<Figures, 3> sizes_{};
  Figures lifts_{};
  Vec3 most_{};  ///< No layout of interest has larger extents.
  bool has_changed_ = true;
  Choice choice_;
  double urgency_ = 0;  ///< That of the choice.
  std::array<std::optional<Figures>, 3> starts_;
  std::int64_t work_ = 0;
};

}  // namespace trimpack::proof
