// Loads a van, and prints where each piece goes.
#include <iostream>
#include <trimpack/trimpack.hpp>

int main() try {
  trimpack::Problem problem;
  problem.hold.max = {3.2, 1.7, 1.8};
  problem.items = {
      {.id = "pallet", .size = {1.2, 0.8, 1.0}, .mass = 310, .count = 2},
      {.id = "carton",
       .size = {0.6, 0.4, 0.4},
       .mass = 18,
       .count = 10,
       .rotation = trimpack::Rotation::any()},
  };

  const trimpack::Plan plan = trimpack::solve(problem, {.time = 0.5}).plan;
  for (const trimpack::Placement& piece : plan.placements) {
    std::cout << piece.id << " at " << piece.center[0] << ", " << piece.center[1] << ", " << piece.center[2]
              << '\n';
  }
  return plan.complete() ? 0 : 3;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
