#include "hold/jostle/turns.hpp"

namespace trimpack::stages {

int TurnLister::first_of(int kind) {
  const auto first = static_cast<int>(cargo_.turns.size());
  const auto [known, is_new] = firsts_.try_emplace(kind, first);
  if (!is_new) return known->second;
  for (const int block : catalog_.singles_of_kind[kind]) add(block);
  const auto own = std::span(cargo_.turns).subspan(first);
  for (kernels::Turn& turn : own) {
    const auto [x, y, z] = turn.shape.pitch;
    const auto crossed = std::ranges::find(own, kernels::Int3{y, x, z},
                                           [](const kernels::Turn& other) { return other.shape.pitch; });
    turn.first = first;
    turn.end = first + static_cast<int>(own.size());
    turn.crossed = crossed == own.end() ? -1 : first + static_cast<int>(crossed - own.begin());
  }
  return first;
}

int TurnLister::turn_of(const Piece& piece) {
  int turn = first_of(piece.kind);
  while (cargo_.turns.at(turn).shape.pose != piece.pose) ++turn;
  return turn;
}

int TurnLister::add(int block) {
  const kernels::Shape& shape = catalog_.tables->shapes[catalog_.bricks_of(block).front().shape];
  const kernels::Block& facts = catalog_.tables->blocks[block];
  return append({.shape = shape,
                 .stop = facts.stop,
                 .weight = facts.weight,
                 .floor_only = catalog_.instance.kinds[shape.kind].floor_only},
                block);
}

int TurnLister::add_obstacle(const kernels::Cuboid& box) {
  return append({.shape = {.pitch = box.size()}, .is_cargo = false}, -1);
}

int TurnLister::append(const kernels::Turn& turn, int block) {
  cargo_.turns.push_back(turn);
  cargo_.blocks.push_back(block);
  return static_cast<int>(cargo_.turns.size()) - 1;
}

PlacedBlocks blocks_at(const JostledCargo& cargo, std::span<const kernels::Berth> berths) {
  PlacedBlocks load;
  for (const kernels::Berth& berth : berths) load.push_back({cargo.blocks[berth.turn], berth.low});
  blocks::sort_along(2, load);
  return load;
}

}  // namespace trimpack::stages
