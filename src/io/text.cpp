#include "io/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "trimpack/problem.hpp"

namespace trimpack::io {
namespace {

using namespace std::string_view_literals;

struct Recoded {
  std::string text;  ///< Up to the first bad byte.
  bool whole = false;
};

Recoded recode(std::string_view bytes, const std::string& from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from.c_str());
  if (std::bit_cast<std::intptr_t>(converter) == -1)
    throw InputError("--encoding: " + excerpt(from) + " is not a known encoding");
  std::string source(bytes);
  Recoded result{std::string(4 * source.size(), '\0')};
  char* in = source.data();
  char* out = result.text.data();
  std::size_t in_left = source.size();
  std::size_t out_left = result.text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  result.text.resize(result.text.size() - out_left);
  result.whole = in_left == 0;
  return result;
}

std::string recode_or_throw(std::string_view bytes, const std::string& encoding) {
  Recoded result = recode(bytes, encoding);
  if (result.whole) return std::move(result.text);
  throw InputError(fmt::format("line {}: the text is not valid {}; --encoding names another",
                               1 + std::ranges::count(result.text, '\n'), encoding));
}

/// Through UTF-16, because UTF-8 to UTF-8 lets through code points that do not exist.
bool is_utf8(std::string_view bytes) { return recode(bytes, "UTF-8", "UTF-16LE").whole; }

/// UTF-8 with a stray byte must not be taken for a code page, which would garble all the rest.
bool is_mostly_utf8(std::string_view bytes) {
  int high = 0;
  int sequences = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const auto byte = static_cast<unsigned char>(bytes[i]);
    high += byte >= 0x80 ? 1 : 0;
    sequences += i > 0 && (byte & 0xC0U) == 0x80 && static_cast<unsigned char>(bytes[i - 1]) >= 0xC2 ? 1 : 0;
  }
  return sequences > 1 && 4 * sequences > high;
}

/// Russian words are runs of high bytes. Western ones have a high byte here and there among ASCII letters.
std::string guess_code_page(std::string_view bytes) {
  const auto is_high_letter = [&](std::size_t i) {
    return i < bytes.size() && static_cast<unsigned char>(bytes[i]) >= 0xC0;
  };
  const auto is_ascii_letter = [&](std::size_t i) {
    return i < bytes.size() && std::isalpha(static_cast<unsigned char>(bytes[i])) != 0;
  };
  int cyrillic = 0;
  int western = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const std::size_t first = i;
    while (is_high_letter(i)) ++i;
    if (i == first) continue;
    const bool is_times_sign = bytes[first] == '\xD7' && i == first + 1;
    if (is_times_sign || is_ascii_letter(first - 1) || is_ascii_letter(i)) {
      ++western;
    } else if (i - first >= 2) {
      ++cyrillic;
    }
  }
  if (cyrillic > 4 * western) return "windows-1251";
  if (western > 4 * cyrillic || recode(bytes, "windows-1251").text == recode(bytes, "windows-1252").text)
    return "windows-1252";
  const auto* const odd =
      std::ranges::find_if(bytes, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; });
  throw InputError(fmt::format(
      "line {}: the text is not UTF-8, and its code page is unclear; give --encoding windows-1251 "
      "or windows-1252, or the one that it has",
      1 + std::count(bytes.begin(), odd, '\n')));
}

std::string decode_unchecked(std::string_view bytes, const std::string& encoding, Warnings& warnings) {
  constexpr std::array marks{std::pair("\xEF\xBB\xBF"sv, "UTF-8"), std::pair("\xFF\xFE\0\0"sv, "UTF-32LE"),
                             std::pair("\0\0\xFE\xFF"sv, "UTF-32BE"), std::pair("\xFF\xFE"sv, "UTF-16LE"),
                             std::pair("\xFE\xFF"sv, "UTF-16BE")};
  for (const auto& [mark, name] : marks) {
    if (bytes.starts_with(mark)) return recode_or_throw(bytes.substr(mark.size()), name);
  }
  if (!encoding.empty()) return recode_or_throw(bytes, encoding);
  if (5 * std::ranges::count(bytes, '\0') > std::ssize(bytes)) {
    return recode_or_throw(bytes, bytes.find('\0') % 2 == 1 ? "UTF-16LE" : "UTF-16BE");
  }
  if (is_utf8(bytes) || is_mostly_utf8(bytes)) return recode_or_throw(bytes, "UTF-8");
  const std::string code_page = guess_code_page(bytes);
  warnings.push_back(
      fmt::format("the text is not UTF-8 and was read as {}; --encoding names another", code_page));
  return recode_or_throw(bytes, code_page);
}

}  // namespace

std::string decode(std::string_view bytes, const std::string& encoding, Warnings& warnings) {
  std::string text = decode_unchecked(bytes, encoding, warnings);
  // The padding of fixed-width exports, and the end-of-file mark of DOS.
  std::erase(text, '\0');
  if (text.ends_with('\x1A')) text.pop_back();
  if (!is_utf8(text)) throw InputError("this is not a text file");
  return text;
}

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
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(shown, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  return '"' + shown + (length < text.size() ? "…\"" : "\"");
}

}  // namespace trimpack::io
