// Keeps the account of every piece up to date, and decides whether a move pays.
//
// Most moves are refused on the faults of the pieces that have moved. The others get an audit, which follows
// their effects up through the piles for standing, and down again for what pieces carry.
#pragma once

#include "kernels/jostle/faults.hpp"
#include "kernels/jostle/heat.hpp"

namespace trimpack::kernels {

template <class Team>
class Books {
 public:
  TRIMPACK_HD Books(const Team& team, const Forest& forest)
      : team_(team),
        forest_(forest),
        space_(forest.space),
        faults_(forest),
        heat_(forest.task, forest.space) {}

  TRIMPACK_HD void clear_weights() const { heat_.clear(team_); }

  /// Works out every account afresh.
  TRIMPACK_PHASE void audit_all() const {
    const int pieces = forest_.task.pieces;
    team_.solo([&] {
      Common& common = space_.common();
      common.moment = {};
      common.leg_moments = {};
      common.weight = 1e-30F;
      for (int piece = 0; piece < pieces; ++piece) {
        add_moment(forest_.turn_of(piece), forest_.box(piece), 1, common.moment);
        common.weight += forest_.turn_of(piece).weight;
        TRIMPACK_SHORT_LOOP
        for (int leg = 0; leg < forest_.task.legs; ++leg)
          common.leg_moments[leg] += moment_on(leg, forest_.turn_of(piece), forest_.low(0)[piece]);
      }
      forest_.keep();
      common.reviews = pieces;
    });
    // A piece's rank by height is its place in the list of reviews, which spares audit() its sorting.
    int* const rank = space_.ints(Workspace::is_reviewed);
    const int* const low = forest_.low(2);
    team_.each_lane(pieces, [&](const auto& at) {
      auto lower = at.all(0);
      for (int other = 0; other < pieces; ++other)
        lower += (low[other] < at(low)) | ((low[other] == at(low)) & (other < at.index())) ? at.all(1) : 0;
      at.store(rank, lower);
    });
    team_.each(pieces, [&](int piece) {
      space_.reviews()[rank[piece]] = {piece, space_.accounts()[piece]};
      rank[piece] = 1;
    });
    audit(true);
    close(true);
  }

  /// Raises the weights of all faults. Lists the pieces that have any, and returns how many those are.
  TRIMPACK_PHASE int warm() const {
    heat_.cool(team_);
    int* const culprits = space_.ints(Workspace::culprits);
    const float* const costs = space_.floats(Workspace::costs);
    const int count =
        team_.select(forest_.task.pieces, [&](const auto& at) { return at(costs) > 0.0F; }, culprits);
    const auto warmed = [&](int piece, int fault) { return heat_.warmed(piece, fault); };
    for (int n = 0; n < count; ++n) {
      const int piece = culprits[n];
      const List<int> near = faults_.near(team_, piece, forest_.box(piece));
      team_.solo([&] {
        Account& account = space_.accounts()[piece] = account_of(piece, near, warmed);
        if (forest_.tables.limits_contacts()) faults_.add_bearing(piece, near, warmed, account);
        space_.floats(Workspace::costs)[piece] = account.cost();
      });
    }
    team_.solo([&] { static_cast<void>(cost_of_balance(warmed)); });
    return count;
  }

  [[nodiscard]] TRIMPACK_HD bool is_balanced() const {
    return !forest_.task.limits_balance() || cost_of_balance(heat_) == 0;
  }

  /// Returns whether the present move lifts pieces so far past the ceiling that it cannot pay, wherever they
  /// slide to. That is the quickest way to refuse most moves.
  [[nodiscard]] TRIMPACK_PHASE bool is_too_high(int culprit, float leniency) const {
    if (forest_.changes().size < 2 || !forest_.tables.gravity()) return false;
    float cost = 0;
    TRIMPACK_SHORT_LOOP
    for (const Change& change : forest_.changes()) {
      if (forest_.top(change.piece) > forest_.frame().high[2]) cost += faults_.of_place(change.piece, heat_);
    }
    return cost > 0 && cost > leniency + most_gain(culprit) && is_balanced();
  }

