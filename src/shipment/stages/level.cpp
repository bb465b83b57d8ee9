// Makes the heaviest hold lighter. Two loads exchange pieces so that their masses come nearer to each other,
// and both are built again. No group comes to be in more holds by that.
#include <map>

#include "shipment/model/groups.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

/// Pieces that change loads as one: a single piece, or all that a load has of a group.
struct Parcel {
  Contents items;
  int count = 1;  ///< How many such parcels the load has left.
  double mass = 0;
  double volume = 0;
};

/// One of the two loads of an exchange.
struct Side {
  PackedHold* load = nullptr;
  Contents items;  ///< The items that it is to have. They are not merged, and counts may be negative.
  std::vector<Parcel> parcels;
  double room = 0;  ///< The volume that it can be expected to take on top of those items.

  /// Gives a parcel to the other side.
  void give(Parcel& parcel, Side& other) {
    --parcel.count;
    room += parcel.volume;
    other.room -= parcel.volume;
    for (const auto& [item, count] : parcel.items) {
      items.push_back({item, -count});
      other.items.push_back({item, count});
    }
  }
};

class Level final : public ShipmentStage {
 public:
  explicit Level(const Filler& filler) : filler_(filler) {}

  [[nodiscard]] std::string_view name() const override { return "level"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    if (!best.may_be_more_even) return 0;
    return best.may_cost_less || best.may_split_less ? tuning_.share : tuning_.share_at_least_cost;
  }

  std::optional<Shipment> propose(const Incumbent& best, Round& round) override {
    if (std::exchange(parent_, best.index) != best.index) loads_ = best.loads;
    do {
      advance(round);
    } while (round.has_time());
    if (mass(*std::ranges::max_element(loads_, {}, [&](const PackedHold& load) { return mass(load); })) >=
        best.heaviest)
      return std::nullopt;
    // A flight may turn out to cost more, and then the stage starts over from the best.
    parent_ = -1;
    return std::move(loads_);
  }

 private:
  [[nodiscard]] double mass(const PackedHold& load) const { return gross_mass_of(model_, load); }

  [[nodiscard]] Parcel parcel_of(Contents items, int count) const {
    const Contents kinds = kinds_of(model_, items);
    return {std::move(items), count, total(model_, kinds, &Commodity::mass),
            total(model_, kinds, &Commodity::volume)};
  }

  [[nodiscard]] Side side_of(PackedHold& load, const PackedHold& other, double fill) const {
    const double volume = total(model_, load.contents, &Commodity::volume);
    Side side{
        &load, load.items, {}, std::max(fill * model_.types[load.type].volume() - volume, 1e-9 * volume)};
    const std::vector<int> shared = groups_in(model_, other.items);
    std::map<int, Contents> parts;
    for (const Need& item : load.items) {
      const int group = model_.group_of_item[item.kind];
      if (group >= 0 && !std::ranges::binary_search(shared, group)) {
        parts[group].push_back(item);
      } else {
        side.parcels.push_back(parcel_of({{item.kind, 1}}, item.count));
      }
    }
    for (auto& [group, items] : parts) side.parcels.push_back(parcel_of(std::move(items), 1));
    std::erase_if(side.parcels, [&](const Parcel& parcel) {
      return !std::ranges::all_of(parcel.items, [&](const Need& item) {
        return model_.types[other.type].takes(model_.kind_of_item[item.kind]);
      });
    });
    return side;
  }

  /// Draws some moves and swaps of parcels, and makes the one that leaves the least gap between the masses.
  /// Returns that gap, which is negative once the heavy side has become the lighter one.
  double narrow(double gap, Side& heavy, Side& light, Random& random) const {
    Parcel nothing;
    std::pair<Parcel*, Parcel*> best{&nothing, &nothing};
    double least = gap;
    const auto draw = [&](Side& side) {
      return side.parcels.empty() || random.chance(tuning_.chance_of_a_move)
                 ? &nothing
                 : &side.parcels[random.below(side.parcels.size())];
    };
    for (int n = 0; n < tuning_.draws; ++n) {
      Parcel* const out = draw(heavy);
      Parcel* const back = draw(light);
      const double left = gap - 2 * (out->mass - back->mass);
      if (out->count == 0 || back->count == 0 || std::abs(left) >= (1 - 1e-9) * std::abs(least) ||
          out->volume - back->volume > light.room || back->volume - out->volume > heavy.room)
        continue;
      best = {out, back};
      least = left;
    }
    heavy.give(*best.first, light);
    light.give(*best.second, heavy);
    return least;
  }

  /// Pairs the loads, the heaviest first, each with a lighter one. Returns both sides of each exchange.
  std::vector<Side> draw_exchanges(int most, Random& random) {
    std::vector<PackedHold*> free;
    double fill = 0;
    for (PackedHold& load : loads_) {
      free.push_back(&load);
      fill =
          std::max(fill, total(model_, load.contents, &Commodity::volume) / model_.types[load.type].volume());
    }
    std::ranges::stable_sort(free, {}, [&](const PackedHold* load) { return mass(*load); });
    std::vector<Side> sides;
    for (; most > 0 && free.size() > 1; --most) {
      PackedHold& heavy = *free.back();
      free.pop_back();
      const auto partner = free.begin() + std::min(random.below(free.size()), random.below(free.size()));
      PackedHold& light = **partner;
      if (legs_of(model_, light) != legs_of(model_, heavy)) continue;
      free.erase(partner);
      const double own_fill = fill + (1 - fill) * std::pow(random.uniform(), 2);
      Side one = side_of(heavy, light, own_fill);
      Side other = side_of(light, heavy, own_fill);
      const double before = mass(heavy) - mass(light);
      double gap = before;
      const auto steps = static_cast<int>(std::pow(pieces_in(heavy.contents), random.uniform()));
      for (int n = 0; n < steps; ++n) gap = narrow(gap, one, other, random);
      if (gap != before) sides.insert(sides.end(), {std::move(one), std::move(other)});
    }
    return sides;
  }

  void advance(Round& round) {
    round.work += model_.tuning.host_work.request + 100 * std::ssize(loads_);
    std::vector<Side> sides = draw_exchanges(round.lanes, round.random);
    std::vector<Request> requests;
    for (Side& side : sides) {
      side.items = merged(std::move(side.items));
      requests.push_back({side.load->type, bids_for(model_, kinds_of(model_, side.items)), side.load});
    }
    std::vector<PackedHold> loads =
        filler_.fill(round, std::move(requests), tuning_.builds * work_to_build(pieces_in_a_load(loads_)));
    const auto is_complete = [&](std::size_t n) {
      return !loads[n].empty() && pieces_in(loads[n].contents) == pieces_in(sides[n].items);
    };
    for (std::size_t first = 0; first < sides.size(); first += 2) {
      if (!is_complete(first) || !is_complete(first + 1)) continue;
      for (const std::size_t n : {first, first + 1}) {
        loads[n].items = std::move(sides[n].items);
        loads[n].route = std::move(sides[n].load->route);
        *sides[n].load = std::move(loads[n]);
      }
    }
  }

  const Filler& filler_;
  const ShipmentModel& model_ = filler_.model;
  const LevelTuning& tuning_ = model_.tuning.level;
  Shipment loads_;
  std::int64_t parent_ = -1;
};

}  // namespace

std::unique_ptr<ShipmentStage> make_level(const Filler& filler) { return std::make_unique<Level>(filler); }

}  // namespace trimpack::shipment
