// Reads the text of a kernel: its declarations, labels, and the operands of its instructions.
#include <fmt/format.h>

#include <map>
#include <regex>
#include <set>
#include <sstream>
#include <unordered_map>

#include "tests/gpu/ptx/decoder.hpp"
#include "tests/gpu/ptx/rejoining.hpp"

namespace trimpack::ptx {
namespace {

std::string trimmed(const std::string& text, const char* blanks = " \t") {
  const std::size_t first = text.find_first_not_of(blanks);
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

/// Splits at the separators that are not inside braces.
std::vector<std::string> split(const std::string& text, std::string_view separators) {
  std::vector<std::string> parts(1);
  bool is_inside = false;
  for (const char letter : text) {
    is_inside = letter == '{' || (is_inside && letter != '}');
    if (!is_inside && separators.find(letter) != std::string_view::npos) {
      parts.emplace_back();
    } else {
      parts.back() += letter;
    }
  }
  for (std::string& part : parts) part = trimmed(part);
  std::erase(parts, "");
  return parts;
}

class Parser {
 public:
  Parser(std::string_view module, const std::string& name) {
    kernel_.name = name;
    const std::size_t entry = module.find(".entry " + name + "(");
    if (entry == std::string_view::npos) throw Fault("the module has no kernel " + name);
    // All shared memory is dynamic, so its one symbol stands for its start.
    const std::string head(module.substr(0, module.find(".entry ")));
    if (std::smatch parts; std::regex_search(head, parts, std::regex(R"(\.extern \.shared .* (\w+)\[\])")))
      names_[parts[1]] = constant(0);
    line_ = static_cast<int>(std::count(module.begin(), module.begin() + entry, '\n')) + 1;
    std::istringstream lines(std::string(module.substr(module.find('\n', entry) + 1)));
    for (std::string line; !is_over_ && std::getline(lines, line);) {
      ++line_;
      try {
        read_line(trimmed(line.substr(0, line.find("//"))));
      } catch (const std::exception& error) {
        throw Fault(fmt::format("line {} of the PTX, \"{}\": {}", line_, trimmed(line), error.what()));
      }
    }
    for (const auto& [from, label] : jumps_) kernel_.code[from].jump = labels_.at(label);
    find_rejoining_points(kernel_.code);
  }

  [[nodiscard]] Kernel kernel() && { return std::move(kernel_); }

 private:
  void read_line(std::string line) {
    for (; line.starts_with('{'); line = trimmed(line.substr(1))) ++depth_;
    for (; line.ends_with('}'); line = trimmed(line.substr(0, line.size() - 1))) is_over_ = --depth_ == 0;
    for (const std::string& statement : split(line, ";")) {
      if (statement.ends_with(':')) {
        labels_[statement.substr(0, statement.size() - 1)] = static_cast<int>(kernel_.code.size());
      } else if (statement.starts_with('.')) {
        read_directive(split(statement, " \t,"));
      } else if (statement != ")") {
        read_instruction(statement);
      }
    }
  }

  void read_directive(const std::vector<std::string>& words) {
    const std::string& directive = words[0];
    if (directive == ".reg") {
      for (std::size_t n = 2; n < words.size(); ++n) families_.insert(words[n].substr(0, words[n].find('<')));
    } else if (directive == ".param" || directive == ".local") {
      std::size_t& bytes = directive == ".param" ? kernel_.param_bytes : kernel_.local_bytes;
      const std::size_t bracket = words.back().find('[');
      if (bytes > 0 || bracket == std::string::npos) throw Fault("only one array is known in this space");
      bytes = std::stoul(words.back().substr(bracket + 1));
      names_[words.back().substr(0, bracket)] = constant(0);
    } else if (directive == ".maxntid") {
      kernel_.most_threads = std::stoi(words.at(1));
    } else if (directive == ".minnctapersm") {
      kernel_.fewest_blocks = std::stoi(words.at(1));
    } else if (directive != ".pragma" && directive != ".loc") {
      throw Fault("the directive is unknown");
    }
  }

  void read_instruction(const std::string& statement) {
    std::istringstream words(statement);
    std::string guard;
    std::string opcode;
    std::string rest;
    if (statement.starts_with('@')) words >> guard;
    std::getline(words >> opcode, rest);
    std::vector<Operand> operands;
    if (opcode.starts_with("bra")) {
      jumps_.emplace_back(kernel_.code.size(), trimmed(rest));
    } else {
      for (const std::string& text : split(rest, ",")) operands.push_back(operand(text));
    }
    Instruction& instruction = kernel_.code.emplace_back(decode(opcode, operands));
    instruction.is_guard_negated = guard.starts_with("@!");
    if (!guard.empty()) instruction.guard = holder_of(trimmed(guard, "@!"));
    kernel_.origins.push_back({line_, statement});
  }

  Operand operand(const std::string& text) {
    if (text.starts_with('[')) {
      const std::vector<std::string> terms = split(trimmed(text, "[]"), "+");
      return {{holder_of(terms.at(0))}, terms.size() > 1 ? std::stoi(terms[1]) : 0};
    }
    Operand several;
    for (const std::string& name : split(trimmed(text, "{}"), ",|"))
      several.registers.push_back(holder_of(name));
    return several;
  }

  int holder_of(const std::string& name) {
    if (const auto found = names_.find(name); found != names_.end()) return found->second;
    // Floats are written as their bits.
    if (name.starts_with("0f") || name.starts_with("0d"))
      return constant(std::stoull(name.substr(2), nullptr, 16));
    if (name[0] == '-' || std::isdigit(name[0]) != 0) return constant(std::stoull(name, nullptr, 0));
    const std::string family = name.substr(0, name.find_last_not_of("0123456789") + 1);
    if (name != "_" && !families_.contains(family) && !families_.contains(name))
      throw Fault(name + " is unknown");
    return names_[name] = kernel_.registers++;
  }

  int constant(Word value) {
    const auto [entry, is_new] = constants_.emplace(value, kernel_.registers);
    if (is_new) kernel_.constants.push_back({kernel_.registers++, value});
    return entry->second;
  }

  Kernel kernel_;
  int line_ = 0;
  int depth_ = 0;
  bool is_over_ = false;
  std::set<std::string> families_;  ///< Of the registers that have been declared, such as "%r".
  std::unordered_map<std::string, int> names_{
      {"%tid.x", thread_index}, {"%ntid.x", block_size}, {"%ctaid.x", block_index}};
  std::map<Word, int> constants_;
  std::map<std::string, int> labels_;
  std::vector<std::pair<std::size_t, std::string>> jumps_;
};

}  // namespace

Kernel parse_kernel(std::string_view module, const std::string& name) {
  return Parser(module, name).kernel();
}

}  // namespace trimpack::ptx
