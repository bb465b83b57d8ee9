#pragma once

#include "tests/gpu/ptx/program.hpp"

namespace trimpack::ptx {

/// Sets where the lanes that a branch parts meet again: at the first instruction that every path from it to
/// the end has to pass, which is its immediate post-dominator.
void find_rejoining_points(std::vector<Instruction>& code);

}  // namespace trimpack::ptx
