// A kernel in PTX, the assembly language that nvcc makes, decoded for the interpreter.
#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace trimpack::ptx {

inline constexpr int warp_size = 32;

/// Has a bit for each lane of a warp.
using Mask = std::uint32_t;
/// What a register holds in one lane. An instruction ignores the bits beyond its own type.
using Word = std::uint64_t;

/// A kernel has broken a rule of CUDA, or uses something that the interpreter does not know.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Space : std::uint8_t { generic, global, shared, local, param };

/// Where the generic addresses of a space begin. Global addresses are the host's own, and are all lower.
constexpr Word window_of(Space space) {
  return space <= Space::global ? 0 : Word{static_cast<std::uint8_t>(space)} << 60U;
}

/// What the counts tell apart, since a GPU runs each at a speed of its own.
enum class Kind : std::uint8_t {
  move,
  integer,
  fp32,
  fp64,
  slow,
  branch,
  constant,
  load,
  store,
  exchange,
  barrier
};
inline constexpr std::array kind_names{"move",     "integer", "fp32",  "fp64",     "slow",   "branch",
                                       "constant", "load",    "store", "exchange", "barrier"};

enum class Action : std::uint8_t {
  compute,  ///< Applies an operation in each lane.
  copy,     ///< The same, for operations that only move bits.
  select,
  conjoin,  ///< `and` or `or` of predicates, whose result one operand may decide alone.
  disjoin,
  unpack,
  load,
  store,
  atomic,
  branch,
  exit,
  block_barrier,
  warp_barrier,
  ballot,
  vote_any,
  vote_all,
  shuffle_index,
  shuffle_butterfly,
  reduce,
};

inline constexpr int most_sources = 5;
using Sources = std::array<const Word*, most_sources>;
/// Computes the first `count` lanes.
using Operation = void (*)(const Sources& sources, Word* target, int count);

struct Instruction {
  static constexpr int none = -1;

  Action action = Action::compute;
  Kind kind = Kind::integer;
  Space space = Space::generic;
  std::uint8_t bytes = 0;  ///< Of one value in memory.
  bool is_signed = false;
  bool is_guard_negated = false;
  std::uint8_t target_count = 0;
  std::uint8_t source_count = 0;
  int guard = none;  ///< The predicate that decides which lanes take part.
  std::array<int, 4> targets{};
  std::array<int, most_sources> sources{};  ///< An address comes first, and a warp's mask last.
  int offset = 0;                           ///< Of an address.
  int jump = none;
  int rejoin = none;  ///< Where the lanes that a branch has parted meet again.
  Operation operation = nullptr;
};

/// Constants and special values have registers too, so that every operand is one.
enum Special : std::uint8_t { thread_index, block_size, block_index, specials };

struct Kernel {
  struct Constant {
    int holder;
    Word value;
  };
  struct Origin {
    int line;
    std::string text;
  };

  std::string name;
  std::vector<Instruction> code;
  std::vector<Origin> origins;  ///< For each instruction.
  std::vector<Constant> constants;
  int registers = specials;
  std::size_t param_bytes = 0;
  std::size_t local_bytes = 0;
  int most_threads = 1024;
  int fewest_blocks = 1;  ///< That the compiler has to leave room for on a multiprocessor.
};

/// Decodes the kernel of this name in a module. Throws Fault at anything that it does not know.
Kernel parse_kernel(std::string_view module, const std::string& name);

}  // namespace trimpack::ptx
