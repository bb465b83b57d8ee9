#include "search/axle_obstacle.hpp"

#include <fmt/format.h>

#include "model/axles.hpp"

namespace trimpack {
namespace {

struct Binding {
  AxleMargin margin;
  int stop = 0;  ///< The stop that the vehicle is on its way to, counted from the last.
};

Binding binding_of(const Hold& hold, const Tally& tally) {
  Binding binding;
  tally.for_each_leg([&](int stop, const Tally::Part& aboard) {
    const AxleMargin margin = tightest_axle(hold, aboard.mass, aboard.moment);
    if (margin.spare <= binding.margin.spare) binding = {margin, stop};
  });
  return binding;
}

std::string when(const Instance& instance, const Tally& tally, int stop) {
  for (int earlier = stop + 1; earlier < std::ssize(tally.by_stop); ++earlier) {
    if (tally.by_stop[earlier].pieces > 0)
      return fmt::format("after stop {}", instance.stop_numbers[earlier]);
  }
  return "at the start";
}

}  // namespace

std::string axle_obstacle(const Instance& instance, const Tally& load, const Kind& kind) {
  constexpr int places = 9;
  const Hold& hold = instance.problem.hold;
  if (hold.axles.empty()) return "";
  const Pose& pose = *std::ranges::min_element(kind.poses, {}, [](const Pose& some) { return some.size[0]; });
  Binding best{{.spare = -infinity}};
  bool binds_anywhere = false;
  Tally fuller;
  for (int n = 0; n < places; ++n) {
    Vec3 low = instance.room.low;
    low[0] += (instance.room.size(0) - pose.size[0]) * n / (places - 1);
    const Box box = Box::at(low, to_vec3(pose.size));
    fuller = load;
    fuller.add(instance, kind, pose, 1, box.low.data(), box.high.data());
    const Binding binding = binding_of(hold, fuller);
    binds_anywhere = binds_anywhere || binding.margin.spare < 0;
    if (binding.margin.spare > best.margin.spare) best = binding;
  }
  return binds_anywhere
             ? fmt::format("{} binds {}", best.margin.name(hold), when(instance, fuller, best.stop))
             : "";
}

}  // namespace trimpack
