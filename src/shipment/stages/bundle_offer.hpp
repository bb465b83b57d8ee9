// What one hold is offered where bundles must stay together.
//
// A construction loads the pieces that are worth most, and knows nothing of bundles. So it is offered only
// about as many as its hold takes. If it loads only a part of some, the offer is narrowed, and the load is
// built again.
#pragma once

#include "shipment/stages/filler.hpp"

namespace trimpack::shipment {

class BundleOffer {
 public:
  /// A bid for any piece of a bundle stands for the whole bundle.
  BundleOffer(const ShipmentModel& model, const Request& request, Random& random);

  /// Returns the request for the present offer, to go on from this load.
  [[nodiscard]] Request request(const PackedHold* start) const;
  /// Returns whether a load is the answer. If it is not, the offer has become narrower.
  bool accepts(const PackedHold& load);

 private:
  struct Candidate {
    int bundle = 0;
    double yield = 0;  ///< Its price for each unit of its cost share.
    double appeal = 0;
  };

  [[nodiscard]] const Contents& pieces_of(const Candidate& candidate) const {
    return model_.bundles[candidate.bundle].pieces;
  }
  [[nodiscard]] double volume_of(const Candidate& candidate) const {
    return total(model_, pieces_of(candidate), &Commodity::volume);
  }
  void list_candidates(Random& random);
  void start_over();
  /// Adds candidates in their order, as long as the offer keeps within this volume and the limits of the
  /// hold.
  void offer_more(double room);
  void drop_the_least_complete(const PackedHold& load);

  const ShipmentModel& model_;
  Request request_;
  double fill_;  ///< Where there are too many bundles, they are offered this share of the hold's volume.
  std::vector<Candidate> reserve_;  ///< The most appealing comes first.
  std::vector<Candidate> offered_;
  bool is_last_try_ = false;  ///< A single bundle has the hold to itself.
};

}  // namespace trimpack::shipment
