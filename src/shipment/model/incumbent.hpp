// The best shipment so far, which is what every stage tries to beat.
#pragma once

#include "shipment/model/packed_hold.hpp"

namespace trimpack::shipment {

struct Incumbent {
  Shipment loads;  ///< They are verified and stowed, and their items have been dealt out.
  Rank rank;
  Rank rank_by_cost;  ///< The rank that it would have without its splits, and if it cost nothing to fly.
  bool may_cost_less = true;
  bool may_split_less = false;
  std::int64_t index = -1;  ///< The index of its trajectory, or −1 while there is no shipment yet.
  double flight_cost = 0;
  double ground_cost = 0;  ///< The cost of its holds, and the penalties for what it leaves behind.
  double lost_value = 0;   ///< The value of the pieces without a penalty that it leaves behind.
  int splits = 0;
  double heaviest = 0;  ///< The mass of its heaviest hold, with the tare.
  bool may_be_more_even =
      false;  ///< Whether even masses are an aim, and its holds could come nearer to them.
};

}  // namespace trimpack::shipment
