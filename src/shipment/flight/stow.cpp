#include "shipment/flight/stow.hpp"

#include "shipment/flight/anneal.hpp"
#include "shipment/flight/deck.hpp"
#include "shipment/flight/routes.hpp"
#include "shipment/model/orders.hpp"

namespace trimpack::shipment {
namespace {

using flight::Stowage;

/// Keeps the loads and their stowage in step.
class Stower {
 public:
  Stower(Shipment& shipment, const Filler& filler, Round& round)
      : model_(filler.model), filler_(filler), round_(round), loads_(shipment), stowage_(*model_.airframe) {
    for (PackedHold& load : std::exchange(shipment, {})) {
      if (stowage_.add(uld_of(model_, load), load.route)) loads_.push_back(std::move(load));
    }
  }

  std::optional<std::string> run(const Rank& rival) {
    const int steps = usual_steps(tuning_, stowage_);
    anneal_in(round_, stowage_, steps);
    if (stowage_.excess() > 0) anneal_in(round_, stowage_, 2 * steps);
    if (stowage_.excess() > 0) branch_in(round_, stowage_, tuning_.nodes_for_a_breach);
    if (stowage_.excess() > 0) {
      while (stowage_.excess() > 0 && lighten()) anneal_in(round_, stowage_, round_.stop() ? 0 : steps / 8);
      if (stowage_.excess() > 0) return stowage_.binding_limit();
      while (!round_.stop() && top_up()) anneal_in(round_, stowage_, steps / 8);
      anneal_in(round_, stowage_, steps);
    }
    const Leftovers leftovers(model_, loads_);
    for (int n = 1; n <= tuning_.further_tries && leftovers.rank().better_than(rival) &&
                    !leftovers.rank(0, stowage_.cost()).better_than(rival);
         ++n)
      anneal_in(round_, stowage_, 2 * n * steps);
    flight::even_out(model_.tuning.anneal, stowage_, round_.random);
    take_routes(stowage_, loads_);
    return std::nullopt;
  }

 private:
  PackedHold rebuilt(Request request) {
    const double work = tuning_.builds * work_to_build(pieces_in_a_load(loads_));
    return unless_broken(
        model_, verified(model_, std::move(filler_.fill(round_, {std::move(request)}, work).front())));
  }

  void put_in_place_of(int number, PackedHold load) {
    if (load.empty()) {
      stowage_.remove(number);
      std::swap(loads_[number], loads_.back());
      return loads_.pop_back();
    }
    stowage_.set_mass(number, uld_of(model_, load).mass);
    load.items = std::move(loads_[number].items);
    loads_[number] = std::move(load);
  }

  struct Lightening {
    double yield = 0;  ///< The excess that it mends, for the worth that it loses.
    int number = 0;
    Contents kept;
  };

  /// Its pieces leave by their worth for their mass, and with the last the ULD does.
  void consider_lightening(int number, Lightening& best) const {
    const double excess = stowage_.excess();
    Stowage trial = stowage_;
    Contents kept = loads_[number].contents;
    std::ranges::stable_sort(kept, {}, [&](const Need& need) {
      return model_.commodities[need.kind].mass / model_.commodities[need.kind].worth;
    });
    double mass = stowage_.uld(number).mass;
    double loss = 0;
    while (!kept.empty()) {
      const Commodity& commodity = model_.commodities[kept.back().kind];
      mass -= commodity.mass;
      loss += commodity.worth;
      if (--kept.back().count == 0) kept.pop_back();
      kept.empty() ? trial.remove(number) : trial.set_mass(number, mass);
      // Of equal yields, the larger step saves a rebuild.
      const double yield = (excess - trial.excess()) / loss;
      if (yield > 0 && yield >= best.yield * (1 - 1e-9)) best = {yield, number, kept};
    }
  }

  /// Returns false if no load could do with less.
  bool lighten() {
    Lightening best;
    for (int number = 0; number < stowage_.size(); ++number) consider_lightening(number, best);
    if (best.yield == 0) {
      // ULDs that balance each other can only leave together.
      if (loads_.empty() || Stowage(*model_.airframe).excess() > 0) return false;
      best.number = round_.random.below(loads_.size());
    }
    const PackedHold& load = loads_[best.number];
    Contents kept = merged(std::move(best.kept));
    if (model_.keeps_bundles_together()) kept = without_broken_bundles(model_, std::move(kept));
    put_in_place_of(best.number, rebuilt({load.type, bids_for(model_, kept), &load}));
    return true;
  }

