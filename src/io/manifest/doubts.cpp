#include "io/manifest/doubts.hpp"

#include <fmt/format.h>

#include "io/text.hpp"

namespace trimpack::io {
namespace {

/// As a POSIX shell takes it for one word.
std::string for_a_shell(std::string word) {
  std::ranges::replace_if(word, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  const auto is_safe = [](char byte) {
    return std::isalnum(static_cast<unsigned char>(byte)) != 0 ||
           std::string_view("-_./=,+").find(byte) != std::string_view::npos;
  };
  return !word.empty() && std::ranges::all_of(word, is_safe) ? word
                                                             : "'" + replaced(word, "'", R"('\'')") + "'";
}

std::vector<std::string> words_of_command(const std::string& name, const ReadOptions& options) {
  std::vector<std::string> words{"trimpack", "convert", name};
  const auto add = [&](const std::string& flag, const std::string& value) {
    if (!value.empty()) words.insert(words.end(), {"--" + flag, value});
  };
  add("hold",
      options.hold.empty() && options.holds.empty() && options.aircraft.empty() ? "HOLD" : options.hold);
  add("holds", options.holds);
  add("aircraft", options.aircraft);
  add("sheet", options.sheet);
  add("encoding", options.encoding);
  add("length-unit", options.length_unit);
  add("mass-unit", options.mass_unit);
  add("mass-per", options.mass_per);
  add("decimal", options.decimal);
  add("rotation", options.rotation);
  for (const auto& [field, title] : options.columns) add("column", fmt::format("{}={}", field, title));
  for (const std::string& title : options.ignore_columns) add("ignore-column", title);
  for (const auto& [setting, value] : options.settings) add(setting, value);
  if (options.skip_incomplete) words.emplace_back("--skip-incomplete");
  return words;
}

}  // namespace

void Doubts::add(const std::string& message, const std::vector<std::string>& flags) {
  constexpr std::size_t most_messages = 20;
  constexpr std::size_t most_flags = 100;
  const bool is_new_flag =
      !flags.empty() && flags_.size() < most_flags && std::ranges::count(flags_, flags) == 0;
  if (is_new_flag) flags_.push_back(flags);
  if (std::ranges::count(messages_, message) > 0) return;
  if (is_new_flag || messages_.size() < most_messages) {
    messages_.push_back(message);
  } else {
    ++further_;
  }
}

std::string Doubts::explain(const std::vector<std::pair<std::string, std::string>>& columns,
                            const std::string& name, const ReadOptions& options) const {
  constexpr std::size_t most_columns = 60;
  std::string text = fmt::format("{}", fmt::join(messages_, "\n  "));
  if (further_ > 0) text += fmt::format("\n  and {} more", further_);
  if (flags_.empty()) return text;
  std::size_t width = 0;
  for (const auto& [title, use] : columns) width = std::max(width, use.size());
  text += "\n\nThe columns were taken for:";
  for (std::size_t i = 0; i < std::min(columns.size(), most_columns); ++i)
    text += fmt::format("\n  {:<{}}  {}", columns[i].second, width, excerpt(columns[i].first));
  std::vector<std::string> words = words_of_command(name, options);
  for (const std::vector<std::string>& flags : flags_) words.insert(words.end(), flags.begin(), flags.end());
  std::ranges::transform(words, words.begin(), for_a_shell);
  return text +
         fmt::format("\n\nThis settles it, if its guesses are right. `solve` takes the same flags:\n  {}",
                     fmt::join(words, " "));
}

}  // namespace trimpack::io
