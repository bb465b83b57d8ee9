// A shipment's problem as it would be if no group could be split. It tells what that would cost.
#pragma once

#include "shipment/model/shipment_model.hpp"

namespace trimpack::shipment {

class UnsplitModel {
 public:
  /// A group that no hold could take counts as none. The original's tuning must outlive this.
  explicit UnsplitModel(const ShipmentModel& original);
  UnsplitModel(const UnsplitModel&) = delete;
  UnsplitModel& operator=(const UnsplitModel&) = delete;

  /// Its items and types are the original's, in the same order.
  [[nodiscard]] const ShipmentModel& model() const { return *model_; }

 private:
  Problem problem_;
  std::optional<ShipmentModel> model_;
};

}  // namespace trimpack::shipment
