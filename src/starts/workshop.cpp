#include "starts/workshop.hpp"

#include "model/bounds.hpp"
#include "starts/rearrange.hpp"

namespace trimpack::starts {

Appraisal appraise(const Builder& builder, const Stowage& load) {
  const Instance& instance = builder.instance();
  const Tally tally = pushed_to_target(instance, load.tally);
  Appraisal appraisal{0, true, Rank(instance, tally), window_excess(instance, tally)};
  double missing = 0;
  for (std::size_t i = 0; i < load.left.size(); ++i) missing += load.left[i] * instance.kinds[i].value;
  appraisal.reached = missing == 0;
  const double share = appraisal.reached ? 1 : tally.value / (tally.value + missing);
  appraisal.score = share * (1 - trim_penalty(instance, tally, partial_load_grace)) - appraisal.excess;
  return appraisal;
}

bool Findings::offer(const Stowage& load, const Appraisal& appraisal) {
  if (!appraisal.rank.better_than(valid.rank)) return false;
  const bool inside = appraisal.excess == 0;
  if (!inside && appraisal.rank.worth - appraisal.excess <= near_miss.rank.worth - near_miss.excess)
    return false;
  Draft& draft = inside ? valid : near_miss;
  draft = {load.bricks,      load.tally, appraisal.rank,
           appraisal.excess, -1,         draft.index >= 0 ? draft.index : draft.parent};
  return inside;
}

void Findings::merge(Findings&& other) {
  if (other.valid.rank.better_than(valid.rank)) valid = std::move(other.valid);
  if (other.near_miss.rank.worth - other.near_miss.excess > near_miss.rank.worth - near_miss.excess) {
    near_miss = std::move(other.near_miss);
  }
}

Vec3 Workshop::tighter_size(const Draft& best, const std::vector<int>& counts, double bite,
                            Random& random) const {
  const Point least = least_extents(instance, counts);
  Point weight{};
  Point most{};
  for (int k = 0; k < 3; ++k) {
    weight[k] = marginal_extent_cost(instance, best.tally, k);
    most[k] = instance.room.size(k);
  }
  const auto cost = [&](const Point& size) {
    return weight[0] * size[0] + weight[1] * size[1] + weight[2] * size[2];
  };
  Point size{best.tally.extent(0), best.tally.extent(1), best.tally.extent(2)};
  const double densest = cost(ideal_extents(3, best.tally.volume, weight, least, most));
  // Most cargo packs to well over half its bounding box, so a sparser load is worth a leap,
  // and the more so while frames are being met.
  const double leap = random.chance(std::min(0.9, 0.2 + 5 * bite))
                          ? densest / std::cbrt(random.uniform(0.55, 0.75))
                          : infinity;
  const double allowed = std::min(leap, cost(size) - bite * (cost(size) - densest));

  // A shape near the present one or the ideal one, scaled until it costs what is allowed.
  const Point ideal =
      ideal_extents(3, std::min(size[0] * size[1] * size[2], 1.5 * best.tally.volume), weight, least, most);
  const double towards_ideal = allowed == leap || random.chance(0.5 + bite) ? random.uniform(0.5, 1) : 0;
  const double wobble = 0.7 * std::pow(random.uniform(), 2) / std::cbrt(best.tally.pieces);
  Point shape{};
  for (int k = 0; k < 3; ++k) {
    shape[k] = (size[k] + towards_ideal * (ideal[k] - size[k])) * std::exp(wobble * random.uniform(-1, 1));
  }
  Interval scale{0, 4};
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (scale.low + scale.high) / 2;
    for (int k = 0; k < 3; ++k)
      size[k] = weight[k] > 0 ? Interval{least[k], most[k]}.clamp(middle * shape[k]) : most[k];
    (cost(size) > allowed ? scale.high : scale.low) = middle;
  }
  // Lengths that no row of pieces reaches are wasted: hand them on to the next axis.
  double saved = 0;
  for (int n = 0, k = random.below(3); n < 3; ++n, k = (k + 1) % 3) {
    if (weight[k] == 0 || instance.quantum == 0) continue;
    const double pad = k < 2 ? instance.gap : 0;
    const double wanted = std::min(size[k] + saved / weight[k], most[k]);
    const double reached = std::max(least[k], catalog.usable(k, wanted + pad) - pad);
    saved += weight[k] * (size[k] - reached);
    size[k] = reached;
  }
  return to_vec3(size);
}

