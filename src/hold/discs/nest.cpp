#include "hold/discs/nest.hpp"

#include <bit>
#include <set>

#include "hold/discs/mass_limits.hpp"
#include "hold/discs/placer.hpp"
#include "hold/slide/rings.hpp"

namespace trimpack::discs {
namespace {

double area_of(const Instance& instance, const Tower& tower) {
  return disc_share * std::pow(2 * tower.radius + instance.gap, 2);
}

class NestBuilder {
 public:
  NestBuilder(const Stacker& stacker, std::shared_ptr<const Layout> base, const Recipe& recipe)
      : stacker_(stacker),
        instance_(stacker.instance),
        recipe_(recipe),
        payload_(std::min(recipe.payload, instance_.payload) * (1 + 1e-13) - Tally(instance_, *base).mass),
        nest_{std::move(base)} {}

  Nest run(std::vector<Offer> offers, kernels::Random& random) && {
    std::vector<Tower> towers = best_towers(std::move(offers), recipe_.frame[2]);
    Floor floor(instance_, *nest_.base, {recipe_.frame[0], recipe_.frame[1]}, towers);
    Placer placer(floor, towers.size());
    const auto end = towers.begin() + count_of_first(towers);
    std::vector<Tower> later(std::make_move_iterator(end), std::make_move_iterator(towers.end()));
    towers.erase(end, towers.end());
    place(placer, in_order(std::move(towers), random), random);
    place(placer, std::move(later), random);
    const bool has_open_top = instance_.cuts.empty() && instance_.keep_out.empty();
    for (int pass = 0; !has_open_top && pass < instance_.tuning.rows.most_restackings; ++pass)
      place(placer, in_order(restacked_lower(), random), random);
    return std::move(nest_);
  }

 private:
  /// Returns the towers that the payload allows, by falling worth for the floor that they take.
  std::vector<Tower> best_towers(std::vector<Offer> offers, double ceiling) const {
    const auto mass_of = [&](const Offer& offer) { return instance_.kinds[offer.kind].mass; };
    std::erase_if(offers, [&](const Offer& offer) { return !stacker_.takes(offer.kind); });
    std::ranges::stable_sort(offers, {}, [&](const Offer& offer) { return mass_of(offer) / offer.worth; });
    for (double payload = payload_; Offer & offer : offers) {
      if (offer.count * mass_of(offer) > payload)
        offer.count = payload > 0 ? static_cast<int>(payload / mass_of(offer)) : 0;
      payload -= offer.count * mass_of(offer);
    }
    std::vector<Tower> towers = stacker_.stack(offers, ceiling);
    std::ranges::stable_sort(towers, std::greater<>(), [&](const Tower& tower) {
      double worth = 0;
      for (const Storey& storey : tower.storeys) worth += storey.worth;
      // Rounding must not tell apart towers that are worth their volume.
      return static_cast<float>(worth / area_of(instance_, tower));
    });
    return towers;
  }

  [[nodiscard]] std::ptrdiff_t count_of_first(const std::vector<Tower>& towers) const {
    double area =
        recipe_.first_cover * (recipe_.frame[0] + instance_.gap) * (recipe_.frame[1] + instance_.gap);
    return std::ranges::find_if(towers,
                                [&](const Tower& tower) { return (area -= area_of(instance_, tower)) < 0; }) -
           towers.begin();
  }

  /// The last stop goes in first. Equal towers stay together, and in the order of their worth.
  [[nodiscard]] std::vector<Tower> in_order(std::vector<Tower> towers, kernels::Random& random) const {
    const std::uint64_t seed = random.bits();
    std::ranges::stable_sort(towers, {}, [&](const Tower& tower) {
      const double noise = kernels::Random(seed, std::bit_cast<std::uint64_t>(tower.radius)).uniform(-1, 1);
      return std::pair(tower.stop, -tower.radius * (1 + recipe_.noise * noise));
    });
    return towers;
  }

