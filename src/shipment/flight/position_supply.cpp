#include "shipment/flight/position_supply.hpp"

namespace trimpack::flight {

PositionSupply::PositionSupply(const Airframe& airframe) : own(airframe.stations_for.size()) {
  std::vector<std::vector<int>> conflicts_of(airframe.stations.size());
  for (int position = 0; position < airframe.positions(); ++position) {
    const Station& station = airframe.stations[position];
    if (station.overlaps.empty() && std::ranges::count(station.takes, 1) > 1)
      conflicts_of[position].push_back(conflicts++);
    for (const int other : station.overlaps) {
      if (other < position) continue;
      conflicts_of[position].push_back(conflicts);
      conflicts_of[other].push_back(conflicts++);
    }
  }
  for (int type = 0; type < std::ssize(own); ++type) {
    for (const int position : airframe.stations_for[type]) {
      if (conflicts_of[position].empty()) {
        ++own[type];
      } else {
        uses.push_back({type, conflicts_of[position]});
      }
    }
  }
}

}  // namespace trimpack::flight
