// Holds a back end against the reference.
#pragma once

#include "backend/backend.hpp"
#include "trimpack/problem.hpp"

namespace trimpack {

/// Model (8) with random crates.
Problem sample_problem(int boxes, std::uint64_t seed);

/// Uniform random starts of a paper model. With `one_step`, each is a single QP of the paper's iteration.
std::vector<Descent> sample_descents(const Problem& problem, int count, bool one_step);

/// The largest difference from the reference in any component of the step p, over some random QPs.
double step_error(Backend& backend, int boxes, int count);

inline constexpr double step_error_limit = 1e-6;

/// Returns random crates under gravity, with top loads, in a hold that they about fill.
Problem sample_load(int boxes, std::uint64_t seed);

/// Jobs that build and rebuild a load in its whole hold, with random weights.
std::vector<Construction> sample_constructions(const Problem& problem, int count);

bool have_same_results(const std::vector<Construction>& some, const std::vector<Construction>& others);

/// Whether some such jobs give the very same results as on the CPU without wide instructions.
bool builds_like_the_cpu(Backend& backend, const Problem& problem, int count);
/// Returns jobs that each shrink a built load of a problem for so many moves. There are none if it is empty.
std::vector<Jostle> sample_jostles(const Problem& problem, int count, int moves);
/// Returns whether a back end ends these jobs exactly as a core does.
bool jostles_like_the_cpu(Backend& backend, std::vector<Jostle> jobs);

/// Whether some whole trajectories of a load, from their first construction to their last slide, end just
/// where they do on the CPU.
bool searches_like_the_cpu(Backend& backend, const Problem& problem, int count);

/// Takes some tens of milliseconds. Throws DeviceError if the back end gets it wrong.
void examine(Backend& backend);

}  // namespace trimpack