  void place(Placer& placer, std::vector<Tower> towers, kernels::Random& random) {
    for (auto first = towers.begin(); first != towers.end();) {
      const auto end = std::find_if(first, towers.end(), [&](const Tower& tower) {
        return tower.radius != first->radius || tower.stop != first->stop;
      });
      const std::span<Tower> equal(first, end);
      const std::size_t placed = placer.place(equal, random.chance(recipe_.chance_of_rows));
      mix(equal.first(placed), random);
      std::ranges::move(equal.first(placed), std::back_inserter(nest_.towers));
      std::ranges::move(equal.subspan(placed), std::back_inserter(nest_.left_over));
      first = end;
    }
  }

  /// Towers of one size trade places at random, so that the heavy ones do not all stand at one end.
  static void mix(std::span<Tower> towers, kernels::Random& random) {
    for (std::size_t n = 1; n < towers.size(); ++n) {
      Tower& other = towers[random.below(n + 1)];
      if (other.height == towers[n].height) std::swap(other.center, towers[n].center);
    }
  }

  /// Takes apart the tallest towers that are left over, and returns lower ones.
  std::vector<Tower> restacked_lower() {
    double ceiling = 0;
    for (const Tower& tower : nest_.left_over)
      ceiling = std::max(ceiling, tower.height - stacker_.size_of(tower.storeys.back())[2]);
    std::vector<Offer> offers;
    for (Tower& tower : nest_.left_over) {
      if (tower.storeys.size() > 1 && tower.height > ceiling + instance_.tolerance)
        stacker_.cut(tower, 0, offers);
    }
    std::erase_if(nest_.left_over, [](const Tower& tower) { return tower.storeys.empty(); });
    return stacker_.stack(offers, ceiling);
  }

  const Stacker& stacker_;
  const Instance& instance_;
  const Recipe& recipe_;
  double payload_;  ///< What the base leaves of the payload.
  Nest nest_;
};

}  // namespace

Nest build_nest(const Stacker& stacker, std::shared_ptr<const Layout> base, std::vector<Offer> offers,
                const Recipe& recipe, kernels::Random& random) {
  return NestBuilder(stacker, std::move(base), recipe).run(std::move(offers), random);
}

Layout to_layout(const Stacker& stacker, const Nest& nest) {
  const Instance& instance = stacker.instance;
  Layout layout = *nest.base;
  MassLimits limits(instance, layout);
  for (const Tower& tower : nest.towers) {
    for (double bottom = instance.room.low[2]; const Storey& storey : tower.storeys) {
      const double height = stacker.size_of(storey)[2];
      const Piece piece{storey.shape->kind,
                        storey.shape->pose,
                        {Floor::mirrored(instance, tower.center[0]), tower.center[1], bottom + height / 2}};
      if (!limits.admit(piece)) break;
      layout.push_back(piece);
      bottom += height;
    }
  }
  return nest.base->empty() || slide::has_no_ring(instance, instance.boxes_of(layout)) ? layout : *nest.base;
}

double length_of(const Instance& instance, const Nest& nest) {
  double length = 0;
  for (const Tower& tower : nest.towers)
    length = std::max(length, tower.center[0] + tower.radius - instance.room.low[0]);
  return length;
}

Box far_corner(const Instance& instance, const Vec3& size) {
  Vec3 low = instance.room.low;
  if (enters_at_min_x(instance.problem)) low[0] = instance.room.high[0] - size[0];
  return Box::at(low, size);
}

Layout without_towers(const Instance& instance, Layout layout) {
  const auto is_disc = [&](const Piece& piece) {
    return instance.pose_of(piece).is_round() && !instance.is_fixed(piece);
  };
  // Only discs stand on discs, and around the same centre.
  const double step = 100 * instance.tolerance;
  const auto place_of = [&](const Piece& piece) {
    return Vec2{std::round(piece.center[0] / step), std::round(piece.center[1] / step)};
  };
  std::set<Vec2> places;
  for (const Piece& piece : layout) {
    if (is_disc(piece) && instance.box_of(piece).low[2] <= instance.room.low[2] + instance.tolerance)
      places.insert(place_of(piece));
  }
  std::erase_if(layout,
                [&](const Piece& piece) { return is_disc(piece) && places.contains(place_of(piece)); });
  return layout;
}

}  // namespace trimpack::discs
