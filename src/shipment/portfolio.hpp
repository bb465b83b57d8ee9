// The stages for a shipment or a flight. Each shipment that one of them hands on is one trajectory.
#pragma once

#include "search/portfolio.hpp"
#include "shipment/findings.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {

/// The name by which Options::without leaves out the compacting and balancing of the loads.
inline constexpr std::string_view finish_stage = "finish";

class ShipmentPortfolio final : public Portfolio<Incumbent, std::optional<Shipment>> {
 public:
  /// `backend` has just the back end of its loop. Throws InputError if `without` names no stage that can be
  /// left out.
  ShipmentPortfolio(const Search& search, const ShipmentModel& model, Findings& findings, Backends backend);

  const Incumbent& catch_up(Round& round) override;
  std::vector<Outcome> settle(std::optional<Shipment> loads, const ShipmentStage& stage, Round& round,
                              const Stop& stop) override;
  [[nodiscard]] double closing_seconds(double limit, double settling_seconds) const override;

  /// Makes the loop end as soon as the best shipment turns out to have small loads.
  void end_at_small_loads() { ends_at_small_loads_ = true; }
  [[nodiscard]] bool is_done() const override;

 private:
  [[nodiscard]] bool is_independent() const { return search_.options().strategy == Strategy::multistart; }
  /// Takes out what is only a part of a bundle, verifies and stows the loads, and deals out their items.
  /// Returns the limit that a flight cannot keep, if any.
  std::optional<std::string> make_loadable(Shipment& loads, Round& round) const;
  /// Fills in the outcome of loadable loads, and offers them as the incumbent.
  void report(Shipment loads, const Round& round, Outcome& outcome);

  const Search& search_;
  const ShipmentModel& model_;
  Findings& findings_;
  Filler filler_;
  const ShipmentStage* opener_ = nullptr;  ///< The stage that makes shipments from nothing.
  const ShipmentStage* swaps_ = nullptr;
  const ShipmentStage* together_ = nullptr;
  Shipment fresh_start_;  ///< `swaps` starts over from this, which another stage has found.
  std::shared_ptr<const Incumbent> rival_;
  std::vector<std::int64_t> claimed_;  ///< The index of the round's trajectory, once it has one.
  bool ends_at_small_loads_ = false;
};

}  // namespace trimpack::shipment
