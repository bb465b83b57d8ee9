#include "shipment/flight/anneal.hpp"

#include <cmath>

namespace trimpack::flight {
namespace {

using kernels::Random;

/// Draws a swap, mostly for the whole flight.
Swap draw_swap(const AnnealTuning& tuning, const Stowage& stowage, int number, Random& random) {
  const Airframe& airframe = stowage.airframe();
  const Route& route = stowage.route(number);
  const std::vector<int>& positions = airframe.stations_for[stowage.uld(number).type];
  const int leg = random.below(route.size());
  Swap swap{route[leg], positions[random.below(positions.size())], 0, airframe.legs()};
  if (airframe.legs() == 1 || !random.chance(tuning.share_of_shifts)) return swap;
  swap.first_leg = random.below(leg + 1);
  if (swap.first_leg == 0 || random.chance(0.5)) swap.end_leg = leg + 1 + random.below(airframe.legs() - leg);
  // Back to where it is on another leg.
  if (const int other = route[random.below(route.size())]; other != swap.one && random.chance(0.5))
    swap.other = other;
  return swap;
}

/// Keeps each of so many swaps that does not raise a pair of figures, and ends early if both are zero.
template <class Draw, class Measure>
void swap_downhill(Stowage& stowage, int steps, const Draw& draw, const Measure& measure) {
  for (auto now = measure(); steps > 0 && now != std::pair(0.0, 0.0); --steps) {
    const Swap swap = draw();
    if (!stowage.allows(swap)) continue;
    stowage.apply(swap);
    if (const auto next = measure(); next <= now) {
      now = next;
    } else {
      stowage.apply(swap);
    }
  }
}

/// The cost, in which moves and trim count for a little even where they are free.
class Strain {
 public:
  Strain(const AnnealTuning& tuning, const Stowage& stowage) : tuning_(tuning) {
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
    for_a_swap_ = trim_step > 0 ? trim_step : trifle * coarse;
    for_a_move_ = move_step > 0 ? 0 : trim_step > 0 ? trifle * trifle * coarse : coarse;
    for_an_arm_ = trim_step > 0 ? 0 : for_a_swap_ * stowage.trim(0).gross / moment;
  }

  [[nodiscard]] double trifles(const Stowage& stowage) const {
    return for_a_move_ * stowage.moves() + (for_an_arm_ > 0 ? for_an_arm_ * stowage.off_trim() : 0);
  }

  /// Most of a run goes to the range in which moves are decided, and its end to the trim.
  [[nodiscard]] double heat_at(double done) const {
    const double first = 0.4 * coarse;
    const double middle = 0.15 * coarse;
    const double last = 0.004 * for_a_swap_;
    return done < tuning_.share_for_moves
               ? first * std::pow(middle / first, done / tuning_.share_for_moves)
               : middle * std::pow(last / middle,
                                   (done - tuning_.share_for_moves) / (1 - tuning_.share_for_moves));
  }

  double usual_mass = std::numeric_limits<float>::min();
  double coarse;  ///< About how much one swap changes the cost.

 private:
  const AnnealTuning& tuning_;
  double for_a_swap_;  ///< About how much one swap changes the cost of the trim.
  double for_a_move_;
  double for_an_arm_;
};

/// Looks for even sides among the stowages that cost no more than a given one.
class Evener {
 public:
  using Measure = std::pair<double, double>;

  explicit Evener(const Stowage& start)
      : most_cost_((start.cost() + rounding) * (1 + rounding)), most_moves_(start.moves()) {}

  [[nodiscard]] static Measure measure(const Stowage& stowage) {
    return {std::round(stowage.unevenness() / rounding), stowage.off_trim()};
  }
  [[nodiscard]] static bool is_better(const Stowage& stowage, const Measure& other) {
    return measure(stowage) < Measure(other.first, other.second * (1 - rounding));
  }
  [[nodiscard]] bool costs_no_more(const Stowage& stowage) const {
    return stowage.excess() == 0 && stowage.cost() <= most_cost_ && stowage.moves() <= most_moves_;
  }

