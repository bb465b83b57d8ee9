// What the loops of one search for a shipment share besides the archive. Any thread may use it.
#pragma once

#include <mutex>

#include "proof/shipment_bounds.hpp"
#include "search/search.hpp"
#include "shipment/model/incumbent.hpp"
#include "shipment/model/unsplit.hpp"
#include "shipment/stages/load_pool.hpp"

namespace trimpack::shipment {

class Findings {
 public:
  explicit Findings(const ShipmentModel& model) : model_(model), bounds_(model) {}

  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  [[nodiscard]] LoadPool& load_pool() { return load_pool_; }

  /// Ranks a shipment, and holds it against the bounds.
  [[nodiscard]] Incumbent judge(Shipment loads, std::int64_t index) const;
  /// Makes a shipment the incumbent, if it is the best.
  void offer(Incumbent judged);
  /// Looks into the archive first, which may have got a better plan from a store or from another machine.
  [[nodiscard]] std::shared_ptr<const Incumbent> incumbent(const Search& search);

  /// Keeps the name of the limit for which a flight could not be stowed.
  void note_obstacle(std::string limit);
  [[nodiscard]] std::optional<std::string> last_obstacle() const;

  /// Returns the model in which groups stay together. The first call makes it.
  [[nodiscard]] const ShipmentModel& unsplit_model();
  /// Keeps the best of the shipments in which they do.
  void note_unsplit(const Record& record);
  /// Returns the cost of that shipment, unless it loads less than one of this rank.
  [[nodiscard]] std::optional<double> unsplit_cost(const Rank& rank) const;

 private:
  [[nodiscard]] std::shared_ptr<const Incumbent> known_incumbent() const;

  const ShipmentModel& model_;
  Bounds bounds_;
  LoadPool load_pool_;
  std::once_flag has_unsplit_model_;
  std::optional<UnsplitModel> unsplit_model_;
  mutable std::mutex guard_;  ///< It guards the members that follow.
  std::shared_ptr<const Incumbent> incumbent_ = std::make_shared<Incumbent>();
  std::optional<std::string> obstacle_;
  Record unsplit_;
};

}  // namespace trimpack::shipment
