// The places of towers as a program of the linearization method, in two dimensions.
#pragma once

#include "backend/jobs.hpp"
#include "hold/discs/floor.hpp"

namespace trimpack::discs {

class PlanProgram {
 public:
  /// The towers are pushed towards the far corner of the floor, whose bodies stay where they are. Each axis
  /// has a pull on its upper side. With none, that side is the hold's.
  PlanProgram(const Floor& floor, std::span<const Tower> towers, const Vec2& pulls);

  /// Returns how many bodies the program has, the pinned ones included.
  [[nodiscard]] int bodies() const { return program_->shape.boxes; }
  /// Returns the job that descends from these centres, at which the towers may overlap.
  [[nodiscard]] Descent descent_from(std::span<const Vec2> centers) const;
  [[nodiscard]] std::vector<Vec2> centers_of(const Descent& descent) const;

 private:
  Vec2 origin_{};
  double unit_ = 0;  ///< The program's lengths are in mean diameters.
  std::vector<double> pinned_centers_;
  std::shared_ptr<const OwnedProgram> program_;
};

}  // namespace trimpack::discs
