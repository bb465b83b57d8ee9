#include "io/or_library.hpp"

#include <fmt/format.h>

#include <charconv>

#include "io/text.hpp"

namespace trimpack::io {
namespace {

class NumberLines {
 public:
  explicit NumberLines(std::string_view text) : lines_(split(replaced(text, "\r\n", "\n"), "\r\n")) {}

  /// The next line that is not blank, which must have from `least` to `most` numbers.
  std::vector<int> next(std::size_t least, std::size_t most, std::string_view what) {
    while (read_ < lines_.size() && lines_[read_].empty()) ++read_;
    if (read_ == lines_.size()) refuse(fmt::format("the file ends where {} should follow", what));
    std::vector<int> numbers;
    for (const std::string& word : split(lines_[read_++], " \t")) {
      if (word.empty()) continue;
      if (std::from_chars(word.data(), word.data() + word.size(), numbers.emplace_back()).ec != std::errc()) {
        refuse(excerpt(word) + " is too large");
      }
    }
    if (numbers.size() < least || numbers.size() > most) refuse(fmt::format("expected {}", what));
    return numbers;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("line {}: {}", read_, cause));
  }

 private:
  std::vector<std::string> lines_;
  std::size_t read_ = 0;
};

Problem next_instance(NumberLines& lines) {
  Problem problem;
  problem.units.length = LengthUnit::cm;
  lines.next(1, 2, "an instance's number and seed");
  const std::vector<int> hold = lines.next(3, 3, "the container's three sizes");
  problem.hold.max.assign(hold.begin(), hold.end());
  for (int types = lines.next(1, 1, "the number of box types")[0]; types > 0; --types) {
    const std::vector<int> box =
        lines.next(8, 8, "a box type: its number, three sizes with a flag each, and a count");
    Item& item = problem.items.emplace_back();
    item.id = std::to_string(box[0]);
    item.size = {1.0 * box[1], 1.0 * box[3], 1.0 * box[5]};
    item.rotation = {box[2] != 0, box[4] != 0, box[6] != 0};
    item.count = box[7];
    if (item.rotation == Rotation::none()) lines.refuse("no edge may stand vertical");
  }
  return problem;
}

}  // namespace

bool is_or_library(std::string_view text) {
  text = trimmed(text);
  const std::string_view first_line = trimmed(text.substr(0, text.find_first_of("\r\n")));
  return !text.empty() && text.find_first_not_of("0123456789 \t\r\n") == std::string_view::npos &&
         first_line.find_first_of(" \t") == std::string_view::npos;
}

Problem problem_from_or_library(std::string_view text, std::optional<int> instance) {
  NumberLines lines(text);
  const int count = lines.next(1, 1, "the number of instances")[0];
  const int wanted = instance.value_or(count == 1 ? 1 : 0);
  if (wanted < 1 || wanted > count)
    throw InputError(fmt::format("choose an instance from 1 to {} with --instance", count));
  for (int skipped = 1; skipped < wanted; ++skipped) next_instance(lines);
  return next_instance(lines);
}

}  // namespace trimpack::io