  /// The most cargo for one ULD, with all where they are, that keeps every limit. It need not be that less
  /// does so too.
  static double payload_at(Stowage& trial, int number, double tare, double most) {
    constexpr int probes = 8;
    constexpr int halvings = 12;
    const double own = trial.uld(number).mass;
    const auto is_allowed = [&](double mass) {
      trial.set_mass(number, mass);
      return trial.excess() == 0;
    };
    const double heaviest = std::min(tare + most, own + trial.headroom(number));
    double step = (heaviest - own) / probes;
    int probe = 0;
    while (probe <= probes && !is_allowed(heaviest - probe * step)) ++probe;
    double mass = heaviest - probe * step;
    for (int n = 0; n < halvings && probe > 0; ++n) {
      step /= 2;
      mass += is_allowed(mass + step) ? step : 0;
    }
    trial.set_mass(number, own);
    return probe > probes || heaviest < own ? -infinity : mass - tare;
  }

  /// What is left for a stop, after the pieces of the start, and the dearest for their room first.
  [[nodiscard]] Request request_for(const Leftovers& leftovers, const PackedHold& start, int legs,
                                    double payload) const {
    std::vector<int> kinds;
    for (const Need& need : start.contents) kinds.push_back(need.kind);
    const auto own = std::ssize(kinds);
    std::ranges::copy_if(leftovers.kinds_flying(legs), std::back_inserter(kinds), [&](int kind) {
      // The rest of a bundle that may be spread would find no room.
      return count_in(start.contents, kind) == 0 &&
             (model_.commodities[kind].bundle < 0 || !model_.spreads_bundles());
    });
    std::ranges::stable_sort(kinds.begin() + own, kinds.end(), {}, [&](int kind) {
      return model_.commodities[kind].cost_share / model_.commodities[kind].worth;
    });
    Request request{start.type, {}, start.empty() ? nullptr : &start, payload};
    for (const int kind : kinds)
      request.bids.push_back(
          {kind, leftovers.count(kind) + count_in(start.contents, kind), model_.commodities[kind].worth});
    return request;
  }

  [[nodiscard]] double worth_of(const PackedHold& load) const {
    return total(model_, load.contents, &Commodity::worth);
  }

  bool fill_up(int number, const Leftovers& leftovers) {
    const PackedHold& load = loads_[number];
    const TypeModel& type = model_.types[load.type];
    const int legs = legs_of(model_, load);
    const double payload = payload_at(stowage_, number, type.listed.tare, type.payload);
    const double spare = payload - mass_of(model_, load);
    if (std::ranges::none_of(leftovers.kinds_flying(legs),
                             [&](int kind) { return model_.commodities[kind].mass <= spare; }))
      return false;
    PackedHold fuller = rebuilt(request_for(leftovers, load, legs, payload));
    Stowage trial = stowage_;
    trial.set_mass(number, uld_of(model_, fuller).mass);
    if (worth_of(fuller) <= worth_of(load) || trial.excess() > 0) return false;
    put_in_place_of(number, std::move(fuller));
    return true;
  }

  /// Adds a ULD on the free position that carries most.
  bool add_uld(int type, int legs, const Leftovers& leftovers) {
    const double tare = model_.types[type].listed.tare;
    std::pair<double, flight::Route> best{-infinity, {}};
    for (const int position : model_.airframe->stations_for[type]) {
      if (!stowage_.is_free(position, legs)) continue;
      const flight::Route route(legs, position);
      stowage_.add({type, legs, tare}, route);
      best = std::max(best,
                      {payload_at(stowage_, stowage_.size() - 1, tare, model_.types[type].payload), route});
      stowage_.remove(stowage_.size() - 1);
    }
    if (best.first < 0) return false;
    PackedHold load = rebuilt(request_for(leftovers, {type}, legs, best.first));
    Stowage trial = stowage_;
    if (!pays(model_, load) || !trial.add(uld_of(model_, load), best.second)) return false;
    if (trial.excess() > 0) anneal_in(round_, trial, usual_steps(tuning_, trial) / 8);
    if (trial.excess() > 0) return false;
    stowage_ = std::move(trial);
    loads_.push_back(std::move(load));
    return true;
  }

  /// Returns whether anything more has gone in.
  bool top_up() {
    bool gains = false;
    for (int number = 0; number < stowage_.size(); ++number)
      gains = fill_up(number, Leftovers(model_, loads_)) || gains;
    const Leftovers leftovers(model_, loads_);
    const int types = static_cast<int>(model_.types.size());
    const int legs = model_.airframe->legs();
    for (int n = 0, first = round_.random.below(types * legs);
         n < types * legs && !gains && !leftovers.kinds().empty(); ++n)
      gains = leftovers.has_hold((first + n) % types) &&
              add_uld((first + n) % types, 1 + (first + n) / types % legs, leftovers);
    return gains;
  }

  const ShipmentModel& model_;
  const StowageTuning& tuning_ = model_.tuning.stowage;
  const Filler& filler_;
  Round& round_;
  Shipment& loads_;
  Stowage stowage_;
};

}  // namespace

std::optional<std::string> stow(Shipment& shipment, const Rank& rival, const Filler& filler, Round& round) {
  return filler.model.airframe ? Stower(shipment, filler, round).run(rival) : std::nullopt;
}

}  // namespace trimpack::shipment
