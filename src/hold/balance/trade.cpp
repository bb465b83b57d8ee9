#include "hold/balance/trade.hpp"

#include <map>

#include "hold/balance/piles.hpp"
#include "hold/balance/push.hpp"
#include "hold/balance/slabs.hpp"

namespace trimpack::balance {
namespace {

/// Returns the pose after a quarter turn about the vertical, or −1 if the piece may not make it.
int turned_pose(const Instance& instance, const Piece& piece) {
  Pose turned = instance.pose_of(piece);
  std::swap(turned.size[0], turned.size[1]);
  turned.cg_offset = {-turned.cg_offset[1], turned.cg_offset[0], turned.cg_offset[2]};
  if (turned.axis && *turned.axis < 2) turned.axis = 1 - *turned.axis;
  const std::vector<Pose>& poses = instance.kinds[piece.kind].poses;
  const auto found = std::ranges::find(poses, turned);
  return found == poses.end() ? -1 : static_cast<int>(found - poses.begin());
}

class Trader {
 public:
  Trader(const Instance& instance, Layout layout)
      : instance_(instance), layout_(std::move(layout)), tally_(instance, layout_) {
    const int stop_sign = enters_at_min_x(instance.problem) ? -1 : 1;
    std::map<std::tuple<double, double, bool>, std::vector<int>> by_footprint;
    for (Pile& pile : piles_of(instance, layout_)) {
      StopRange stops{INT32_MAX, INT32_MIN};
      bool may_turn = true;
      for (const int i : pile.pieces) {
        const int stop = stop_sign * instance.kinds[layout_[i].kind].stop;
        stops = stops.joined({stop, stop});
        may_turn = may_turn && turned_pose(instance, layout_[i]) >= 0;
      }
      const auto [width, length] = std::minmax({edge_of(pile, 0), edge_of(pile, 1)});
      by_footprint[{width, length, pile.outline.is_round}].push_back(static_cast<int>(piles_.size()));
      piles_.push_back({std::move(pile), stops, may_turn && stops.low == stops.high});
    }
    for (auto& [footprint, alike] : by_footprint) {
      if (alike.size() < 2) continue;
      for (const int pile : alike) traders_.emplace_back(pile, groups_.size());
      groups_.push_back(std::move(alike));
    }
  }

  /// This is a descent that also takes small steps uphill, since the stops leave few trades open at a time.
  Layout run(kernels::Random& random) && {
    const BalanceTuning& tuning = instance_.tuning.balance;
    const std::size_t tries = std::min(tuning.trades_for_a_pile * traders_.size(),
                                       tuning.most_pieces_traded * piles_.size() / layout_.size());
    Layout best = layout_;
    double now = excess();
    double least = now;
    for (std::size_t n = 0; n < tries && least > 0; ++n) {
      const auto [number, group] = traders_[random.below(traders_.size())];
      Stack& one = piles_[number];
      Stack& other = piles_[groups_[group][random.below(groups_[group].size())]];
      if (&one == &other || !may_trade(one, other)) continue;
      trade(one, other, 1);
      const double next = excess();
      if (next > now * (1 + tuning.uphill_share * random.uniform())) {
        trade(one, other, -1);
        continue;
      }
      now = next;
      if (now < least) std::tie(least, best) = std::pair(now, layout_);
    }
    return best;
  }

 private:
  struct Stack : Pile {
    StopRange stops;
    bool may_turn;
  };

  /// Returns an edge in whole tolerances, so that edges compare equal whatever their rounding.
  [[nodiscard]] double edge_of(const Pile& pile, int axis) const {
    return std::round(pile.outline.size(axis) / instance_.tolerance);
  }
  [[nodiscard]] bool are_crossed(const Pile& one, const Pile& other) const {
    return edge_of(one, 0) != edge_of(other, 0);
  }
  [[nodiscard]] double excess() const {
    return window_excess(instance_, pushed_to_target(instance_, tally_));
  }

  /// Returns whether the stops stay in order in the lane of a host, once a guest has traded places with it.
  [[nodiscard]] bool suits_lane(const Stack& guest, const Stack& host) const {
    return std::ranges::all_of(piles_, [&](const Stack& pile) {
      if (&pile == &host || pile.outline.overlap(host.outline, 1) <= 5 * instance_.tolerance) return true;
      const StopRange& stops = &pile == &guest ? host.stops : pile.stops;
      return pile.outline.middle(0) < host.outline.middle(0) ? stops.high <= guest.stops.low
                                                             : guest.stops.high <= stops.low;
    });
  }

  [[nodiscard]] bool may_trade(const Stack& one, const Stack& other) const {
    return (!are_crossed(one, other) || (one.may_turn && other.may_turn)) &&
           (!instance_.has_stops() || (suits_lane(one, other) && suits_lane(other, one)));
  }

  /// Piles that have to turn do so to the left with a `sense` of 1. The same trade with −1 undoes it.
  void trade(Stack& one, Stack& other, int sense) {
    const Box here = one.outline;
    const int turn = are_crossed(one, other) ? sense : 0;
    carry(one, other.outline, turn);
    carry(other, here, turn);
  }

  void carry(Stack& pile, const Box& to, int turn) {
    const auto middle = [&](const Box& outline, int k) { return outline.middle(k) - instance_.gap / 2; };
    for (const int i : pile.pieces) {
      Piece& piece = layout_[i];
      count(piece, -1);
      double along = piece.center[0] - middle(pile.outline, 0);
      double across = piece.center[1] - middle(pile.outline, 1);
      for (int quarters = (turn + 4) % 4; quarters > 0; --quarters) {
        along = -std::exchange(across, along);
        piece.pose = turned_pose(instance_, piece);
      }
      piece.center[0] = middle(to, 0) + along;
      piece.center[1] = middle(to, 1) + across;
      count(piece, 1);
    }
    pile.outline = to;
  }

  void count(const Piece& piece, int times) {
    const Box box = instance_.box_of(piece);
    tally_.add(instance_, instance_.kinds[piece.kind], instance_.pose_of(piece), times, box.low.data(),
               box.high.data());
  }

  const Instance& instance_;
  Layout layout_;
  Tally tally_;
  std::vector<Stack> piles_;
  std::vector<std::vector<int>> groups_;              ///< The piles of each footprint that several have.
  std::vector<std::pair<int, std::size_t>> traders_;  ///< Each of those piles, with its group.
};

}  // namespace

Layout with_piles_traded(const Instance& instance, Layout layout, kernels::Random& random) {
  const bool may_move = instance.freedoms.move_part[0] && instance.freedoms.move_part[1];
  return may_move && !layout.empty() ? Trader(instance, std::move(layout)).run(random) : layout;
}

}  // namespace trimpack::balance
