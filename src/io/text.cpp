#include "io/text.hpp"

#include <array>

namespace trimpack::io {

using namespace std::string_view_literals;

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const auto byte = static_cast<unsigned char>(lower[i]);
    if (byte >= 'A' && byte <= 'Z') lower[i] = static_cast<char>(byte + 32);
    if ((byte & 0xE0U) != 0xC0 || i + 1 == lower.size()) continue;
    unsigned code = (byte & 0x1FU) << 6U | (static_cast<unsigned char>(lower[i + 1]) & 0x3FU);
    if ((code >= U'À' && code <= U'Þ' && code != U'×') || (code >= U'А' && code <= U'Я')) code += 32;
    if (code == U'Ё') code = U'ё';
    lower[i] = static_cast<char>(0xC0U | code >> 6U);
    lower[++i] = static_cast<char>(0x80U | (code & 0x3FU));
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::array blanks{" "sv,      "\t"sv,     "\r"sv,     "\n"sv,    "\u00A0"sv,
                              "\u202F"sv, "\u2009"sv, "\u200B"sv, "\uFEFF"sv};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t found = text.find(from); found != std::string_view::npos; found = text.find(from)) {
    result.append(text.substr(0, found)).append(to);
    text.remove_prefix(found + from.size());
  }
  return result.append(text);
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  while (true) {
    const std::size_t end = text.find_first_of(separators);
    parts.emplace_back(trimmed(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80) ++length;
  const std::string shown = without_controls(std::string(text.substr(0, length)));
  return '"' + shown + (length < text.size() ? "…\"" : "\"");
}

std::string some_of(const std::vector<std::string>& names, std::size_t most) {
  std::string text;
  for (std::size_t n = 0; n < std::min(names.size(), most); ++n) text += (n > 0 ? ", " : "") + names[n];
  return names.size() > most ? text + " and " + std::to_string(names.size() - most) + " more" : text;
}

}  // namespace trimpack::io
