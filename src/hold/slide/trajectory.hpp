// The linearization method on a load. Each step slides the pieces along one axis, as far as they can go, and
// the axes take turns until none gains any more.
//
// The rows of a step keep sides, contours, gaps and supports. A step that would make a piece tip, shift its
// load onto another, block another at its stop, or leave no loading order, is solved again with rows against
// just that. One that would overload an axle or a stretch of the hold is halved. Nothing is carried over from
// step to step, so the last layout is where a new trajectory would end as well.
#pragma once

#include <optional>

#include "hold/slide/contacts.hpp"
#include "trimpack/plan.hpp"

namespace trimpack::slide {

class Trajectory {
 public:
  Trajectory(const Instance& instance, Layout layout);
  Trajectory(const Trajectory&) = delete;
  Trajectory& operator=(const Trajectory&) = delete;

  [[nodiscard]] bool has_converged() const { return idle_axes_ == instance_.freedoms.moving_axes(); }
  [[nodiscard]] bool is_over() const;
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] int steps() const { return steps_; }

  [[nodiscard]] Slide next_job();
  void advance(Slide& job);
  /// Goes on from another layout.
  void restart(Layout layout);

 private:
  enum class Trial : std::uint8_t { sound, overloaded, restrained };

  void linearize();
  /// A step keeps the window of the whole load, but may shift the cargo of one stop against that of another.
  [[nodiscard]] bool overloads_an_axle(const std::vector<Box>& moved) const;
  /// Tests a step. If the result is `restrained`, it has added rows that forbid the step.
  Trial try_out(const std::vector<Box>& moved);
  void next_axis(bool has_moved);

  const Instance& instance_;
  Layout layout_;
  std::vector<Box> boxes_;
  std::optional<Contacts> contacts_;
  std::optional<std::vector<Row>> rows_;  ///< The rows of the present step.
  Plan plan_;                             ///< What the verifier's tests are asked about.
  std::vector<const Item*> items_;
  int axis_ = 0;
  int idle_axes_ = 0;
  int steps_ = 0;
  int jobs_ = 0;
};

}  // namespace trimpack::slide
