#include "mpi/cores.hpp"

#include "tests/support/catch.hpp"

namespace trimpack::test {
namespace {

/// Each rank may use the cores from one number up to another.
std::vector<int> shares_for(const std::vector<std::pair<int, int>>& ranges) {
  std::vector<cpu_set_t> masks(ranges.size());
  for (std::size_t rank = 0; rank < ranges.size(); ++rank) {
    for (int core = ranges[rank].first; core < ranges[rank].second; ++core) CPU_SET(core, &masks[rank]);
  }
  return shares_of_cores(masks);
}

TEST_CASE("Ranks divide the cores that they share", "[load]") {
  CHECK(shares_for({{0, 16}, {0, 16}, {16, 32}, {16, 32}}) == std::vector{8, 8, 8, 8});
  CHECK(shares_for({{0, 4}, {4, 16}}) == std::vector{4, 12});
  CHECK(shares_for({{0, 8}, {0, 8}, {0, 8}}) == std::vector{3, 3, 2});
  CHECK(shares_for({{0, 16}, {0, 4}}) == std::vector{12, 4});
  CHECK(shares_for({{3, 4}, {3, 4}}) == std::vector{1, 1});
}

}  // namespace
}  // namespace trimpack::test
