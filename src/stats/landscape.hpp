// How the layouts that a store holds lie around the best, and the families that they form.
#pragma once

#include "stats/optima.hpp"

namespace trimpack::stats {

/// A layout belongs to a family if it is nearer than this to the family's best.
inline constexpr double family_radius = 0.5;

class Landscape {
 public:
  /// The run must outlive this. That of a shipment has no layouts. Throws InputError if the store is damaged.
  explicit Landscape(const Run& run);

  /// Returns the part of `trimpack stats --json`, which is null without layouts.
  [[nodiscard]] Json describe(const Measure& measure) const;
  /// Returns the best plan of each of the best families, leaving out those that could not be loaded.
  [[nodiscard]] std::vector<Plan> alternatives(std::size_t most) const;
  [[nodiscard]] const Problem& problem() const { return problem_; }

 private:
  struct Site {
    const Record* record = nullptr;
    const std::string* json = nullptr;
    bool is_drawn = false;
    double distance = 0;  ///< The distance to the best.
    std::size_t family = 0;
  };

  void gather();
  void measure_distances();
  [[nodiscard]] Json correlation(const Measure& measure) const;

  const Run& run_;
  Problem problem_;
  std::vector<Site> sites_;         ///< The best comes first.
  std::vector<std::size_t> heads_;  ///< The best site of each family.
};

}  // namespace trimpack::stats
