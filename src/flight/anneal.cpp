#include "flight/anneal.hpp"

#include <cmath>

namespace trimpack::flight {
namespace {

using kernels::Random;

/// Mostly for the whole flight, since a ULD that shifts at a stop costs a move.
Swap draw_swap(const Stowage& stowage, int number, Random& random) {
  constexpr double share_of_shifts = 0.2;
  const Airframe& airframe = stowage.airframe();
  const Route& route = stowage.route(number);
  const std::vector<int>& positions = airframe.stations_for[stowage.uld(number).type];
  const int leg = random.below(route.size());
  Swap swap{route[leg], positions[random.below(positions.size())], 0, airframe.legs()};
  if (airframe.legs() == 1 || !random.chance(share_of_shifts)) return swap;
  swap.first_leg = random.below(leg + 1);
  if (swap.first_leg == 0 || random.chance(0.5)) swap.end_leg = leg + 1 + random.below(airframe.legs() - leg);
  // Back to where it is on another leg.
  if (const int other = route[random.below(route.size())]; other != swap.one && random.chance(0.5))
    swap.other = other;
  return swap;
}

/// The cost, in which moves and trim count for a little even where they are free.
class Strain {
 public:
  explicit Strain(const Stowage& stowage) {
    constexpr double trifle = 1e-2;
    const Airframe& airframe = stowage.airframe();
    for (int number = 0; number < stowage.size(); ++number)
      usual_mass += stowage.uld(number).mass / stowage.size();
    const double moment = usual_mass * airframe.lever;
    double trim_step = 0;
    for (int leg = 0; leg < airframe.legs(); ++leg)
      trim_step = std::max(trim_step, stowage.trim(leg).cost * moment);
    const double move_step = airframe.legs() > 1 ? airframe.aircraft->move_cost : 0;
    coarse = std::max(trim_step, move_step) > 0 ? std::max(trim_step, move_step) : 1;
    fine = trim_step > 0 ? trim_step : trifle * coarse;
    for_a_move_ = move_step > 0 ? 0 : trim_step > 0 ? trifle * trifle * coarse : coarse;
    for_an_arm_ = trim_step > 0 ? 0 : fine * stowage.trim(0).gross / moment;
  }

  [[nodiscard]] double trifles(const Stowage& stowage) const {
    return for_a_move_ * stowage.moves() + (for_an_arm_ > 0 ? for_an_arm_ * stowage.off_trim() : 0);
  }

  double usual_mass = std::numeric_limits<float>::min();
  // About what a swap changes it by, in its larger part and in the trim.
  double coarse;
  double fine;

 private:
  double for_a_move_;
  double for_an_arm_;
};

}  // namespace

void anneal(Stowage& stowage, int steps, Random& random, const Stop& stop) {
  constexpr int steps_at_a_heat = 64;
  constexpr double first_heat = 0.4;
  constexpr double last_heat = 0.004;
  // A breach by a whole ULD costs at least this many swaps. It gets dearer for as long as there is any.
  constexpr double least_fine = 2;
  constexpr double most_fine = 1e5;
  if (stowage.size() == 0) return;
  const Strain strain(stowage);
  struct State {
    double excess;
    double cost;
    double trifles;
  };
  const auto measure = [&] { return State{stowage.excess(), stowage.cost(), strain.trifles(stowage)}; };
  const auto beats = [&](const State& one, const State& other) {
    if (one.excess != other.excess) return one.excess < other.excess;
    return std::abs(one.cost - other.cost) > 1e-9 * strain.coarse ? one.cost < other.cost
                                                                  : one.trifles < other.trifles;
  };
  State now = measure();
  State least = now;
  std::vector<Swap> since_best;
  const int heats = std::max(steps / steps_at_a_heat, 1);
  const double cooling = std::pow(last_heat * strain.fine / (first_heat * strain.coarse), 1.0 / heats);
  const double pace = std::pow(most_fine, std::min(8.0 / heats, 0.1));
  double heat = first_heat * strain.coarse;
  double fine = least_fine;
  for (int n = 0; n < heats && (least.excess > 0 || !stop()); ++n) {
    const double for_excess = fine * strain.coarse / strain.usual_mass;
    for (int step = 0; step < steps_at_a_heat; ++step) {
      const Swap swap = draw_swap(stowage, random.below(stowage.size()), random);
      if (!stowage.allows(swap)) continue;
      stowage.apply(swap);
      const State next = measure();
      const double rise =
          for_excess * (next.excess - now.excess) + next.cost - now.cost + next.trifles - now.trifles;
      const bool is_best = beats(next, least);
      if (!is_best && rise > 0 && (rise > 20 * heat || !random.chance(std::exp(-rise / heat)))) {
        stowage.apply(swap);
        continue;
      }
      now = next;
      least = is_best ? next : least;
      is_best ? since_best.clear() : since_best.push_back(swap);
    }
    heat *= cooling;
    fine = std::clamp(now.excess > 0 ? fine * pace : fine / pace, least_fine, most_fine);
  }
  for (; !since_best.empty(); since_best.pop_back()) stowage.apply(since_best.back());
}

void make_headroom(Stowage& stowage, int number, double wanted, int steps, Random& random) {
  constexpr double own_share = 0.3;
  const auto measure = [&] {
    return std::pair(stowage.excess(), std::max(wanted - stowage.headroom(number), 0.0));
  };
  for (auto lack = measure(); steps > 0 && lack != std::pair(0.0, 0.0); --steps) {
    const Swap swap =
        draw_swap(stowage, random.chance(own_share) ? number : random.below(stowage.size()), random);
    if (!stowage.allows(swap)) continue;
    stowage.apply(swap);
    if (const auto next = measure(); next <= lack) {
      lack = next;
    } else {
      stowage.apply(swap);
    }
  }
}

}  // namespace trimpack::flight