Box Workshop::place_frame(const Draft& best, const Vec3& size, Random& random) const {
  const Tally fixed(instance, instance.has_obstacles ? instance.fixed_layout() : Layout{});
  Vec3 low = instance.room.low;
  for (int k = 0; k < 2; ++k) {
    Interval range{instance.room.low[k], instance.room.high[k] - size[k]};
    const Interval around_fixed{fixed.high[k] - size[k], fixed.low[k]};
    low[k] = balance_aim(instance, best.tally, k).value_or(instance.room.middle(k)) - size[k] / 2;
    if (!is_free_axis(instance, k)) {
      const std::array choices{low[k], best.tally.low[k], best.tally.high[k] - size[k],
                               low[k] + random.uniform(-0.5, 0.5) * random.uniform() * instance.room.size(k)};
      low[k] = choices[random.below(choices.size())];
    }
    low[k] = range.clamp(around_fixed.clamp(low[k]));
  }
  return Box::at(low, size);
}

Goal Workshop::next_goal(const Draft& best, double bite, Random& random) const {
  Goal goal = whole_load(instance);
  if (best.tally.pieces == 0) return goal;
  if (!best.rank.complete()) {
    // A partial load is worth compacting if it leaves much of the hold empty, as when the payload binds.
    constexpr double sparse = 0.6;
    if (best.tally.volume > sparse * instance.room.volume() || random.chance(0.6)) return goal;
    std::ranges::fill(goal.counts, 0);
    for (const Brick& brick : best.bricks) goal.counts[brick.kind] += brick.pieces();
  }
  goal.frame = place_frame(best, tighter_size(best, goal.counts, bite, random), random);
  return goal;
}

bool Workshop::is_outdone(const Goal& goal) const {
  if (!best().rank.complete()) return false;
  double gain = 0;
  for (int k = 0; k < 3; ++k)
    gain += marginal_extent_cost(instance, best().tally, k) * (best().tally.extent(k) - goal.frame.size(k));
  return gain < 0;
}

void Workshop::publish(Findings& findings, const Round& round, std::vector<Start>& starts) {
  constexpr std::size_t most_drafts = 8;
  const auto emit = [&](Draft& draft) {
    const int n = static_cast<int>(starts.size());
    Random random = round.start_stream(n);
    draft.index = round.index(n);
    starts.push_back({to_layout(instance, draft.bricks), draft.parent});
    retrim(instance, starts.back().layout, random);
  };
  if (findings.near_miss.rank.better_than(findings.valid.rank)) emit(findings.near_miss);
  findings.near_miss = {};
  Draft& draft = findings.valid;
  if (draft.index >= 0 || draft.rank.worth < 0) return;
  emit(draft);
  const auto place =
      std::ranges::find_if(drafts_, [&](const Draft& other) { return !other.rank.better_than(draft.rank); });
  if (place != drafts_.end() && !draft.rank.better_than(place->rank)) return;
  drafts_.insert(place, draft);
  if (drafts_.size() > most_drafts) drafts_.pop_back();
}

Generators make_constructors(const Instance& instance) {
  const auto workshop = std::make_shared<Workshop>(instance);
  Generators generators;
  for (const auto make : {make_greedy, make_beam, make_rebuild}) generators.push_back(make(workshop));
  return generators;
}

}  // namespace trimpack::starts
