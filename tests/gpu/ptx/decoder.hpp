// What each opcode of PTX asks of the interpreter.
#pragma once

#include "tests/gpu/ptx/program.hpp"

namespace trimpack::ptx {

/// One register, or the several of a vector. An address is a register and an offset.
struct Operand {
  std::vector<int> registers;
  int offset = 0;
};

/// Leaves out the guard, and the label of a branch. Throws Fault if the instruction is unknown.
Instruction decode(const std::string& opcode, const std::vector<Operand>& operands);

}  // namespace trimpack::ptx