  /// Keeps the present move if it adds no more than `leniency` to the cost, and otherwise undoes it.
  TRIMPACK_PHASE bool decide(int culprit, float leniency) const {
    std::array<float, 3> moment = space_.common().moment;
    if (forest_.task.limits_balance()) {
      TRIMPACK_SHORT_LOOP
      for (const Change& change : forest_.changes()) {
        add_moment(forest_.turn(change.turn), change.box, -1, moment);
        add_moment(forest_.turn_of(change.piece), forest_.box(change.piece), 1, moment);
      }
      leniency += cost_of_balance(heat_) - faults_.of_balance(moment, heat_);
      TRIMPACK_SHORT_LOOP
      for (int leg = 0; leg < forest_.task.legs; ++leg)
        leniency -= faults_.of_leg(leg, moment_after_move(leg), heat_);
    }
    if (!may_pay(culprit, leniency)) {
      team_.solo([&] { forest_.undo(); });
      return false;
    }
    TRIMPACK_SHORT_LOOP
    for (const Change& change : forest_.changes()) {
      const List<int> near = faults_.near(team_, change.piece, change.box);
      team_.solo([&] {
        review(change.piece);
        TRIMPACK_SHORT_LOOP
        for (const int other : near) {
          if (forest_.top(other) != change.box.low[2] || affects_supports()) review(other);
        }
      });
    }
    const bool pays = audit(false) <= leniency;
    close(pays);
    team_.solo([&] {
      if (pays) space_.common().moment = moment;
      TRIMPACK_SHORT_LOOP
      for (int leg = 0; pays && leg < forest_.task.legs; ++leg)
        space_.common().leg_moments[leg] = moment_after_move(leg);
      pays ? forest_.keep() : forest_.undo();
    });
    return pays;
  }

 private:
  /// Returns what the present move gains if it mends all faults of the culprit and of the pieces that it
  /// moves.
  [[nodiscard]] TRIMPACK_HD float most_gain(int culprit) const {
    const float* const costs = space_.floats(Workspace::costs);
    float gain = forest_.node(culprit).has_changed ? 0 : costs[culprit];
    TRIMPACK_SHORT_LOOP
    for (const Change& change : forest_.changes()) gain += costs[change.piece];
    return gain;
  }

  TRIMPACK_HD static void add_moment(const Turn& turn, const Cuboid& box, float sign,
                                     std::array<float, 3>& moment) {
    const Int3 center{turn.shape.center[0], turn.shape.center[1], box.size(2) / 2};
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) moment[k] += sign * turn.weight * real(box.low[k] + center[k]);
  }

  /// Returns what a piece with its lower end at x adds to the moment on a later leg.
  [[nodiscard]] TRIMPACK_HD float moment_on(int leg, const Turn& turn, int x) const {
    return turn.stop <= forest_.task.leg_windows[leg].stop ? turn.weight * real(x + turn.shape.center[0]) : 0;
  }

  [[nodiscard]] TRIMPACK_HD float moment_after_move(int leg) const {
    float moment = space_.common().leg_moments[leg];
    TRIMPACK_SHORT_LOOP
    for (const Change& change : forest_.changes())
      moment += moment_on(leg, forest_.turn_of(change.piece), forest_.low(0)[change.piece]) -
                moment_on(leg, forest_.turn(change.turn), change.box.low[0]);
    return moment;
  }

  /// Returns the cost of the balance on all legs, as it was before the present move.
  template <class Weigh>
  [[nodiscard]] TRIMPACK_HD float cost_of_balance(const Weigh& weigh) const {
    const Common& common = space_.common();
    float cost = faults_.of_balance(common.moment, weigh);
    TRIMPACK_SHORT_LOOP
    for (int leg = 0; leg < forest_.task.legs; ++leg)
      cost += faults_.of_leg(leg, common.leg_moments[leg], weigh);
    return cost;
  }

  [[nodiscard]] TRIMPACK_HD bool may_pay(int culprit, float leniency) const {
    float left = leniency + most_gain(culprit);
    const List<Change> changes = forest_.changes();
    TRIMPACK_SHORT_LOOP
    for (const Change& change : changes) left -= faults_.of_place(change.piece, heat_);
    TRIMPACK_SHORT_LOOP
    for (int n = 0; n < changes.size && left >= 0; ++n) {
      const int piece = changes[n].piece;
      left -= faults_.of_neighbours(piece, faults_.near(team_, piece, forest_.box(piece)), heat_).cost();
    }
    return left >= 0;
  }

