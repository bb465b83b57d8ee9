// One step of the local search: it chooses a move that might mend the fault of a piece, and keeps the move if
// it pays.
#pragma once

#include "kernels/jostle/books.hpp"
#include "kernels/jostle/moves.hpp"

namespace trimpack::kernels {

template <class Team>
class Mender {
 public:
  TRIMPACK_HD Mender(const Team& team, const Forest& forest, Random32& random)
      : team_(team),
        forest_(forest),
        manner_(forest.task.manner),
        books_(team, forest),
        niches_(team, forest),
        random_(random) {}

  /// Tries a move of the culprit, or of a piece that may have a part in its fault.
  TRIMPACK_PHASE void mend(int culprit) const {
    const int piece = mover_for(culprit);
    if (!forest_.is_loose(piece)) return;
    const Kind kind = draw_kind();
    const int partner = partner_for(kind, piece);
    if (partner == Forest::none || !edit(kind, piece, partner)) return;
    const float leniency = manner_.temperature * random_.exponential();
    if (books_.is_too_high(culprit, leniency)) return team_.solo([&] { forest_.undo(); });
    TRIMPACK_SHORT_LOOP
    for (int n = 0; n < pieces_to_fit(kind); ++n) {
      const int moved = n == 0 ? piece : partner;
      const bool carries_its_pile =
          (kind == swap_piles || kind == move_pile) && forest_.node(moved).first_child != Forest::none;
      if (!carries_its_pile) fit(moved, kind == slide ? 1 : forest_.free_axes());
    }
    const List<Change> changes = forest_.changes();
    if (kind == slide && changes[0].box == forest_.box(piece)) return team_.solo([&] { forest_.keep(); });
    if (!books_.decide(culprit, leniency) || changes.size == 1) return;
    TRIMPACK_SHORT_LOOP
    for (const Change& change : changes) niches_.describe(change.piece);
  }

 private:
  enum Kind : std::uint8_t {
    slide,
    nudge,
    nudge_pile,
    turn,
    put_beside,
    move_pile,
    swap,
    swap_with_parent,
    insert,
    swap_piles,
    change_parent,
    kinds
  };

  /// Returns 1 if the piece is to be fitted between its new neighbours, and 2 if its partner is too.
  TRIMPACK_HD static int pieces_to_fit(Kind kind) {
    if (kind == nudge || kind == nudge_pile || kind == change_parent) return 0;
    return kind == swap || kind == swap_with_parent || kind == swap_piles ? 2 : 1;
  }

  [[nodiscard]] TRIMPACK_HD int mover_for(int culprit) const {
    if (random_.uniform() < manner_.to_any) return random_.below(forest_.task.loose);
    const bool is_overloaded = forest_.space.accounts()[culprit].bearing_cost > 0;
    const float to_child = is_overloaded ? manner_.to_child_of_overloaded : manner_.to_child;
    int piece = culprit;
    while (forest_.node(piece).first_child != Forest::none && random_.uniform() < to_child)
      piece = forest_.node(piece).first_child;
    while (forest_.parent(piece) != Forest::none && random_.uniform() < manner_.to_parent)
      piece = forest_.parent(piece);
    return piece;
  }

  [[nodiscard]] TRIMPACK_HD Kind draw_kind() const {
    const JostleManner& of = manner_;
    const float piles = forest_.tables.gravity() ? 1 : 0;
    const std::array<float, kinds> odds{of.slide,
                                        of.nudge,
                                        piles * of.nudge_pile,
                                        of.turn,
                                        of.put_beside,
                                        of.move_pile,
                                        of.swap,
                                        piles * of.swap_with_parent,
                                        piles * of.insert,
                                        piles * of.swap_piles,
                                        piles * of.change_parent};
    float total = 0;
    TRIMPACK_UNROLL
    for (const float share : odds) total += share;
    const float drawn = total * random_.uniform();
    float sum = 0;
    int kind = 0;
    TRIMPACK_UNROLL
    for (const float share : odds) {
      sum += share;
      kind += sum <= drawn && sum < total ? 1 : 0;
    }
    return static_cast<Kind>(kind);
  }

  /// Returns the other piece of a move. That is the piece itself if the move needs none.
  [[nodiscard]] TRIMPACK_HD int partner_for(Kind kind, int piece) const {
    if (kind == swap) return niches_.template partner_for<Trade::swap>(piece, random_);
    if (kind == swap_piles) return niches_.template partner_for<Trade::swap_piles>(piece, random_);
    if (kind == insert) return niches_.template partner_for<Trade::insert>(piece, random_);
    if (kind == swap_with_parent)
      return forest_.is_loose(forest_.parent(piece)) ? forest_.parent(piece) : Forest::none;
    if (kind != change_parent && kind != put_beside && kind != move_pile) return piece;
    const int other = kind == change_parent ? nearly_under(piece) : random_.below(forest_.task.pieces);
    return other == piece || !forest_.turn_of(other).is_cargo ? Forest::none : other;
  }

  /// Returns a random piece whose top is under this one and nearly level with its base, or else this one.
  [[nodiscard]] TRIMPACK_HD int nearly_under(int piece) const {
    const Cuboid box = forest_.box(piece);
    const int reach = convert<int>(forest_.task.unit / 3);
    const auto qualifies = [&](const auto& at) {
      const auto step = at(forest_.high(2)) - box.low[2];
      return forest_.overlap(at, box, 0) & forest_.overlap(at, box, 1) & (step < reach) & (step > -reach) &
             (at(forest_.low(2)) < box.low[2]) & (at.index() != forest_.parent(piece));
    };
    int* const found = forest_.space.ints(Workspace::near);
    const int count = team_.select(forest_.task.pieces, qualifies, found);
    return count == 0 ? piece : found[random_.below(count)];
  }

  /// Returns whether the move was possible.
  [[nodiscard]] TRIMPACK_PHASE bool edit(Kind kind, int piece, int partner) const {
    const std::uint32_t seed = random_.bits();
    const auto apply = [&] {
      Moves moves(forest_, seed);
      if (kind == turn) return moves.turn(piece);
      if (kind == swap_piles) return moves.swap_piles(piece, partner);
      if (kind == swap || kind == swap_with_parent) moves.swap(piece, partner);
      if (kind == nudge || kind == nudge_pile) moves.nudge(piece, kind == nudge_pile);
      if (kind == put_beside) moves.put_beside(piece, partner);
      if (kind == move_pile) moves.move_pile(piece, partner);
      if (kind == insert) moves.insert(piece, partner);
      if (kind == change_parent) moves.change_parent(piece, partner);
      return true;
    };
    return team_.solo([&] { return apply() ? 1 : 0; }) != 0;
  }

  /// Fits a piece between its neighbours on so many axes, from a random one on.
  TRIMPACK_PHASE void fit(int piece, int axes) const {
    int k = random_.below(forest_.free_axes());
    TRIMPACK_SHORT_LOOP
    for (int n = 0; n < axes; ++n) {
      const Stretch gap = niches_.gap_around(piece, k);
      const std::uint32_t seed = random_.bits();
      team_.solo([&] { Moves(forest_, seed).fit(piece, k, gap); });
      k = k + 1 == forest_.free_axes() ? 0 : k + 1;
    }
  }

  const Team& team_;
  const Forest& forest_;
  const JostleManner& manner_;
  Books<Team> books_;
  Niches<Team> niches_;
  Random32& random_;
};

}  // namespace trimpack::kernels
