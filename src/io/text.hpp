// Small things to do with UTF-8 text.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace trimpack::io {

using Warnings = std::vector<std::string>;

inline bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
}

inline bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

/// Turns control characters, which could drive a terminal, into spaces.
inline std::string without_controls(std::string text) {
  std::ranges::replace_if(text, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  return text;
}

/// Lowers the case of Latin and Cyrillic letters.
std::string lower_case(std::string_view text);

/// Strips white space from both ends, including no-break and zero-width spaces.
std::string_view trimmed(std::string_view text);

std::string replaced(std::string_view text, std::string_view from, std::string_view to);

/// The trimmed parts between separators. Empty ones are kept.
std::vector<std::string> split(std::string_view text, std::string_view separators);

/// Returns text that is safe to show in a message: in quotes, cut short and without control characters.
std::string excerpt(std::string_view text);

/// Lists names with commas between them, and says how many more there are after the first `most`.
std::string some_of(const std::vector<std::string>& names, std::size_t most);

}  // namespace trimpack::io