  template <class Weigh>
  [[nodiscard]] TRIMPACK_HD Account account_of(int piece, List<int> near, const Weigh& weigh) const {
    Account account = faults_.of_neighbours(piece, near, weigh);
    account.own_cost += faults_.of_place(piece, weigh);
    faults_.add_standing(piece, near, weigh, account);
    return account;
  }

  /// Returns whether a piece can be the cause of a fault of those that it rests on.
  [[nodiscard]] TRIMPACK_HD bool affects_supports() const {
    return forest_.tables.limits_contacts() || forest_.tables.has_stops;
  }

  TRIMPACK_HD void review(int piece) const {
    int& is_reviewed = space_.ints(Workspace::is_reviewed)[piece];
    if (is_reviewed != 0) return;
    is_reviewed = 1;
    space_.reviews()[space_.common().reviews++] = {piece, space_.accounts()[piece]};
  }

  /// Brings the lowest of the reviews from `first` on to that place, or the highest if `sign` is −1.
  TRIMPACK_HD void bring_forward(int first, int sign) const {
    Review* const reviews = space_.reviews();
    int best = first;
    TRIMPACK_SHORT_LOOP
    for (int n = first + 1; n < space_.common().reviews; ++n)
      best = sign * forest_.low(2)[reviews[n].piece] < sign * forest_.low(2)[reviews[best].piece] ? n : best;
    const Review chosen = reviews[best];
    reviews[best] = reviews[first];
    reviews[first] = chosen;
  }

  /// Renews the accounts under review, and all that depend on them. Returns how much the cost has risen.
  TRIMPACK_PHASE float audit(bool is_sorted) const {
    Account* const accounts = space_.accounts();
    const Review* const reviews = space_.reviews();
    for (int n = 0; n < space_.common().reviews; ++n) {
      if (!is_sorted) team_.solo([&] { bring_forward(n, 1); });
      const int piece = reviews[n].piece;
      const List<int> near = faults_.near(team_, piece, forest_.box(piece));
      team_.solo([&] {
        const Rect firm = accounts[piece].firm;
        accounts[piece] = account_of(piece, near, heat_);
        const bool has_moved = forest_.node(piece).has_changed;
        const bool carries_anew = !(accounts[piece].firm == firm);
        TRIMPACK_SHORT_LOOP
        for (const int other : near) {
          const bool is_affected = has_moved ? !forest_.is_level_on(piece, other) || affects_supports()
                                             : carries_anew && forest_.is_level_on(other, piece);
          if (is_affected) review(other);
        }
      });
    }
    for (int n = 0; forest_.tables.limits_contacts() && n < space_.common().reviews; ++n) {
      team_.solo([&] { bring_forward(n, -1); });
      const int piece = reviews[n].piece;
      const List<int> near = faults_.near(team_, piece, forest_.box(piece));
      team_.solo([&] {
        faults_.add_bearing(piece, near, heat_, accounts[piece]);
        TRIMPACK_SHORT_LOOP
        for (const int other : near) {
          if (forest_.is_level_on(piece, other)) review(other);
        }
      });
    }
    float rise = 0;
    TRIMPACK_SHORT_LOOP
    for (int n = 0; n < space_.common().reviews; ++n)
      rise += accounts[reviews[n].piece].share() - reviews[n].before.share();
    return rise;
  }

  /// Ends the reviews, with the new accounts or with the old.
  TRIMPACK_HD void close(bool keeps) const {
    team_.each(space_.common().reviews, [&](int n) {
      const auto& [piece, before] = space_.reviews()[n];
      if (!keeps) space_.accounts()[piece] = before;
      space_.floats(Workspace::costs)[piece] = space_.accounts()[piece].cost();
      space_.ints(Workspace::is_reviewed)[piece] = 0;
    });
    team_.solo([&] { space_.common().reviews = 0; });
  }

  const Team& team_;
  const Forest& forest_;
  const Workspace& space_;
  Faults faults_;
  Heat heat_;
};

}  // namespace trimpack::kernels
