// The layout that jostling works on. Under gravity each piece has a parent, which is the floor or the piece
// that it takes its height from, so a piece and its descendants make a pile. Every valid load is such a
// forest, and so are layouts with overlap or too little support.
//
// All that changes the layout is for one thread of the team, and can be undone.
#pragma once

#include "kernels/jostle/workspace.hpp"

namespace trimpack::kernels {

class Forest {
 public:
  /// The parent of a piece on the floor, and the end of a list of children.
  static constexpr int none = -1;

  TRIMPACK_HD Forest(const JostleTask& task, const JostleMemory& memory)
      : task(task), tables(memory.tables), space(task, memory.workspace), turns_(memory.turns) {}

  [[nodiscard]] TRIMPACK_HD int* low(int k) const { return space.ints(Workspace::lows + k); }
  [[nodiscard]] TRIMPACK_HD int* high(int k) const { return space.ints(Workspace::highs + k); }
  [[nodiscard]] TRIMPACK_HD int* stops() const { return space.ints(Workspace::stops); }
  [[nodiscard]] TRIMPACK_HD Cuboid& frame() const { return space.common().limits.frame; }

  [[nodiscard]] TRIMPACK_HD int size(int piece, int k) const { return high(k)[piece] - low(k)[piece]; }
  [[nodiscard]] TRIMPACK_HD Cuboid box(int piece) const {
    return {{low(0)[piece], low(1)[piece], low(2)[piece]}, {high(0)[piece], high(1)[piece], high(2)[piece]}};
  }
  /// Holds in the lanes whose piece shares some length with a box along an axis.
  template <class At>
  [[nodiscard]] TRIMPACK_HD auto overlap(const At& at, const Cuboid& box, int k) const {
    return (at(low(k)) < box.high[k]) & (at(high(k)) > box.low[k]);
  }
  /// Returns the base of a piece, without its clearance.
  [[nodiscard]] TRIMPACK_HD Rect base(int piece) const {
    return {{low(0)[piece], low(1)[piece]}, {high(0)[piece] - tables.gap, high(1)[piece] - tables.gap}};
  }
  [[nodiscard]] TRIMPACK_HD int top(int piece) const { return piece == none ? 0 : high(2)[piece]; }
  [[nodiscard]] TRIMPACK_HD const Turn& turn(int number) const { return turns_[number]; }
  [[nodiscard]] TRIMPACK_HD const Turn& turn_of(int piece) const { return turns_[node(piece).turn]; }
  [[nodiscard]] TRIMPACK_HD const Node& node(int piece) const { return space.nodes()[piece]; }
  [[nodiscard]] TRIMPACK_HD int parent(int piece) const { return node(piece).parent; }
  [[nodiscard]] TRIMPACK_HD bool is_loose(int piece) const { return piece != none && piece < task.loose; }
  [[nodiscard]] TRIMPACK_HD bool is_level_on(int upper, int lower) const {
    return low(2)[upper] == high(2)[lower];
  }
  /// Returns on how many axes a piece can slide.
  [[nodiscard]] TRIMPACK_HD int free_axes() const { return tables.gravity() ? 2 : 3; }

  /// Returns the piece after `piece` in a walk through the pile of `root`, in which parents come first.
  [[nodiscard]] TRIMPACK_HD int next_in_pile(int root, int piece) const {
    if (node(piece).first_child != none) return node(piece).first_child;
    while (piece != root && node(piece).next_sibling == none) piece = parent(piece);
    return piece == root ? none : node(piece).next_sibling;
  }
  template <class Visit>
  TRIMPACK_HD void for_pile(int root, const Visit& visit) const {
    for (int piece = root; piece != none; piece = next_in_pile(root, piece)) visit(piece);
  }
  [[nodiscard]] TRIMPACK_HD bool is_in_pile(int root, int piece) const {
    while (piece != none && piece != root) piece = parent(piece);
    return piece == root;
  }
  /// Returns the lowest loose piece of the pile that a loose piece is in.
  [[nodiscard]] TRIMPACK_HD int root_of(int piece) const {
    while (is_loose(parent(piece))) piece = parent(piece);
    return piece;
  }

  /// Puts a piece on its berth, with no parent and no children.
  TRIMPACK_HD void plant(int piece, const Berth& berth) const {
    space.nodes()[piece] = {berth.turn, none, none, none};
    stops()[piece] = turns_[berth.turn].stop;
    set_box(piece, Cuboid::at(berth.low, turns_[berth.turn].shape.pitch));
  }

  /// Returns the pieces that have changed since the last keep() or undo(), as they were before.
  [[nodiscard]] TRIMPACK_HD List<Change> changes() const { return {space.changes(), space.common().changes}; }

  TRIMPACK_HD void shift(int piece, int k, int by) const {
    note(piece);
    low(k)[piece] += by;
    high(k)[piece] += by;
  }
  TRIMPACK_HD void put(int piece, const Berth& berth) const {
    note(piece);
    space.nodes()[piece].turn = berth.turn;
    set_box(piece, Cuboid::at(berth.low, turns_[berth.turn].shape.pitch));
  }
  /// Gives a piece another parent. Its height stays until settle() is called.
  TRIMPACK_HD void attach(int piece, int to) const {
    note(piece);
    relink(piece, to);
  }
  TRIMPACK_HD void hand_over_children(int from, int to) const {
    while (node(from).first_child != none) attach(node(from).first_child, to);
  }
  /// Gives each piece of a pile the height of its parent's top.
  TRIMPACK_HD void settle(int root) const {
    if (!tables.gravity()) return;
    for_pile(root, [&](int piece) {
      if (const int by = top(parent(piece)) - low(2)[piece]; by != 0) shift(piece, 2, by);
    });
  }

  TRIMPACK_HD void keep() const {
    TRIMPACK_SHORT_LOOP
    for (const Change& change : changes()) space.nodes()[change.piece].has_changed = false;
    space.common().changes = 0;
  }
  TRIMPACK_HD void undo() const {
    TRIMPACK_SHORT_LOOP
    for (const Change& change : changes()) {
      set_box(change.piece, change.box);
      space.nodes()[change.piece].turn = change.turn;
      relink(change.piece, change.parent);
    }
    keep();
  }

  const JostleTask& task;
  const Tables& tables;
  const Workspace space;

 private:
  TRIMPACK_HD void set_box(int piece, const Cuboid& box) const {
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      low(k)[piece] = box.low[k];
      high(k)[piece] = box.high[k];
    }
  }

  TRIMPACK_HD void note(int piece) const {
    Node& own = space.nodes()[piece];
    if (own.has_changed) return;
    own.has_changed = true;
    space.changes()[space.common().changes++] = {piece, own.turn, own.parent, box(piece)};
  }

  TRIMPACK_HD void relink(int piece, int to) const {
    Node* const nodes = space.nodes();
    Node& own = nodes[piece];
    if (own.parent == to) return;
    if (own.parent != none) {
      int* link = &nodes[own.parent].first_child;
      while (*link != piece) link = &nodes[*link].next_sibling;
      *link = own.next_sibling;
    }
    own.parent = to;
    own.next_sibling = to == none ? none : nodes[to].first_child;
    if (to != none) nodes[to].first_child = piece;
  }

  const Turn* turns_;
};

}  // namespace trimpack::kernels
