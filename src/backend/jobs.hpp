// The kinds of work that a back end runs in batches.
#pragma once

#include <memory>
#include <vector>

#include "backend/construction.hpp"
#include "kernels/jostle/job.hpp"
#include "kernels/slide/job.hpp"
#include "kernels/squeeze/job.hpp"
#include "kernels/step.hpp"

namespace trimpack {

/// Owns the arrays that a kernels::Program points to.
struct OwnedProgram {
  kernels::PaperProgram shape;
  std::vector<double> half;
  std::vector<double> weight;
  std::vector<double> radius;  ///< This is empty if no box is round.

  [[nodiscard]] kernels::PaperProgram view() const {
    kernels::PaperProgram program = shape;
    program.half = half.data();
    program.weight = weight.data();
    program.radius = radius.empty() ? nullptr : radius.data();
    return program;
  }
};

/// Linearization of a paper model, from z to a local optimum. Its starts share one program.
struct Descent {
  std::shared_ptr<const OwnedProgram> program;
  std::vector<double> z;
  kernels::Course course;
  double seconds = 0;

  [[nodiscard]] bool finished() const { return course.status != kernels::Status::running; }
};

/// One step of the linearization of a load.
struct Slide {
  kernels::SlideTask task;
  std::vector<int> first;
  std::vector<kernels::Lead> leads;
  std::vector<double> figures;
  bool done = false;
  double seconds = 0;

  [[nodiscard]] kernels::SlideMemory view() {
    return {first.data(), leads.data(), figures.data(), task.pieces};
  }
  [[nodiscard]] bool finished() const { return done; }
};

/// Shrink and separate. `layout` is valid before, during and after.
struct Squeeze {
  kernels::SqueezeTask task;
  std::vector<kernels::Turns> turns;
  std::vector<float> layout;
  kernels::SqueezeState state;
  double seconds_allowed = HUGE_VAL;  ///< Ends it like the budget does. The same for all jobs of a batch.
  double seconds = 0;

  [[nodiscard]] bool finished() const { return state.done; }
};

/// What the jobs that jostle the same pieces have in common.
struct JostledCargo {
  kernels::Tables scalars;
  std::vector<kernels::Plane> contour;
  std::vector<kernels::Turn> turns;
  std::vector<int> blocks;  ///< For each turn of a loose piece, the block that is one such piece.
};

/// Jostling, from a layout that may break any rule to a valid load.
struct Jostle {
  std::shared_ptr<const JostledCargo> cargo;
  kernels::JostleTask task;
  std::vector<kernels::Berth> berths;
  std::vector<kernels::Berth>
      best;  ///< It is as long as `berths`, and is a load once the state has kept one.
  kernels::JostleState state;
  double seconds = 0;

  [[nodiscard]] bool finished() const { return state.is_done(); }
};

}  // namespace trimpack
