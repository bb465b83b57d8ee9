// What the words of a manifest mean. The words themselves are in data/languages/, and docs/manifests.md
// explains each meaning.
#pragma once

#include <bitset>
#include <cstdint>
#include <initializer_list>
#include <optional>

#include "io/words.hpp"

namespace trimpack::io {

// clang-format off
enum class Meaning : std::uint8_t {
  id, code, name, description, line,
  length, depth, width, height, diameter, size, height_first, height_second, x, y, z,
  mass, gross, net,
  count, weak_count, number, number_of, package, packages, pallet, pallets, content,
  product, per, piece, total, filler, limit, other, negation, can,
  stackable, this_side_up, tiltable, rotation, locked, top, load, floor, value, fixed, cg_offset, rule,
  fragile, layers, stack_class, stop, codes, group, penalty, holds,
  subtotal, support, on_others, unit_of_measure, volume, remark, hold, payload, inside, approximately, to,
  yes, no, blank, none, upright, any,
  preposition, m, cm, mm, in, ft, kg, t, lb, g,
};
// clang-format on

class Meanings {
 public:
  Meanings() = default;
  Meanings(std::initializer_list<Meaning> meanings) {
    for (const Meaning meaning : meanings) bits_.set(static_cast<std::size_t>(meaning));
  }

  [[nodiscard]] bool has(Meaning meaning) const { return bits_[static_cast<std::size_t>(meaning)]; }
  [[nodiscard]] bool has_any(const Meanings& others) const { return (bits_ & others.bits_).any(); }
  [[nodiscard]] bool is_unknown() const { return bits_.none(); }
  Meanings operator|(Meanings others) const {
    others.bits_ |= bits_;
    return others;
  }

 private:
  std::bitset<static_cast<std::size_t>(Meaning::g) + 1> bits_;
};

/// One or more words that have a meaning together, or one that has none.
struct Phrase : Word {
  Meanings meanings;
};

inline Meanings meanings_among(const std::vector<Phrase>& phrases) {
  Meanings all;
  for (const Phrase& phrase : phrases) all = all | phrase.meanings;
  return all;
}

/// Returns the meanings of the whole text, in any language.
Meanings meanings_of(std::string_view text);

/// The longest phrases first. A word that is not known is tried as a compound of known ones.
std::vector<Phrase> phrases_of(std::string_view text);

/// Returns the word that one slip of the finger would turn into this one, if it is the only such word of the
/// main fields. The word is in its folded form.
std::optional<std::string> respelled(const std::string& word);

/// The code pages of all languages, and of a phrase those of the languages that have it.
const std::vector<std::string>& all_code_pages();
bool is_written_in(const Phrase& phrase, const std::string& code_page);

}  // namespace trimpack::io
