#include "io/vocabulary.hpp"

#include <nlohmann/json.hpp>
#include <unordered_map>

#include "io/text.hpp"
#include "model/names.hpp"
#include "util/embedded.hpp"

namespace trimpack {

// clang-format off
template <>
inline constexpr std::array enum_words<io::Meaning>{
    "id"sv, "code"sv, "name"sv, "description"sv, "line"sv,
    "length"sv, "depth"sv, "width"sv, "height"sv, "diameter"sv, "size"sv, "height_first"sv, "height_second"sv, "x"sv, "y"sv, "z"sv,
    "mass"sv, "gross"sv, "net"sv,
    "count"sv, "weak_count"sv, "number"sv, "number_of"sv, "package"sv, "packages"sv, "pallet"sv, "pallets"sv, "content"sv,
    "product"sv, "per"sv, "piece"sv, "total"sv, "filler"sv, "limit"sv, "other"sv, "not"sv, "can"sv,
    "stackable"sv, "this_side_up"sv, "tiltable"sv, "rotation"sv, "locked"sv, "top"sv, "load"sv, "floor"sv, "value"sv,
    "fixed"sv, "cg_offset"sv, "rule"sv,
    "fragile"sv, "layers"sv, "stack_class"sv, "stop"sv, "codes"sv, "group"sv, "penalty"sv, "holds"sv,
    "subtotal"sv, "support"sv, "on_others"sv, "unit"sv, "volume"sv, "remark"sv, "hold"sv, "payload"sv, "inside"sv, "approximately"sv, "to"sv,
    "yes"sv, "no"sv, "blank"sv, "none"sv, "upright"sv, "any"sv,
    "preposition"sv, "m"sv, "cm"sv, "mm"sv, "in"sv, "ft"sv, "kg"sv, "t"sv, "lb"sv, "g"sv};
// clang-format on

namespace io {
namespace {

struct Vocabulary {
  struct Entry {
    Meanings meanings;
    std::vector<std::string> code_pages;
  };

  Vocabulary() {
    for (const auto& [name, content] : embedded_files()) {
      if (name.starts_with("languages/")) learn(std::string(name), nlohmann::json::parse(content));
    }
    for (const auto& [key, entry] : entries) {
      using enum Meaning;
      // Short words are one slip away from too many others, as "count" is from "county".
      const std::size_t letters = codes_in(key).size();
      if ((letters >= 5 && entry.meanings.has_any({length, width, height, depth, diameter})) ||
          (letters >= 6 && entry.meanings.has_any({mass, count, size, stackable})))
        often_mistyped.emplace_back(codes_in(key), key);
    }
    std::ranges::sort(often_mistyped);
  }

  void learn(const std::string& name, const nlohmann::json& language) {
    const std::vector<std::string> own_pages = language.at("code_pages");
    for (const std::string& page : own_pages) {
      if (std::ranges::count(code_pages, page) == 0) code_pages.push_back(page);
    }
    for (const auto& [names, words] : language.at("words").items()) {
      Meanings meanings;
      for (const std::string& meaning : split(names, " "))
        meanings = meanings | Meanings{from_name<Meaning>(meaning, name)};
      for (const std::string word : words) {
        Entry& entry = entries[key_of(word)];
        entry.meanings = entry.meanings | meanings;
        entry.code_pages.insert(entry.code_pages.end(), own_pages.begin(), own_pages.end());
      }
    }
  }

  [[nodiscard]] Meanings find(const std::string& key) const {
    const auto found = entries.find(key);
    return found == entries.end() ? Meanings() : found->second.meanings;
  }

  std::unordered_map<std::string, Entry> entries;
  std::vector<std::string> code_pages;
  /// The letters and the key of each word that respelled() may return.
  std::vector<std::pair<std::u32string, std::string>> often_mistyped;
};

/// Whether one letter that is added, dropped, changed or swapped with the next turns a word into another.
bool is_one_slip_apart(std::u32string_view one, std::u32string_view other) {
  const auto same = static_cast<std::size_t>(std::ranges::mismatch(one, other).in1 - one.begin());
  if (one.size() > other.size()) return one.substr(same + 1) == other.substr(same);
  if (one.size() < other.size()) return one.substr(same) == other.substr(same + 1);
  if (same == one.size()) return false;
  return one.substr(same + 1) == other.substr(same + 1) ||
         (one[same] == other[same + 1] && one[same + 1] == other[same] &&
          one.substr(same + 2) == other.substr(same + 2));
}

const Vocabulary& vocabulary() {
  static const Vocabulary known;
  return known;
}

/// Splits a compound such as Bruttogewicht or lengthcm. Leaves the phrases as they were if the word is none.
bool split_compound(const Word& word, int most_parts, std::vector<Phrase>& phrases) {
  constexpr std::size_t longest_compound = 48;
  // Short words turn up inside others by chance, so only some may be parts.
  const Meanings short_parts{Meaning::id, Meaning::cm,   Meaning::mm,     Meaning::kg,
                             Meaning::lb, Meaning::mass, Meaning::number, Meaning::negation};
  const std::string& text = word.text;
  for (std::size_t length = text.size(); length > 1 && text.size() <= longest_compound; --length) {
    const Phrase head{{text.substr(0, length), word.after}, vocabulary().find(text.substr(0, length))};
    if (head.meanings.is_unknown() || (length == 2 && !head.meanings.has_any(short_parts))) continue;
    phrases.push_back(head);
    if (length == text.size() ||
        (most_parts > 1 && split_compound({text.substr(length)}, most_parts - 1, phrases)))
      return true;
    phrases.pop_back();
  }
  return false;
}

}  // namespace

Meanings meanings_of(std::string_view text) {
  constexpr std::size_t longest_phrase = 100;
  return text.size() > longest_phrase ? Meanings() : vocabulary().find(key_of(text));
}

std::vector<Phrase> phrases_of(std::string_view text) {
  constexpr std::size_t most_words = 8;
  constexpr int most_parts = 3;
  const std::vector<Word> words = words_of(text);
  std::vector<Phrase> phrases;
  for (std::size_t first = 0, end = 1; first < words.size(); first = end++) {
    Phrase phrase{words[first], {}};
    std::string key;
    for (std::size_t last = first; last < std::min(words.size(), first + most_words); ++last) {
      if (last > first && words[last].after == '(') break;
      key += words[last].text;
      if (const Meanings meanings = vocabulary().find(key); !meanings.is_unknown()) {
        phrase = {{key, words[first].after}, meanings};
        end = last + 1;
      }
    }
    if (!phrase.meanings.is_unknown() || !split_compound(phrase, most_parts, phrases))
      phrases.push_back(phrase);
  }
  return phrases;
}

std::optional<std::string> respelled(const std::string& word) {
  const std::u32string letters = codes_in(word);
  std::optional<std::string> found;
  for (const auto& [known, key] : vocabulary().often_mistyped) {
    // "Eight" is no slip for "weight" or "height".
    if (letters.size() < 4 || known[0] != letters[0] || !is_one_slip_apart(letters, known)) continue;
    if (found && !vocabulary().find(*found).has_any(vocabulary().find(key))) return std::nullopt;
    found = key;
  }
  return found;
}

const std::vector<std::string>& all_code_pages() { return vocabulary().code_pages; }

bool is_written_in(const Phrase& phrase, const std::string& code_page) {
  const auto found = vocabulary().entries.find(phrase.text);
  return found != vocabulary().entries.end() && std::ranges::count(found->second.code_pages, code_page) > 0;
}

}  // namespace io
}  // namespace trimpack
