// Text as it is compared: without case, accents or forms of width.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace trimpack::io {

std::string folded(std::string_view text);

/// Turns full-width digits, letters and signs into the plain ones. Unlike folded(), it leaves 10² alone.
std::string narrowed(std::string_view text);

/// Returns the code points of a text.
std::u32string codes_in(std::string_view text);

/// Half of a surrogate pair gives the replacement character.
std::string utf8_of(unsigned code);

struct Word {
  std::string text;  ///< The text in its folded form.
  char after = ' ';  ///< '/' if a slash comes before it, and '(' for a bracket or a colon.
};

/// Splits at spaces and punctuation, between digits and letters, and in camelCase. Chinese, Japanese and
/// Korean need no spaces, so each of their characters is a word.
std::vector<Word> words_of(std::string_view text);

/// Returns the words of a text, joined into one key.
std::string key_of(std::string_view text);

}  // namespace trimpack::io
