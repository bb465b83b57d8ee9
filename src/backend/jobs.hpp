// The kinds of work that a back end runs in batches.
#pragma once

#include <memory>
#include <vector>

#include "backend/construction.hpp"
#include "kernels/squeeze/job.hpp"
#include "kernels/step.hpp"

namespace trimpack {

/// Owns the arrays that a kernels::Program points to.
struct OwnedProgram {
  kernels::Program shape;
  std::vector<double> half;
  std::vector<double> weight;
  std::vector<kernels::Row> links;

  [[nodiscard]] kernels::Program view() const {
    kernels::Program program = shape;
    program.half = half.data();
    program.weight = weight.data();
    program.links = links.data();
    program.link_count = static_cast<int>(links.size());
    return program;
  }
};

/// Linearization from z to a local optimum. The starts of a paper model share one program.
struct Descent {
  std::shared_ptr<const OwnedProgram> program;
  std::vector<double> z;
  kernels::Course course;
  double seconds = 0;

  [[nodiscard]] bool finished() const { return course.status != kernels::Status::running; }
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

}  // namespace trimpack
