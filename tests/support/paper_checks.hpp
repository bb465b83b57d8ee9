// Test bodies that every back end has to pass.
#pragma once

#include "tests/support/fixtures.hpp"

namespace trimpack::test {

inline void check_table_2(const Plan& plan) {
  const std::vector<Vector> table{
      {-0.51, -0.01, 0.51}, {0.51, -0.51, 0}, {0.01, 0.51, -0.51}, {0.51, 0.51, 0.51}, {-0.51, -0.51, -0.51}};
  CHECK(plan.iterations == 22);
  REQUIRE(plan.placements.size() == table.size());
  for (std::size_t i = 0; i < table.size(); ++i) {
    for (int k = 0; k < 3; ++k) CHECK(plan.placements[i].center[k] == Approx(table[i][k]).margin(0.011));
  }
  for (const double xi : plan.overhang.max) CHECK(xi == Approx(-0.49).margin(0.005));
}

}  // namespace trimpack::test
