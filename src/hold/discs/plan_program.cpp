#include "hold/discs/plan_program.hpp"

namespace trimpack::discs {
namespace {

constexpr double qp_tolerance = 1e-8;
/// Towers are this much larger in the program, so that they are truly apart where a QP is only nearly solved.
constexpr double margin = 10 * qp_tolerance;

kernels::StepControl schedule_for(const NestTuning& tuning, int towers) {
  return {.first_stride = tuning.first_stride,
          .last_stride = tuning.last_stride,
          .step_tolerance = tuning.step_tolerance,
          .qp_tolerance = qp_tolerance,
          .qp_slack = 1e-3,
          .max_steps = 100 + 2 * towers,
          // A start that overlaps a pinned body may have no step at all.
          .max_qp_iterations = 100'000};
}

}  // namespace

PlanProgram::PlanProgram(const Floor& floor, std::span<const Tower> towers, const Vec2& pulls) {
  const Instance& instance = floor.instance;
  const double half_gap = instance.gap / 2;
  Tower tallest;
  double deepest = infinity;
  for (const Tower& tower : towers) {
    unit_ += 2 * (tower.radius + half_gap) / static_cast<double>(towers.size());
    tallest.height = std::max(tallest.height, tower.height);
    deepest = std::min(deepest, tower.center[0] - tower.radius);
  }
  OwnedProgram program{
      {.dims = 2, .schedule = schedule_for(instance.tuning.nest, static_cast<int>(towers.size()))}};
  for (int k = 0; k < 2; ++k) {
    Interval range = floor.range_of(tallest, k);
    range.intersect({k == 0 ? deepest - unit_ / 2 : -infinity, instance.room.high[k]});
    origin_[k] = range.low - half_gap;
    program.shape.axes[k] = {.lower_side = kernels::LowerSide::hard,
                             .side_pull = {0, -pulls[k] / std::max(pulls[0], pulls[1])},
                             .has_ceiling = pulls[k] == 0,
                             .ceiling = (range.high + half_gap - origin_[k]) / unit_};
  }
  for (const Tower& tower : towers) {
    program.radius.push_back((tower.radius + half_gap) / unit_ + margin);
    program.half.insert(program.half.end(), 2, program.radius.back());
  }
  for (const Floor::Body& body : floor.bodies()) {
    if (body.box.high[0] <= origin_[0] || !floor.is_in_the_way(body, tallest)) continue;
    ++program.shape.pinned;
    program.radius.push_back(body.box.radius() / unit_);
    for (int k = 0; k < 2; ++k) {
      program.half.push_back(body.box.size(k) / 2 / unit_);
      pinned_centers_.push_back((body.box.middle(k) - origin_[k]) / unit_);
    }
  }
  program.shape.boxes = static_cast<int>(program.radius.size());
  program.weight.resize(program.shape.bodies());
  program_ = std::make_shared<OwnedProgram>(std::move(program));
}

Descent PlanProgram::descent_from(std::span<const Vec2> centers) const {
  std::vector<double> z;
  Vec2 upper_sides{};
  for (const Vec2& center : centers) {
    for (int k = 0; k < 2; ++k) {
      z.push_back((center[k] - origin_[k]) / unit_);
      upper_sides[k] = std::max(upper_sides[k], z.back() + program_->half[z.size() - 1]);
    }
  }
  z.insert(z.end(), pinned_centers_.begin(), pinned_centers_.end());
  z.insert(z.end(), {0, 0, upper_sides[0], upper_sides[1]});
  return {program_, std::move(z)};
}

std::vector<Vec2> PlanProgram::centers_of(const Descent& descent) const {
  std::vector<Vec2> centers(program_->shape.mobile());
  for (std::size_t i = 0; i < centers.size(); ++i) {
    for (int k = 0; k < 2; ++k) centers[i][k] = origin_[k] + unit_ * descent.z[2 * i + k];
  }
  return centers;
}

}  // namespace trimpack::discs
