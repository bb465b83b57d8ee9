#include "kernels/cpu/simd_team.hpp"

#include "kernels/load/tables.hpp"
#include "tests/support/catch.hpp"

namespace trimpack::kernels {
namespace {

// The wide teams run on any processor here, since this file is compiled without their instructions.
TEMPLATE_TEST_CASE("Each lane gathers the four words of its own row", "[kernels]", SimdTeam<4>, SimdTeam<8>,
                   SimdTeam<16>) {
  constexpr int rows = 23;
  std::vector<SizeAndAppeal> table(rows);
  for (int n = 0; n < rows; ++n) table[n] = {{n, 100 + n, 200 + n}, -real(n)};
  const typename TestType::At at{3};
  const auto chosen = at.index() * 7 % rows;
  const auto words = at.gather_four_words(table.data(), chosen);
  for (std::size_t lane = 0; lane < sizeof chosen / sizeof(int); ++lane) {
    const SizeAndAppeal& expected = table[chosen[lane]];
    CHECK(Int3{words[0][lane], words[1][lane], words[2][lane]} == expected.size);
    CHECK(bits_as<float>(words[3])[lane] == expected.appeal);
  }
}

}  // namespace
}  // namespace trimpack::kernels
