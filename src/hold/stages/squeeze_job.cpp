#include "hold/stages/squeeze_job.hpp"

#include <numeric>

#include "hold/stages/leaps.hpp"
#include "paper/settle.hpp"
#include "search/tuning.hpp"

namespace trimpack::stages {
namespace {

/// Lengths on the grid. Sizes that are off the grid round up, which linearization later takes back.
class SqueezeGrid {
 public:
  explicit SqueezeGrid(const Instance& instance)
      : instance_(instance),
        cell_(instance.is_load() && instance.quantum >= instance.unit / finest ? instance.quantum
                                                                               : instance.unit / finest) {}

  [[nodiscard]] double cell() const { return cell_; }
  [[nodiscard]] float up(double length, int axis) const {
    return static_cast<float>(std::ceil(padded(length, axis) - 1e-6));
  }
  [[nodiscard]] float down(double length, int axis) const {
    return static_cast<float>(std::min(std::floor(padded(length, axis) + 1e-6), 0x1p22));
  }
  [[nodiscard]] kernels::Float3 size(const Pose& pose) const {
    Vec3 size = to_vec3(pose.size);
    if (!instance_.is_load()) size = with_gaps(instance_, size, instance_.tuning.squeeze.share_of_gap);
    return {up(size[0], 0), up(size[1], 1), up(size[2], 2)};
  }

 private:
  static constexpr double finest = 2048;

  [[nodiscard]] double padded(double length, int axis) const {
    return (length + (axis < 2 ? instance_.gap : 0)) / cell_;
  }

  const Instance& instance_;
  double cell_;
};

/// Pushes all boxes against the origin. A box that is wholly past another on an axis stays so.
void snap(const Instance& instance, const SqueezeGrid& grid, const Layout& layout, Squeeze& job) {
  const std::vector<Box> boxes = instance.boxes_of(layout);
  const std::size_t stride = job.task.stride();
  const double tolerance = geometric_tolerance(instance.problem);
  std::vector<int> by_low(layout.size());
  std::iota(by_low.begin(), by_low.end(), 0);
  std::vector<int> by_high = by_low;
  for (int k = 0; k < 3; ++k) {
    float* const low = job.layout.data() + k * stride;
    float* const high = low + 3 * stride;
    std::ranges::sort(by_low, {}, [&](int i) { return boxes[i].low[k]; });
    std::ranges::sort(by_high, {}, [&](int i) { return boxes[i].high[k]; });
    float reached = 0;
    auto passed = by_high.begin();
    for (const int i : by_low) {
      const double clear_up_to = boxes[i].low[k] - (k < 2 ? instance.gap : 0) + tolerance;
      for (; passed != by_high.end() && boxes[*passed].high[k] <= clear_up_to; ++passed)
        reached = std::max(reached, high[*passed]);
      low[i] = reached;
      high[i] = reached + grid.size(instance.pose_of(layout[i]))[k];
    }
  }
}

}  // namespace

Squeeze squeeze_job(const Instance& instance, const Layout& layout, double seconds, bool timed,
                    std::uint32_t seed) {
  const SqueezeGrid grid(instance);
  Squeeze job;
  job.state.random = kernels::Random32(seed);
  kernels::SqueezeTask& task = job.task;
  task.boxes = static_cast<int>(layout.size());
  task.leaps = leaps_for(instance, task.boxes);
  task.skin = static_cast<float>(instance.tuning.squeeze.skin * instance.unit / grid.cell());
  const double seconds_per_line_search = 1e-9 * (300 + 2.0 * task.boxes);
  task.budget = timed ? INT64_MAX : static_cast<std::int64_t>(seconds / seconds_per_line_search);
  if (timed) job.seconds_allowed = seconds;
  const Tally tally(instance, layout);
  for (int k = 0; k < 3; ++k) {
    task.weight[k] = static_cast<float>(marginal_extent_cost(instance, tally, k));
    // An axis that costs nothing is used whole, but a row of all pieces is as long as it need be.
    double row = 0;
    for (const Piece& piece : layout)
      row += std::ranges::max(instance.pose_of(piece).size) + instance.gap + grid.cell();
    task.most[k] = grid.down(instance.is_load() ? std::min(instance.room.size(k), row) : row, k);
  }
  for (const Piece& piece : layout) {
    kernels::Turns& turns = job.turns.emplace_back();
    for (const Pose& pose : instance.kinds[piece.kind].poses) {
      const kernels::Float3 size = grid.size(pose);
      if (std::find(turns.size.begin(), turns.size.end(), size) == turns.size.end())
        turns.size.at(turns.count++) = size;
    }
  }
  job.layout.resize(task.layout_floats());
  snap(instance, grid, layout, job);
  return job;
}

void read_back(const Instance& instance, const Squeeze& job, Layout& layout) {
  const SqueezeGrid grid(instance);
  // In the paper's models, boxes that touch must not round to overlapping: that turns the subgradient.
  const double cell = grid.cell() * (instance.is_load() ? 1 : 1 + 1e-6);
  const std::size_t stride = job.task.stride();
  for (std::size_t i = 0; i < layout.size(); ++i) {
    Piece& piece = layout[i];
    kernels::Float3 size{};
    for (int k = 0; k < 3; ++k) size[k] = job.layout[(3 + k) * stride + i] - job.layout[k * stride + i];
    const std::vector<Pose>& poses = instance.kinds[piece.kind].poses;
    if (grid.size(poses[piece.pose]) != size) {
      piece.pose = static_cast<int>(
          std::ranges::find(poses, size, [&](const Pose& pose) { return grid.size(pose); }) - poses.begin());
    }
    for (int k = 0; k < 3; ++k) {
      const double origin = instance.is_load() ? instance.room.low[k] : hold_min(instance.problem, k);
      // A box of the paper's models stands in the middle of its gaps.
      const double edge = instance.is_load() ? poses.at(piece.pose).size[k] : cell * size[k];
      piece.center[k] = origin + cell * job.layout[k * stride + i] + edge / 2;
    }
  }
}

}  // namespace trimpack::stages
