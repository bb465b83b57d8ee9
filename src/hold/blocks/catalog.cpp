#include "hold/blocks/catalog.hpp"

#include <bitset>
#include <cmath>
#include <set>

#include "hold/blocks/block_maker.hpp"

namespace trimpack::blocks {
namespace {

/// Which lengths a row of pieces can have, by a subset sum on a coarser grid.
void tabulate_rows(OwnedTables& tables, int axis, int quantum) {
  constexpr int steps = 4096;
  const int step = std::max(quantum, tables.scalars.room[axis] / steps + 1);
  std::set<int> lengths;
  for (const kernels::Shape& shape : tables.shapes)
    lengths.insert(std::max(1, (shape.pitch[axis] + step / 2) / step));
  std::bitset<steps + 1> reachable = 1;
  for (const int length : lengths) {
    for (int row = length; row <= steps; row *= 2) reachable |= reachable << row;
  }
  std::vector<float>& rows = tables.rows[axis];
  for (int n = 0; n <= tables.scalars.room[axis] / step; ++n)
    rows.push_back(reachable[n] ? static_cast<float>(n * step) : rows.back());
  tables.scalars.row_scale[axis] = 1 / static_cast<float>(step);
}

}  // namespace

std::vector<Need> merged(std::vector<Need> needs) {
  std::ranges::sort(needs, {}, &Need::kind);
  std::vector<Need> sums;
  for (const Need& need : needs) {
    if (sums.empty() || sums.back().kind != need.kind) sums.push_back({need.kind, 0});
    sums.back().count += need.count;
  }
  std::erase_if(sums, [](const Need& need) { return need.count <= 0; });
  return sums;
}

int usual_block_count(const Instance& instance) {
  double blocks = 0;
  for (const Kind& kind : instance.kinds) {
    const double usual = instance.tuning.blocks.blocks_for_a_kind;
    // Where pieces cannot be stacked at will, blocks stay small.
    blocks += std::min<double>(kind.loadable(),
                               instance.freedoms.stack_at_will ? usual : std::sqrt(usual * kind.loadable()));
  }
  return static_cast<int>(blocks * std::min(1.0, instance.room.volume() / instance.volume));
}

Catalog::Catalog(const Instance& instance, std::size_t grids) : instance(instance), grid(instance) {
  OwnedTables made = grid.tables();
  facts = make_blocks(instance, grid, grids, made);
  for (int k = 0; k < 3; ++k) {
    int& smallest = made.scalars.smallest[k] = std::max(made.scalars.room[k], 1);
    for (const kernels::Block& block : std::span(made.blocks).first(facts.size()))
      smallest = std::min(smallest, block.size[k]);
    tabulate_rows(made, k, grid.cells(instance.quantum));
  }
  blocks_of_kind.resize(instance.kinds.size());
  singles_of_kind.resize(instance.kinds.size());
  for (int block = 0; block < std::ssize(facts); ++block) {
    const int kind = facts[block].needs.front().kind;
    blocks_of_kind[kind].push_back(block);
    if (made.blocks[block].pieces > 1) continue;
    singles_of_kind[kind].push_back(block);
    for (int k = 0; k < 3; ++k) longest[k] = std::max(longest[k], made.blocks[block].size[k]);
  }
  tables = std::make_shared<OwnedTables>(std::move(made));
}

double Catalog::longest_row(int axis, double length) const {
  const double scale = tables->scalars.row_scale[axis];
  const auto step = static_cast<std::size_t>(grid.cells(length) * scale + 1e-3);
  if (step >= tables->rows[axis].size()) return length;
  // The table has floats, and a row must not come out short by their rounding.
  return std::min(length, tables->rows[axis][step] * (1 + 1e-7) * grid.cell());
}

std::span<const kernels::Brick> Catalog::bricks_of(int block) const {
  const kernels::Block& listed = tables->blocks[block];
  return std::span(tables->bricks).subspan(listed.first_brick, listed.end_brick - listed.first_brick);
}

}  // namespace trimpack::blocks
