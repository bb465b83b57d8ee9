#include "proof/cheapest_box.hpp"

#include <numeric>
#include <queue>
#include <utility>

#include "proof/balance.hpp"
#include "proof/hold_bounds.hpp"
#include "proof/reach.hpp"
#include "proof/scales.hpp"

namespace trimpack::proof {
namespace {

class BoxSearch {
 public:
  BoxSearch(const Instance& instance, std::span<const int> counts)
      : instance_(instance), counts_(counts), height_(instance, counts) {
    for (std::size_t kind = 0; kind < counts.size(); ++kind) {
      if (counts[kind] > 0) volume_ += counts[kind] * volume_with_gap(instance, instance.kinds[kind]);
    }
    for (int k = 0; k < 3; ++k) {
      weight_[k] = instance.extent_weight(k);
      reach_.emplace_back(instance, counts, k);
    }
  }

  double run() {
    Range whole{.least = with_gap(instance_, to_vec3(least_extents(instance_, counts_)))};
    for (int k = 0; k < 3; ++k) whole.most[k] = reach_[k].longest();
    add(whole);
    double bound = 0;
    for (int splits = 0; splits < most_splits && !open_.empty(); ++splits) {
      Range range = open_.top();
      open_.pop();
      bound = std::max(bound, range.cost);
      if (overflows(range)) continue;
      if (!split(range)) break;
    }
    return bound - (weight_[0] + weight_[1]) * instance_.gap;
  }

 private:
  // With these, a bound takes a few milliseconds.
  static constexpr int most_splits = 1000;
  static constexpr std::size_t most_steps_of_scales = 300'000;

  /// All boxes between two sizes.
  struct Range {
    double cost = 0;  ///< None of them that holds the pieces costs less.
    Vec3 least{};
    Vec3 most{};
    bool is_scaled = false;  ///< Whether the largest has passed the test of the scales.

    bool operator>(const Range& other) const { return cost > other.cost; }
  };

  void add(Range range) {
    if (Box{{}, range.most}.volume() < volume_ * (1 - 10 * slack)) return;
    const auto point = [](const Vec3& size) { return Point{size[0], size[1], size[2]}; };
    const Point extents = ideal_extents(3, volume_, point(weight_), point(range.least), point(range.most));
    range.cost = std::inner_product(weight_.begin(), weight_.end(), extents.begin(),
                                    height_.on_area(range.most[0] * range.most[1]));
    open_.push(range);
  }

  bool overflows(Range& range) {
    if (std::exchange(range.is_scaled, true) || steps_of_scales_ > most_steps_of_scales) return false;
    const ScaledCargo cargo(instance_, counts_, range.most);
    steps_of_scales_ += cargo.steps();
    return cargo.overflows();
  }

  /// Halves a range where its cost is least certain. Returns false if it is down to one box.
  bool split(const Range& range) {
    const auto spread = [&](int k) { return weight_[k] * (range.most[k] - range.least[k]); };
    const int k = std::ranges::max({0, 1, 2}, {}, spread);
    if (spread(k) <= 1e-9 * range.cost) return false;
    const double middle = std::midpoint(range.least[k], range.most[k]);
    Range lower = range;
    lower.most[k] = reach_[k].at_most(middle);
    lower.is_scaled = false;
    add(lower);
    Range upper = range;
    upper.least[k] = std::min(reach_[k].above(middle), range.most[k]);
    add(upper);
    return true;
  }

  const Instance& instance_;
  std::span<const int> counts_;
  HeightCost height_;
  double volume_ = 0;
  Vec3 weight_{};
  std::vector<Reach> reach_;
  std::priority_queue<Range, std::vector<Range>, std::greater<>> open_;
  std::size_t steps_of_scales_ = 0;
};

}  // namespace

double cheapest_box(const Instance& instance, std::span<const int> counts) {
  return BoxSearch(instance, counts).run();
}

}  // namespace trimpack::proof
