#include "proof/exact/narrowing.hpp"

#include <tuple>
#include <utility>

#include "proof/exact/order.hpp"

namespace trimpack::proof {

Narrowing::Narrowing(Branch& branch, double cutoff)
    : branch_(branch), cargo_(*branch.cargo), cutoff_(cutoff), most_(cargo_.room) {
  for (int piece = 0; piece < cargo_.count(); ++piece) measure(piece);
}

void Narrowing::measure(int piece) {
  Cargo::Turn least{.size = {infinity, infinity, infinity}, .lift = infinity};
  for (const int number : Members{branch_.turns[piece]}) {
    const Cargo::Turn& turn = cargo_.crates[piece].turns[number];
    for (int k = 0; k < 3; ++k) least.size[k] = std::min(least.size[k], turn.size[k]);
    least.lift = std::min(least.lift, turn.lift);
  }
  for (int k = 0; k < 3; ++k) sizes_[k][piece] = least.size[k];
  lifts_[piece] = least.lift;
}

bool Narrowing::run() {
  while (std::exchange(has_changed_, false)) {
    choice_ = {};
    urgency_ = 0;
    if (!limit_extents() || !narrow_turns()) return false;
    for (int a = 0; a < cargo_.count(); ++a) {
      const Set decided = branch_.apart[0][a] | branch_.apart[1][a] | branch_.apart[2][a];
      for (const int b : Members{all_below(a) & ~decided}) {
        if (!narrow_pair(a, b)) return false;
      }
    }
  }
  return !has_contradiction();
}

double Narrowing::cost_left_for(int axis) const {
  return cutoff_ - cargo_.constant - branch_.cost[(axis + 1) % 3] - branch_.cost[(axis + 2) % 3];
}

bool Narrowing::limit_extents() {
  work_ += cargo_.count();
  const double of_height = cargo_.height.on_area(most_[0] * most_[1]);
  const Vec3 besides{0, 0, of_height};
  for (int k = 0; k < 3; ++k)
    branch_.cost[k] = std::max(branch_.cost[k], cargo_.weight[k] * branch_.length[k] + besides[k]);
  if (branch_.cost[0] > cost_left_for(0)) return false;
  for (int k = 0; k < 3; ++k) {
    if (cargo_.weight[k] > 0)
      most_[k] = std::min(most_[k], (cost_left_for(k) - besides[k]) / cargo_.weight[k]);
    if (branch_.length[k] > most_[k]) return false;
  }
  // A smaller footprint raises the centre of gravity, which leaves less for the extents.
  constexpr double worth_a_pass = 1.02;
  has_changed_ = cargo_.height.on_area(most_[0] * most_[1]) > worth_a_pass * of_height;
  return most_[0] * most_[1] * most_[2] >= cargo_.volume;
}

bool Narrowing::narrow_turns() {
  for (int piece = 0; piece < cargo_.count(); ++piece) {
    const std::vector<Cargo::Turn>& turns = cargo_.crates[piece].turns;
    if (turns.size() == 1) continue;
    ++work_;
    Vec3 others{};
    for (int k = 0; k < 3; ++k) others[k] = longest_row(k, branch_.apart[k][piece]);
    for (const int number : Members{branch_.turns[piece]}) {
      const auto is_too_long = [&](int k) { return others[k] + turns[number].size[k] > most_[k]; };
      if (is_too_long(0) || is_too_long(1) || is_too_long(2)) branch_.turns[piece] &= ~only(number);
    }
    if (branch_.turns[piece] == 0) return false;
    measure(piece);
    for (int k = 0; k < 3; ++k) {
      if (others[k] + sizes_[k][piece] <= branch_.length[k]) continue;
      branch_.length[k] = others[k] + sizes_[k][piece];
      has_changed_ = true;
    }
  }
  return true;
}

bool Narrowing::narrow_pair(int a, int b) {
  ++work_;
  Choice choice{a, b};
  int axes = 0;
  double most_spare = -1;
  double bulk = 1;
  for (int k = 0; k < 3; ++k) {
    bulk *= sizes_[k][a] + sizes_[k][b];
    if ((branch_.abreast[k][a] & only(b)) != 0) continue;
    const double spare = most_[k] - row_through(k, a, b);
    if (spare < 0 || span_a_gap(k, a, b)) {
      relate(branch_.abreast[k], a, b);
      continue;
    }
    ++axes;
    if (spare > most_spare) std::tie(most_spare, choice.axis) = std::pair(spare, k);
  }
  if (axes == 1) {
    set_apart(branch_, choice);
    has_changed_ = true;
  } else if (axes > 1 && bulk / axes > urgency_) {
    urgency_ = bulk / axes;
    choice_ = choice;
  }
  return axes > 0;
}

void Narrowing::set_apart(Branch& branch, const Choice& choice) const {
  const auto [a, b, k] = choice;
  branch.length[k] = std::max(branch.length[k], row_through(k, a, b));
  relate(branch.apart[k], a, b);
}

double Narrowing::longest_row(int axis, Set among) const {
  double longest = 0;
  for (const int piece : Members{among}) {
    const Set rest = among & branch_.apart[axis][piece] & all_below(piece);
    longest = std::max(longest, sizes_[axis][piece] + (rest == 0 ? 0 : longest_row(axis, rest)));
  }
  return longest;
}

double Narrowing::row_through(int axis, int a, int b) const {
  const Graph& apart = branch_.apart[axis];
  return sizes_[axis][a] + sizes_[axis][b] + longest_row(axis, apart[a] & apart[b]);
}

bool Narrowing::span_a_gap(int axis, int a, int b) const {
  const Set shared = branch_.abreast[axis][a] & branch_.abreast[axis][b];
  Set apart_from_those = 0;
  for (const int piece : Members{shared}) apart_from_those |= branch_.apart[axis][piece];
  return (apart_from_those & shared) != 0;
}

bool Narrowing::has_contradiction() const {
  for (int k = 0; k < 3; ++k) {
    for (int a = 0; a < cargo_.count(); ++a) {
      for (const int b : Members{branch_.apart[k][a] & all_below(a)}) {
        if (span_a_gap(k, a, b)) return true;
      }
    }
  }
  return false;
}

bool Narrowing::order() {
  for (int k = 0; k < 3; ++k) {
    const Order order =
        cheapest_order(cargo_, {k, branch_.apart[k], sizes_[k], lifts_}, {branch_.cost[k], cost_left_for(k)});
    work_ += 2 * order.steps;
    if (order.cost == infinity) return false;
    branch_.cost[k] = std::max(branch_.cost[k], order.cost);
    starts_[k] = order.starts;
  }
  return branch_.cost[0] <= cost_left_for(0);
}

Leaf Narrowing::leaf() const {
  const Instance& instance = cargo_.instance;
  const double cost = cargo_.constant + branch_.cost[0] + branch_.cost[1] + branch_.cost[2];
  Layout layout;
  for (int n = 0; n < cargo_.count(); ++n)
    layout.push_back({cargo_.crates[n].kind, cargo_.crates[n].turns[*Members{branch_.turns[n]}].pose});
  for (int k = 0; k < 3; ++k) {
    const std::optional<Figures>& starts = starts_[k];
    if (!starts) return {cost, std::nullopt};
    for (int n = 0; n < cargo_.count(); ++n)
      layout[n].center[k] = instance.room.low[k] + (*starts)[n] + instance.pose_of(layout[n]).size[k] / 2;
  }
  return {cost, std::move(layout)};
}

}  // namespace trimpack::proof
