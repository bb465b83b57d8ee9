#include "io/words.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "io/text.hpp"

namespace trimpack::io {
namespace {

using Codes = std::vector<utf8proc_int32_t>;

/// Returns no code points for text that is not UTF-8.
Codes codes_of(std::string_view text, int options) {
  if (is_ascii(text)) return {text.begin(), text.end()};
  const auto* const bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  const auto flags =
      static_cast<utf8proc_option_t>(options);  // NOLINT(clang-analyzer-optin.core.EnumCastOutOfRange)
  Codes codes(std::max<utf8proc_ssize_t>(utf8proc_decompose(bytes, std::ssize(text), nullptr, 0, flags), 0));
  if (codes.empty()) return codes;
  utf8proc_decompose(bytes, std::ssize(text), codes.data(), std::ssize(codes), flags);
  codes.resize(utf8proc_normalize_utf32(codes.data(), std::ssize(codes), flags));
  return codes;
}

Codes plain_codes_of(std::string_view text) {
  return codes_of(text, UTF8PROC_COMPAT | UTF8PROC_COMPOSE | UTF8PROC_STRIPMARK | UTF8PROC_IGNORE);
}

void append(utf8proc_int32_t code, std::string& text) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
}

/// Some letters have no accent that could be taken off. ß stays, since Maße are no Masse.
void append_folded(utf8proc_int32_t code, std::string& text) {
  code = utf8proc_tolower(code);
  append(code == U'ı' ? 'i' : code == U'ł' ? 'l' : code, text);
}

enum class Sort : std::uint8_t { gap, lower, upper, digit, alone };

Sort sort_of(utf8proc_int32_t code) {
  constexpr utf8proc_int32_t first_ideograph = 0x2E80;
  switch (utf8proc_category(code)) {
    case UTF8PROC_CATEGORY_LU: return Sort::upper;
    case UTF8PROC_CATEGORY_ND: return Sort::digit;
    case UTF8PROC_CATEGORY_LL:
    case UTF8PROC_CATEGORY_LM:
    case UTF8PROC_CATEGORY_LO: return code >= first_ideograph ? Sort::alone : Sort::lower;
    default:
      return std::u32string_view(U"#\"”′°%$€£⌀∅").find(code) != std::u32string_view::npos ? Sort::alone
                                                                                          : Sort::gap;
  }
}

}  // namespace

std::string folded(std::string_view text) {
  std::string result;
  for (const utf8proc_int32_t code : plain_codes_of(text)) append_folded(code, result);
  return result;
}

std::string narrowed(std::string_view text) {
  if (is_ascii(text)) return std::string(text);
  std::string result;
  for (const char32_t code : codes_of(text, 0))
    result += utf8_of(code >= U'！' && code <= U'～' ? code - U'！' + '!' : code == U'\u3000' ? ' ' : code);
  return result;
}

std::u32string codes_in(std::string_view text) {
  const Codes codes = codes_of(text, 0);
  return {codes.begin(), codes.end()};
}

std::string utf8_of(unsigned code) {
  const auto point = static_cast<utf8proc_int32_t>(code);
  std::string text;
  constexpr utf8proc_int32_t replacement = 0xFFFD;
  append(utf8proc_codepoint_valid(point) ? point : replacement, text);
  return text;
}

std::vector<Word> words_of(std::string_view text) {
  std::vector<Word> words;
  Sort last = Sort::gap;
  char after = ' ';
  for (const utf8proc_int32_t code : plain_codes_of(text)) {
    const Sort sort = sort_of(code);
    if (sort == Sort::gap) {
      if (code == '/' && after == ' ') after = '/';
      if (std::u32string_view(U"()[]{}【】:\n").find(code) != std::u32string_view::npos) after = '(';
    } else {
      const bool goes_on =
          sort != Sort::alone && (sort == last || (sort == Sort::lower && last == Sort::upper));
      if (!goes_on) words.push_back({"", std::exchange(after, ' ')});
      append_folded(code, words.back().text);
    }
    last = sort;
  }
  return words;
}

std::string key_of(std::string_view text) {
  std::string key;
  for (const Word& word : words_of(text)) key += word.text;
  return key.empty() ? folded(text) : key;
}

}  // namespace trimpack::io
