#include "hold/discs/hopper.hpp"

namespace trimpack::discs {

Hopper::Hopper(const Stacker& stacker, Nest nest, std::size_t most_mobile, bool scatters,
               kernels::Random random)
    : instance_(stacker.instance),
      tuning_(instance_.tuning.nest),
      random_(random),
      rest_(std::move(nest)),
      region_(Box::nothing()),
      has_newcomer_(!rest_.left_over.empty()),
      scatters_(scatters) {
  std::vector<Tower>& towers = rest_.towers;
  std::ranges::sort(towers, {}, &Tower::center);
  for (; !towers.empty() && mobile_.size() < most_mobile; towers.pop_back()) {
    const Tower& tower = mobile_.emplace_back(std::move(towers.back()));
    const auto [x, y] = tower.center;
    region_.include({{x - tower.radius, y - tower.radius, 0}, {x + tower.radius, y + tower.radius, 0}});
  }
  if (has_newcomer_) {
    const auto draw = [&] { return rest_.left_over.begin() + random_.below(rest_.left_over.size()); };
    const auto newcomer = std::ranges::min({draw(), draw()}, {}, [](auto tower) { return tower->radius; });
    std::ranges::transform(mobile_, std::back_inserter(centers_), &Tower::center);
    mobile_.push_back(std::move(*newcomer));
    rest_.left_over.erase(newcomer);
    mobile_.back().center = hole_for(mobile_.size() - 1);
  }
  std::ranges::stable_sort(mobile_, {}, &Tower::radius);
  centers_.clear();
  std::ranges::transform(mobile_, std::back_inserter(centers_), &Tower::center);
  choose_pulls();
  // The floor has room for a side to give way.
  floor_.emplace(instance_, *rest_.base, Vec2{2 * instance_.room.size(0), 2 * instance_.room.size(1)},
                 mobile_);
  for (const Tower& tower : towers) floor_->add(tower);
  program_.emplace(*floor_, mobile_, pulls_);
}

void Hopper::choose_pulls() {
  const bool is_whole = rest_.towers.empty() && rest_.base->empty();
  const Box& room = instance_.room;
  pulls_ = {1, 0};
  if (!is_whole) return;
  if (has_newcomer_) {
    // Hard counts come easier from one side than from the other, but a long hold has no use for more width.
    if (room.size(0) < 2 * room.size(1) && random_.chance(0.5)) pulls_ = {0, 1};
    return;
  }
  // A side that costs nothing stays at the hold's, and one that is near to it mostly does.
  Vec2 pulls{};
  for (const int k : {0, 1}) {
    const bool is_near = room.high[k] - region_.high[k] < mobile_.front().radius;
    pulls[k] = is_near && random_.chance(0.5) ? 0 : instance_.extent_weight(k);
  }
  if (pulls != Vec2{}) pulls_ = pulls;
}

bool Hopper::is_spent() const {
  constexpr int least_patience = 10;
  return (has_newcomer_ && has_fitted_) ||
         hops_ - last_gain_ > least_patience + tuning_.patience * static_cast<double>(mobile_.size());
}

Vec2 Hopper::random_place(std::size_t tower) {
  const auto along = [&](int k) {
    const double play = std::max(region_.size(k) / 2 - mobile_[tower].radius, 0.0);
    return region_.middle(k) + play * random_.uniform(-1, 1);
  };
  return {along(0), along(1)};
}

Vec2 Hopper::hole_for(std::size_t tower) {
  Vec2 best{};
  double widest = -infinity;
  for (int n = 0; n < tuning_.tries_for_a_hole; ++n) {
    const Vec2 place = random_place(tower);
    double room = infinity;
    for (std::size_t i = 0; i < centers_.size() && room > widest; ++i) {
      const double x = place[0] - centers_[i][0];
      const double y = place[1] - centers_[i][1];
      room = std::min(room, std::sqrt(x * x + y * y) - mobile_[i].radius);
    }
    if (room > widest) std::tie(widest, best) = std::pair(room, place);
  }
  return best;
}

void Hopper::swap_two(std::vector<Vec2>& centers) {
  const auto count = static_cast<int>(mobile_.size());
  const int one = random_.below(count);
  const int direction = random_.chance(0.5) ? 1 : -1;
  int other = one;
  int sizes = 1 + random_.below(tuning_.neighbours_in_size);
  for (int next = one + direction; next >= 0 && next < count && sizes > 0; next += direction) {
    if (mobile_[next].radius == mobile_[one].radius || mobile_[next].stop != mobile_[one].stop) continue;
    const bool is_new_size = mobile_[next].radius != mobile_[other].radius;
    sizes -= is_new_size ? 1 : 0;
    if (is_new_size) other = next;
  }
  // Of several equal towers, each is as likely to be the one.
  const auto equal = std::ranges::equal_range(mobile_, mobile_[other].radius, {}, &Tower::radius);
  const auto drawn = static_cast<int>(equal.begin() - mobile_.begin()) + random_.below(equal.size());
  std::swap(centers[one], centers[mobile_[drawn].stop == mobile_[one].stop ? drawn : other]);
}

void Hopper::shake(std::vector<Vec2>& centers) {
  const double share = random_.uniform(tuning_.least_shake, tuning_.most_shake);
  for (std::size_t i = 0; i < centers.size(); ++i) {
    for (double& coordinate : centers[i]) coordinate += share * mobile_[i].radius * random_.uniform(-1, 1);
  }
}

Descent Hopper::next_job() {
  std::vector<Vec2> centers = centers_;
  if (cost_ == infinity && scatters_) {
    for (std::size_t i = 0; i < centers.size(); ++i) centers[i] = random_place(i);
  } else if (mobile_.front().radius < mobile_.back().radius && random_.chance(tuning_.swaps)) {
    swap_two(centers);
  } else if (random_.chance(tuning_.jumps)) {
    const std::size_t tower = random_.below(centers.size());
    centers[tower] = hole_for(tower);
  } else {
    shake(centers);
  }
  // Towers in an exact row across the hold could not give way to either side.
  for (std::size_t i = 0; i < centers.size(); ++i) {
    for (double& coordinate : centers[i]) coordinate += 0.01 * mobile_[i].radius * random_.uniform(-1, 1);
  }
  return program_->descent_from(centers);
}

Vec2 Hopper::reach_of(std::span<const Vec2> centers) const {
  Vec2 reach{-infinity, -infinity};
  for (std::size_t i = 0; i < centers.size(); ++i) {
    for (const int k : {0, 1}) reach[k] = std::max(reach[k], centers[i][k] + mobile_[i].radius);
  }
  return reach;
}

bool Hopper::keeps_the_rules(std::span<const Vec2> centers) {
  const std::size_t before = floor_->bodies().size();
  std::size_t placed = 0;
  for (; placed < centers.size() && floor_->is_free(mobile_[placed], centers[placed]); ++placed) {
    mobile_[placed].center = centers[placed];
    floor_->add(mobile_[placed]);
  }
  floor_->truncate(before);
  return placed == centers.size();
}

std::optional<Nest> Hopper::advance(const Descent& job) {
  ++hops_;
  if (job.course.status == kernels::Status::failed) return std::nullopt;
  std::vector<Vec2> centers = program_->centers_of(job);
  const Vec2 reach = reach_of(centers);
  const double cost = (pulls_[0] * reach[0] + pulls_[1] * reach[1]) / (pulls_[0] + pulls_[1]);
  const double diameter = 2 * mobile_[mobile_.size() / 2].radius;
  if (!(cost < cost_) || !keeps_the_rules(centers)) return std::nullopt;
  centers_ = std::move(centers);
  cost_ = cost;
  // Less than this is what a descent leaves undone.
  if (cost > least_cost_ - 1e-5 * diameter) return std::nullopt;
  least_cost_ = cost;
  last_gain_ = hops_;
  if (reach[0] > instance_.room.high[0] || reach[1] > instance_.room.high[1]) return std::nullopt;
  has_fitted_ = true;
  Nest nest = rest_;
  nest.towers.insert(nest.towers.end(), mobile_.begin(), mobile_.end());
  return nest;
}

}  // namespace trimpack::discs
