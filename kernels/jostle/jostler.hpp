// Jostling: a guided local search through layouts that break the rules, until one keeps them all. A
// construction puts each piece in a corner, on what is already there, but here a piece may end up anywhere.
// It is written for a team of lanes, and its result does not depend on their number.
#pragma once

#include "kernels/jostle/hover.hpp"
#include "kernels/jostle/mender.hpp"
#include "kernels/jostle/rings.hpp"

namespace trimpack::kernels {

template <class Team>
class Jostler {
 public:
  TRIMPACK_HD Jostler(const Team& team, const JostleTask& task, const JostleMemory& memory,
                      JostleState& state)
      : team_(team),
        task_(task),
        memory_(memory),
        state_(state),
        forest_(task, memory),
        books_(team, forest_),
        niches_(team, forest_),
        mender_(team, forest_, state.random) {}

  /// Works until the job's moves are used up, or for the passes that a slice of them takes.
  TRIMPACK_INLINE void run(int slice) {
    const int pause = state_.moves_made + slice;
    bool is_stale = !state_.has_begun;
    if (is_stale) begin();
    while (true) {
      if (is_stale) survey();
      if (state_.moves_made >= pause || state_.is_done()) break;
      is_stale = pass();
    }
    state_.limits = forest_.space.common().limits;
    write_to(memory_.berths);
  }

 private:
  TRIMPACK_HD void begin() {
    state_.has_begun = true;
    team_.solo([&] { forest_.space.common() = {state_.limits}; });
    team_.each(task_.pieces, [&](int piece) {
      forest_.plant(piece, memory_.berths[piece]);
      forest_.space.accounts()[piece] = {};
    });
    books_.clear_weights();
    const std::uint32_t seed = state_.random.bits();
    team_.solo([&] {
      const int placed = task_.loose - task_.newcomers;
      for (int piece = 0; forest_.tables.gravity() && piece < placed; ++piece)
        forest_.attach(piece, support_of(piece));
      Random32 random(seed);
      for (int piece = placed; piece < task_.loose; ++piece)
        Moves(forest_, random.bits()).move_pile(piece, placed > 0 ? random.below(placed) : piece);
      for (int piece = 0; piece < task_.loose; ++piece) {
        if (!forest_.is_loose(forest_.parent(piece))) forest_.settle(piece);
      }
    });
  }

  /// Returns the piece that another rests on most, or else one whose top is level with its base.
  [[nodiscard]] TRIMPACK_HD int support_of(int piece) const {
    int best = Forest::none;
    float most = -1;
    for (int other = 0; other < task_.pieces; ++other) {
      const bool is_newcomer = other >= task_.loose - task_.newcomers && other < task_.loose;
      if (forest_.high(2)[other] != forest_.low(2)[piece] || is_newcomer || !forest_.turn_of(other).is_cargo)
        continue;
      const float area = forest_.base(piece).meet(forest_.base(other)).area();
      best = area > most ? other : best;
      most = greater(most, area);
    }
    return best;
  }

  /// Renews all accounts and niches.
  TRIMPACK_HD void survey() {
    books_.audit_all();
    for (int piece = 0; piece < task_.loose; ++piece) niches_.describe(piece);
    state_.moves_made += task_.pieces;
  }

  /// Raises the weights of the faults, and tries some moves for each. Returns whether it has changed the
  /// layout or its limits behind the back of the accounts.
  TRIMPACK_INLINE bool pass() {
    const int* const culprits = forest_.space.ints(Workspace::culprits);
    const int count = books_.warm();
    const bool is_balanced = books_.is_balanced();
    const int faults = count + (is_balanced ? 0 : 1);
    if (faults == 0) return take_valid_layout();
    // The balance is the fault of any piece.
    const auto draw_culprit = [&] {
      const int n = state_.random.below(faults);
      return n < count ? culprits[n] : state_.random.below(task_.loose);
    };
    if (task_.leaps.is_time_to_give_way(++state_.passes, task_.manner.patience) && task_.shrinks()) {
      task_.leaps.give_way(state_.random, task_.manner.side_step,
                           [&](float share, bool is_leap) { move_a_side(share, draw_culprit(), is_leap); });
      return true;
    }
    constexpr int niches_in_rotation = 3;
    for (int n = 0; n < count + niches_in_rotation; ++n)
      niches_.describe(n < count ? culprits[n] : state_.random.below(task_.loose));
    // A pass cannot be paused, so it must not grow with the load.
    constexpr int most_faults = 32;
    const int moves = lesser(faults, most_faults) * task_.manner.moves_for_a_fault;
    for (int n = 0; n < moves; ++n) {
      const int culprit = draw_culprit();
      if (!is_balanced || forest_.space.floats(Workspace::costs)[culprit] > 0) mender_.mend(culprit);
    }
    state_.moves_made += moves;
    return false;
  }

  /// Keeps a layout without faults if it is the best, and tightens its limits. Returns what pass() does.
  TRIMPACK_INLINE bool take_valid_layout() {
    const int in_a_ring =
        forest_.tables.needs_order ? piece_in_a_ring(team_, forest_, state_.random) : Forest::none;
    if (in_a_ring != Forest::none) {
      const std::uint32_t seed = state_.random.bits();
      team_.solo([&] { Moves(forest_, seed).nudge(in_a_ring, true); });
      return true;
    }
    const Hover hover(forest_);
    team_.solo([&] { hover.close_in(); });
    if (const float cost = hover.cost(); cost < state_.best_cost) {
      state_.best_cost = cost;
      state_.best_limits = forest_.space.common().limits;
      ++state_.loads_kept;
      write_to(memory_.best);
    }
    if (!task_.shrinks() || !move_a_side(-task_.manner.side_step, state_.random.below(task_.loose)))
      state_.most_moves = state_.moves_made;
    return task_.shrinks();
  }

  TRIMPACK_HD bool move_a_side(float share, int pivot, bool is_leap = false) {
    state_.passes = 0;
    const Random32 random(state_.random.bits());
    return team_.solo([&] { return Hover(forest_).move_a_side(share, pivot, is_leap, random) ? 1 : 0; }) != 0;
  }

  TRIMPACK_HD void write_to(Berth* berths) const {
    team_.each(task_.pieces,
               [&](int piece) { berths[piece] = {forest_.node(piece).turn, forest_.box(piece).low}; });
  }

  const Team& team_;
  const JostleTask& task_;
  const JostleMemory& memory_;
  JostleState& state_;
  Forest forest_;
  Books<Team> books_;
  Niches<Team> niches_;
  Mender<Team> mender_;
};

}  // namespace trimpack::kernels