  /// Tries each ULD on each of its positions, for a few passes.
  void descend(Stowage& stowage) const {
    constexpr int most_passes = 4;
    const Airframe& airframe = stowage.airframe();
    bool gains = true;
    for (int pass = 0; pass < most_passes && std::exchange(gains, false); ++pass) {
      for (int number = 0; number < stowage.size(); ++number) {
        for (const int position : airframe.stations_for[stowage.uld(number).type])
          gains = make_if_better({stowage.route(number)[0], position, 0, airframe.legs()}, stowage) || gains;
      }
    }
  }

 private:
  static constexpr double rounding = 1e-9;

  bool make_if_better(const Swap& swap, Stowage& stowage) const {
    if (!stowage.allows(swap)) return false;
    const Measure before = measure(stowage);
    stowage.apply(swap);
    const bool pays = costs_no_more(stowage) && is_better(stowage, before);
    if (!pays) stowage.apply(swap);
    return pays;
  }

  double most_cost_;
  int most_moves_;
};

}  // namespace

void anneal(const AnnealTuning& tuning, Stowage& stowage, int steps, Random& random, const Stop& stop) {
  if (stowage.size() == 0) return;
  const Strain strain(tuning, stowage);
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
  const int heats = std::max(steps / tuning.steps_at_a_heat, 1);
  const double pace = std::pow(tuning.most_fine, std::min(tuning.rises_in_a_run / heats, 0.1));
  double fine = tuning.least_fine;
  for (int n = 0; n < heats && (least.excess > 0 || !stop()); ++n) {
    const double done = 1.0 * n / heats;
    const double heat = strain.heat_at(done);
    const double for_excess = fine * strain.coarse / strain.usual_mass;
    for (int step = 0; step < tuning.steps_at_a_heat; ++step) {
      const Swap swap = draw_swap(tuning, stowage, random.below(stowage.size()), random);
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
    fine = std::clamp(now.excess > 0 ? fine * pace : fine / pace, tuning.least_fine,
                      8 * tuning.least_fine * std::pow(tuning.most_fine, done * done));
  }
  for (; !since_best.empty(); since_best.pop_back()) stowage.apply(since_best.back());
}

void descend(const AnnealTuning& tuning, Stowage& stowage, int steps, Random& random) {
  swap_downhill(
      stowage, steps, [&] { return draw_swap(tuning, stowage, random.below(stowage.size()), random); },
      [&] { return std::pair(stowage.excess(), stowage.cost()); });
}

void even_out(const AnnealTuning& tuning, Stowage& stowage, Random& random) {
  if (stowage.airframe().side_lever == 0 || stowage.size() == 0) return;
  const Evener evener(stowage);
  evener.descend(stowage);
  for (int n = 0; n < tuning.tries_at_evening_out; ++n) {
    Stowage other = stowage;
    for (int draws = stowage.airframe().positions() * 4; draws > 0; --draws) {
      const Swap swap = draw_swap(tuning, other, random.below(other.size()), random);
      if (!other.allows(swap)) continue;
      other.apply(swap);
      if (!evener.costs_no_more(other)) other.apply(swap);
    }
    evener.descend(other);
    if (Evener::is_better(other, Evener::measure(stowage))) stowage = std::move(other);
  }
}

void make_headroom(const AnnealTuning& tuning, Stowage& stowage, int number, double wanted, int steps,
                   Random& random) {
  const auto measure = [&] {
    return std::pair(stowage.excess(), std::max(wanted - stowage.headroom(number), 0.0));
  };
  const auto draw = [&] {
    return draw_swap(tuning, stowage, random.chance(tuning.own_share) ? number : random.below(stowage.size()),
                     random);
  };
  swap_downhill(stowage, steps, draw, measure);
}

}  // namespace trimpack::flight
