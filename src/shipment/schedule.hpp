// Which stage of one loop goes next.
#pragma once

#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {

/// The name by which Options::without leaves out the compacting and balancing of the loads.
inline constexpr std::string_view finish_stage = "finish";

/// A shipment with the index of its trajectory. Its loads are verified and stowed, and its items dealt out.
struct Proposal {
  Shipment loads;
  std::optional<std::string> obstacle;  ///< The limit for which a flight could not be stowed.
  double flight_cost = 0;
  Rank rank;  ///< The worst, if there is an obstacle.
  std::int64_t index = 0;
  std::int64_t parent = -1;
  std::string_view stage;
  bool cut_short = false;
};

/// Throws InputError if `without` names no stage that can be left out.
void require_known_stages(const ShipmentModel& model, const Options& options);

class Schedule {
 public:
  /// Loops with other numbers begin with other stages.
  Schedule(const ShipmentModel& model, const Options& options, LoadPool& load_pool, std::size_t number);

  /// Plays one round. `backend` is the round's own.
  std::optional<Proposal> next(const Incumbent& best, stages::Round& round, Backends backend);

 private:
  struct Account {
    std::unique_ptr<Stage> stage;
    double debt = 0;     ///< Its time so far, divided by its share.
    double success = 1;  ///< A moving average of whether it has improved the best shipment.
  };

  /// A short search from nothing, with its own random stream and counted work.
  std::optional<Proposal> restart(stages::Round& round, Backends backend) const;

  const ShipmentModel& model_;
  LoadPool& load_pool_;
  bool is_independent_;
  std::vector<Account> accounts_;
};

}  // namespace trimpack::shipment
