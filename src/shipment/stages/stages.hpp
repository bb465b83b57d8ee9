// The stages of the search for a shipment. docs/shipments.md says what each is for.
#pragma once

#include "shipment/stages/filler.hpp"

namespace trimpack::shipment {

/// The best shipment so far. Its loads are verified and stowed, and its items dealt out.
struct Incumbent {
  Shipment loads;
  Rank rank;
  Rank rank_by_cost;  ///< As if it had no splits, and cost nothing to fly.
  bool may_cost_less = true;
  bool may_split_less = false;
  std::int64_t index = -1;  ///< Of its trajectory.
  double flight_cost = 0;
};

class Stage {
 public:
  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  [[nodiscard]] virtual std::string_view name() const = 0;
  /// Its claim on time. Zero while it has nothing to do.
  [[nodiscard]] virtual double prior(const Incumbent& best) const = 0;
  /// Nothing if it has found none that is worth a record.
  virtual std::optional<Shipment> propose(const Incumbent& best, Turn& turn) = 0;
  /// Is shown each shipment that another stage hands on.
  virtual void notice(const Shipment& /*shipment*/) {}
};

/// Whether holds take so few pieces that it matters more which go together than how.
inline bool has_small_loads(const ShipmentModel& model, const Shipment& shipment) {
  constexpr int most_in_a_load = 60;
  return pieces_in_a_load(shipment) <= most_in_a_load && !model.has_large_type();
}
/// Whether a linear program with a row for each kind is solved in less than a round.
inline bool has_few_kinds(const ShipmentModel& model) {
  constexpr std::size_t most_kinds = 1000;
  return model.commodities.size() <= most_kinds && !model.has_large_type();
}

std::unique_ptr<Stage> make_sequence(const ShipmentModel& model);
std::unique_ptr<Stage> make_columns(const ShipmentModel& model);
std::unique_ptr<Stage> make_swaps(const ShipmentModel& model);
std::unique_ptr<Stage> make_regroup(const ShipmentModel& model);
std::unique_ptr<Stage> make_positions(const ShipmentModel& model);

}  // namespace trimpack::shipment
