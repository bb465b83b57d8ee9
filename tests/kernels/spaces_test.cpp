// The free spaces of the construction kernel and their footing, against plain versions of both.
#include <set>

#include "kernels/cpu/simd_team.hpp"
#include "kernels/load/ledges.hpp"
#include "kernels/load/spaces.hpp"
#include "tests/support/catch.hpp"

namespace trimpack::kernels {
namespace {

using Corners = std::pair<Int3, Int3>;

struct SmallMemory {
  alignas(64) std::array<std::byte, 1 << 17> saved{};
  alignas(64) std::array<std::byte, 1 << 17> scratch{};
  Arenas arenas{{.spaces = 512, .stacks = 64, .nearby = 512}, Arena(saved.data()), Arena(scratch.data())};
  Stop never;
  SimdTeam<4> team{never};
};

Cuboid random_box(Random32& random) {
  return Cuboid::at({random.below(9), random.below(9), random.below(9)},
                    {1 + random.below(4), 1 + random.below(4), 1 + random.below(4)});
}

std::vector<Cuboid> plainly_carved(const std::vector<Cuboid>& spaces, const Cuboid& taken) {
  std::vector<Cuboid> parts;
  for (const Cuboid& space : spaces) {
    for (int k = 0; k < 3; ++k) {
      parts.emplace_back(space).low[k] = std::max(space.low[k], taken.high[k]);
      parts.emplace_back(space).high[k] = std::min(space.high[k], taken.low[k]);
    }
  }
  std::erase_if(parts, [](const Cuboid& part) { return std::ranges::min(part.size()) <= 0; });
  std::ranges::sort(parts, std::greater<>(), &Cuboid::volume);
  std::vector<Cuboid> maximal;
  for (const Cuboid& part : parts) {
    if (std::ranges::none_of(maximal, [&](const Cuboid& other) { return other.contains(part); }))
      maximal.push_back(part);
  }
  return maximal;
}

TEST_CASE("Carving leaves exactly the maximal spaces", "[kernels]") {
  Random32 random(GENERATE(range(1, 21)));
  const auto memory = std::make_unique<SmallMemory>();
  const auto as_it_is = [](const Cuboid& box) { return Binned<Space>{0, {box}}; };
  std::vector<Cuboid> expected{{{}, {12, 12, 12}}};
  Spaces spaces(memory->arenas);
  spaces.add(memory->team, 1, [&](int) { return as_it_is(expected[0]); });
  for (int n = 0; n < 12; ++n) {
    const Cuboid taken = random_box(random);
    REQUIRE(spaces.carve(memory->team, {.smallest = {1, 1, 1}}, taken, as_it_is).fits);
    expected = plainly_carved(expected, taken);
  }
  std::multiset<Corners> found;
  while (!spaces.empty()) {
    const int row = spaces.nearest(memory->team);
    found.emplace(spaces.box(row).low, spaces.box(row).high);
    spaces.remove(memory->team, row);
  }
  std::multiset<Corners> wanted;
  for (const Cuboid& box : expected) wanted.emplace(box.low, box.high);
  CHECK(found == wanted);
}

TEST_CASE("The footing of a box is the bounds of the stackable tops under its floor", "[kernels]") {
  Random32 random(GENERATE(range(1, 11)));
  const auto memory = std::make_unique<SmallMemory>();
  const std::array shapes{Shape{.pitch = {3, 2, 1}}, Shape{.pitch = {3, 2, 1}, .stackable = false}};
  const std::array bricks{Brick{0}, Brick{1}};
  const std::array blocks{Block{.first_brick = 0, .end_brick = 1}, Block{.first_brick = 1, .end_brick = 2}};
  const Tables tables{
      .support = 1, .shapes = {shapes.data(), 2}, .bricks = {bricks.data(), 2}, .blocks = {blocks.data(), 2}};
  const Ledges ledges(memory->arenas, tables);
  ledges.clear(memory->team);
  std::vector<PlacedBlock> load(60);
  for (PlacedBlock& placed : load)
    ledges.add(memory->team, tables, placed = {random.below(2), random_box(random).low});
  for (int n = 0; n < 50; ++n) {
    const Cuboid box = random_box(random);
    Rect expected = Rect::nothing();
    for (const auto& [block, low] : load) {
      const Rect under = Cuboid::at(low, shapes[0].pitch).base().meet(box.base());
      if (block == 0 && low[2] + 1 == box.low[2] && !under.empty()) expected = expected.join(under);
    }
    CHECK(ledges.footing_of(box).low == expected.low);
    CHECK(ledges.footing_of(box).high == expected.high);
  }
}

}  // namespace
}  // namespace trimpack::kernels
