#include "tests/gpu/ptx/decoder.hpp"

#include <map>
#include <regex>

#include "tests/gpu/ptx/operations.hpp"

namespace trimpack::ptx {
namespace {

/// An instruction without its operands, and how many registers those have to be.
struct Form {
  Instruction instruction;
  int targets = 1;
  int sources = 0;
};

Form arithmetic(const std::string& opcode, Action action) {
  const Definition& definition = definition_of(opcode);
  const bool only_moves = action == Action::compute && definition.kind == Kind::move;
  return {{.action = only_moves ? Action::copy : action,
           .kind = definition.kind,
           .operation = definition.operation},
          1,
          definition.sources};
}

/// Matches the verb, the space, the length of a vector, and the letter and the bits of the type.
const std::regex access_pattern(
    R"((ld|st)(?:\.(global|shared|local|param))?(?:\.nc)?(?:\.v([24]))?\.([bfsu])(8|16|32|64))");

Form access(const std::smatch& parts) {
  static const std::map<std::string, Space> spaces{{"", Space::generic},
                                                   {"global", Space::global},
                                                   {"shared", Space::shared},
                                                   {"local", Space::local},
                                                   {"param", Space::param}};
  const bool loads = parts[1] == "ld";
  const Space space = spaces.at(parts[2]);
  const int values = parts[3].matched ? std::stoi(parts[3]) : 1;
  const Kind load = space == Space::param ? Kind::constant : Kind::load;
  return {{.action = loads ? Action::load : Action::store,
           .kind = loads ? load : Kind::store,
           .space = space,
           .bytes = static_cast<std::uint8_t>(std::stoi(parts[5]) / 8),
           .is_signed = parts[4] == "s"},
          loads ? values : 0,
          loads ? 1 : 1 + values};
}

Form form_of(const std::string& opcode) {
  static const std::map<std::string, Form> control{
      {"bra", {{Action::branch, Kind::branch}, 0, 0}},
      {"bra.uni", {{Action::branch, Kind::branch}, 0, 0}},
      {"ret", {{Action::exit, Kind::branch}, 0, 0}},
      {"bar.sync", {{Action::block_barrier, Kind::barrier}, 0, 1}},
      {"bar.warp.sync", {{Action::warp_barrier, Kind::barrier}, 0, 1}},
      {"vote.sync.ballot.b32", {{Action::ballot, Kind::exchange}, 1, 2}},
      {"vote.sync.any.pred", {{Action::vote_any, Kind::exchange}, 1, 2}},
      {"vote.sync.all.pred", {{Action::vote_all, Kind::exchange}, 1, 2}},
      {"shfl.sync.idx.b32", {{Action::shuffle_index, Kind::exchange}, 2, 4}},
      {"shfl.sync.bfly.b32", {{Action::shuffle_butterfly, Kind::exchange}, 2, 4}}};
  static const std::regex typed_move(R"((mov|selp)\.(pred|[bfsu](16|32|64)))");
  static const std::regex atomic(R"(atom(?:\.global)?\.((?:add|and|or)\.[bsu]32))");
  if (const auto found = control.find(opcode); found != control.end()) return found->second;
  std::smatch parts;
  if (std::regex_match(opcode, parts, access_pattern)) return access(parts);
  if (std::regex_match(opcode, parts, typed_move))
    return arithmetic(parts[1], parts[1] == "selp" ? Action::select : Action::compute);
  if (std::regex_match(opcode, parts, atomic)) {
    const Operation operation = definition_of(parts[1]).operation;
    return {{.action = Action::atomic, .kind = Kind::store, .bytes = 4, .operation = operation}, 1, 2};
  }
  if (const std::string prefix = "redux.sync."; opcode.starts_with(prefix)) {
    const Operation operation = definition_of(opcode.substr(prefix.size())).operation;
    return {{.action = Action::reduce, .kind = Kind::exchange, .operation = operation}, 1, 2};
  }
  if (opcode == "and.pred") return arithmetic(opcode, Action::conjoin);
  return arithmetic(opcode, opcode == "or.pred" ? Action::disjoin : Action::compute);
}

/// A move between a register and a vector of its two halves.
Form form_of_halves(const std::string& opcode, bool packs) {
  if (opcode != "mov.b64" && opcode != "mov.b32") throw Fault("the instruction is unknown");
  if (packs) return arithmetic("pack" + opcode.substr(opcode.find('.')), Action::compute);
  const std::uint8_t bytes = opcode == "mov.b64" ? 4 : 2;
  return {{.action = Action::unpack, .kind = Kind::move, .bytes = bytes}, 2, 1};
}

}  // namespace

Instruction decode(const std::string& opcode, const std::vector<Operand>& operands) {
  std::vector<int> registers;
  for (const Operand& operand : operands)
    registers.insert(registers.end(), operand.registers.begin(), operand.registers.end());
  // A kernel has tens of thousands of instructions, in a few hundred forms.
  thread_local std::map<std::string, Form> known;
  if (!known.contains(opcode)) known[opcode] = form_of(opcode);
  const bool has_halves = opcode.starts_with("mov") && registers.size() == 3;
  auto [instruction, targets, sources] =
      has_halves ? form_of_halves(opcode, operands[0].registers.size() == 1) : known[opcode];
  if (std::ssize(registers) != targets + sources) throw Fault("these operands are unknown");
  instruction.target_count = targets;
  instruction.source_count = sources;
  std::copy_n(registers.begin(), targets, instruction.targets.begin());
  std::copy_n(registers.begin() + targets, sources, instruction.sources.begin());
  for (const Operand& operand : operands) instruction.offset += operand.offset;
  return instruction;
}

}  // namespace trimpack::ptx
