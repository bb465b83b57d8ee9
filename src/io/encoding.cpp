#include "io/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <set>

#include "io/vocabulary.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::io {
namespace {

using namespace std::string_view_literals;

struct Recoded {
  std::string text;  ///< The converted text, up to the first bad byte.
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
  // A code page with combining marks holds each letter back, in case a mark follows.
  iconv(converter, nullptr, nullptr, &out, &out_left);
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

/// The test goes through UTF-16, because UTF-8 to UTF-8 lets through code points that do not exist.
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

/// The code page in which the first lines have the most words of a language that uses it. Words in ASCII read
/// the same in all, so they only count `with_ascii`. Nothing if there are too few, or two readings tie.
std::optional<std::string> code_page_by_words(std::string_view bytes, bool with_ascii) {
  constexpr std::size_t first_lines = 1500;
  constexpr std::size_t fewest_words = 2;
  constexpr std::size_t shortest_ascii_word = 4;
  std::optional<std::string> best;
  std::size_t most = fewest_words - 1;
  for (const std::string& page : all_code_pages()) {
    if (with_ascii && !page.starts_with("windows")) continue;
    const Recoded reading = recode(bytes, page);
    if (!reading.whole) continue;
    std::set<std::string> known;
    for (const std::string& cell :
         split(reading.text.substr(0, reading.text.find('\n', first_lines)), ",;\t|\r\n")) {
      if ((is_ascii(cell) && !with_ascii) || cell.size() > first_lines) continue;
      for (const Phrase& phrase : phrases_of(cell)) {
        const bool is_telling = phrase.text.size() >= shortest_ascii_word ||
                                static_cast<unsigned char>(phrase.text.front()) >= 0xE0;
        if (is_telling && is_written_in(phrase, page)) known.insert(phrase.text);
      }
    }
    if (known.size() == most && best && recode(bytes, *best).text != reading.text) best.reset();
    if (known.size() > most) std::tie(best, most) = std::pair(page, known.size());
  }
  return best;
}

/// Chinese, Japanese and Korean are runs of high bytes too, but then capitals and signs turn up inside words.
bool reads_as_russian(std::string_view bytes) {
  // A no-break space, Ё, ё, №, quotation marks, dashes, and the letters of Ukrainian.
  constexpr std::string_view usual_signs = "\xA0\xA8\xB8\xB9\xAB\xBB\x96\x97\xB2\xB3\xBA\xBF";
  int high = 0;
  int odd = 0;
  for (unsigned char before = 0; const char sign : bytes) {
    const auto byte = static_cast<unsigned char>(sign);
    const bool is_odd_sign = byte >= 0x80 && byte < 0xC0 && usual_signs.find(sign) == std::string_view::npos;
    high += byte >= 0x80 ? 1 : 0;
    odd += is_odd_sign || (before >= 0xE0 && byte >= 0xC0 && byte < 0xE0) ? 1 : 0;
    before = byte;
  }
  return 8 * odd <= high;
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
  if (cyrillic > 4 * western && reads_as_russian(bytes)) return "windows-1251";
  if (western > 4 * cyrillic || recode(bytes, "windows-1251").text == recode(bytes, "windows-1252").text)
    return code_page_by_words(bytes, true).value_or("windows-1252");
  if (const auto page = cyrillic == 0 ? code_page_by_words(bytes, true) : std::nullopt) return *page;
  const auto* const odd =
      std::ranges::find_if(bytes, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; });
  throw InputError(
      fmt::format("line {}: the text is not UTF-8, and its code page is unclear; give --encoding with one of "
                  "{}, or the one that it has",
                  1 + std::count(bytes.begin(), odd, '\n'), fmt::join(all_code_pages(), ", ")));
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
  if (is_utf8(bytes)) return std::string(bytes);
  const bool is_damaged_utf8 = is_mostly_utf8(bytes);
  std::optional<std::string> by_words = code_page_by_words(bytes, false);
  // In a code page of one byte, the plain letters of UTF-8 still read as words.
  if (by_words && by_words->starts_with("windows") && *by_words != "windows-1251" && is_damaged_utf8)
    by_words.reset();
  if (!by_words && is_damaged_utf8) return recode_or_throw(bytes, "UTF-8");
  const std::string code_page = by_words ? *by_words : guess_code_page(bytes);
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

}  // namespace trimpack::io
