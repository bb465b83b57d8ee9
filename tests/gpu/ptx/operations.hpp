// The arithmetic of PTX.
#pragma once

#include "tests/gpu/ptx/program.hpp"

namespace trimpack::ptx {

struct Definition {
  Operation operation = nullptr;
  int sources = 0;
  Kind kind = Kind::integer;
};

/// Takes a whole opcode, such as "mul.wide.s32". Throws Fault if it is unknown.
const Definition& definition_of(const std::string& opcode);

}  // namespace trimpack::ptx
