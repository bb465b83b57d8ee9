#include "io/manifest/title.hpp"

#include <algorithm>

#include "io/text.hpp"

namespace trimpack::io {
namespace {

/// Reads a title by the meanings of its words, in any order.
class TitleReader {
  using enum Meaning;

 public:
  explicit TitleReader(std::vector<Phrase> phrases) : phrases_(std::move(phrases)) {
    take_units();
    title_.meanings = meanings_among(phrases_);
    title_.is_all_known = std::ranges::none_of(phrases_, &Meanings::is_unknown, &Phrase::meanings);
  }

  Title read() && {
    if (read_routing()) return title_;
    const bool is_something_else = means(other) && !has_any({stackable, this_side_up, tiltable});
    if (is_something_else || mixes_measures_)
      return {.meanings = title_.meanings, .is_all_known = title_.is_all_known};
    static_cast<void>(read_place() || read_rule() || read_diameter() || read_size() || read_mass() ||
                      read_count() || read_id());
    if (title_.field && title_.unit && title_.unit->measure != measure_of(*title_.field)) {
      // "Size (kg)" is nothing, but "Stackable (kg)" may well be a limit.
      if (is_rule(*title_.field)) title_.suspect = Field::max_top_load;
      title_.field.reset();
    }
    return title_;
  }

 private:
  [[nodiscard]] bool has(Meaning meaning) const { return title_.meanings.has(meaning); }
  [[nodiscard]] bool has_any(const Meanings& meanings) const { return title_.meanings.has_any(meanings); }
  /// Whether a word has this meaning, and cannot be passed over.
  [[nodiscard]] bool means(Meaning meaning) const {
    return std::ranges::any_of(phrases_, [&](const Phrase& phrase) {
      return phrase.meanings.has(meaning) && (phrases_.size() == 1 || !phrase.meanings.has(filler));
    });
  }
  /// Whether every word has one of these meanings, or says nothing.
  [[nodiscard]] bool is_only(const Meanings& meanings) const {
    return std::ranges::all_of(
        phrases_, [&](const Phrase& phrase) { return phrase.meanings.has_any(meanings | Meanings{filler}); });
  }
  /// Likewise, or says what it is of.
  [[nodiscard]] bool is_just(const Meanings& meanings) const {
    return is_only(meanings | Meanings{per, piece, product, package, pallet});
  }

  bool take(Field field, int rank = 0) {
    title_.field = field;
    title_.rank = rank;
    return true;
  }

  /// Takes the units out of the title, along with the "in" of "length in cm".
  void take_units() {
    for (auto phrase = phrases_.end(); phrase != phrases_.begin();) {
      const bool ends_its_part = phrase == phrases_.end() || phrase->after == '(';
      const auto unit = unit_among((--phrase)->meanings);
      if (!unit || (phrase->meanings.has(preposition) && !ends_its_part)) continue;
      mixes_measures_ = mixes_measures_ || title_.unit.value_or(*unit).measure != unit->measure;
      title_.unit = title_.unit.value_or(*unit);
      const bool is_in_brackets = phrase->after == '(';
      phrase = phrases_.erase(phrase);
      // The last of "Д х Ш х В" is no preposition.
      const auto before = phrase - phrases_.begin();
      if (before > 1 && !is_in_brackets && phrase[-1].meanings.has(preposition) &&
          !phrase[-2].meanings.has(x))
        phrase = phrases_.erase(phrase - 1);
    }
  }

  [[nodiscard]] std::optional<int> axis() const {
    const int named = (has(x) ? 1 : 0) + (has(y) ? 1 : 0) + (has(z) ? 1 : 0);
    return named == 1 ? std::optional(has(x) ? 0 : has(y) ? 1 : 2) : std::nullopt;
  }

  /// Where it goes, and with what. Only a title that says nothing else is taken for that.
  bool read_routing() {
    for (const auto& [meaning, field] : {std::pair(stop, Field::stop),
                                         {codes, Field::codes},
                                         {group, Field::group},
                                         {penalty, Field::penalty},
                                         {holds, Field::holds},
                                         {stack_class, Field::stack_class}}) {
      if (has(meaning) && !title_.unit && is_only({meaning, id, code, number, per, piece}))
        return take(field, has(other) ? 1 : 0);
    }
    const bool limits_each_hold = has(limit) && has(per) && has(hold) && !title_.unit &&
                                  is_only({limit, per, hold, count, weak_count, piece, packages, number_of});
    return limits_each_hold && take(Field::max_per_hold);
  }

  bool read_place() {
    if (has(value) && is_just({value})) return take(Field::value);
    const auto along = axis();
    if (!along || !has_any({fixed, cg_offset}) || !is_only({fixed, cg_offset, x, y, z})) return false;
    return take(
        static_cast<Field>(static_cast<int>(has(fixed) ? Field::fixed_x : Field::cg_offset_x) + *along));
  }

  /// The "no" of "Stack no." is a number.
  [[nodiscard]] bool is_negated() const {
    return std::ranges::any_of(phrases_, [&](const Phrase& phrase) {
      return phrase.meanings.has(negation) && (&phrase == phrases_.data() || !phrase.meanings.has(number));
    });
  }

  /// A word that is not known could turn a rule round, so there may be none.
  bool read_rule() {
    const bool is_a_load =
        has(load) ? has_any({top, stackable, limit}) : has(mass) && has_any({top, stackable});
    if (has(support) && is_just({support, can, load, negation}) && !title_.unit)
      return take(is_negated() ? Field::not_stackable : Field::stackable);
    if (!is_a_load && !has_any(words_of_rules() | Meanings{top})) return false;
    const bool negated = is_negated();
    const auto says = [&](const Meanings& meanings) {
      return has_any(meanings) &&
             is_just(meanings | Meanings{can} | (negated ? Meanings{negation} : Meanings{}));
    };
    if (is_a_load && is_just({top, stackable, load, mass, limit, can})) return take(Field::max_top_load);
    // "Layers" alone may be those of the cartons on a pallet.
    if (has(layers) && has_any({limit, stackable, can}) &&
        is_only({layers, limit, stackable, can, count, number_of}))
      return take(Field::max_layers);
    if (says({fragile}) && !negated) return take(Field::fragile);
    if (says({stackable})) return take(negated ? Field::not_stackable : Field::stackable);
    if (has(stackable) && says({stackable, on_others}))
      return take(negated ? Field::floor_only : Field::stacks_on_others);
    if (says({this_side_up}) && !negated) return take(Field::this_side_up);
    if (says({tiltable})) return take(negated ? Field::this_side_up : Field::tiltable);
    if (says({floor}) && !negated && !has(can)) return take(Field::floor_only);
    if (says({rotation}))
      return take(negated ? Field::orientation_locked : has(can) ? Field::rotatable : Field::rotation);
    if (has(rotation) && says({rotation, locked}) && !negated) return take(Field::orientation_locked);
    title_.suspect = has_any({rotation, tiltable}) ? Field::rotation
                     : has(this_side_up)           ? Field::this_side_up
                     : has(floor)                  ? Field::floor_only
                     : has(layers)                 ? Field::max_layers
                     : has(fragile)                ? Field::fragile
                     : has(stack_class)            ? Field::stack_class
                     : is_a_load                   ? Field::max_top_load
                                                   : Field::not_stackable;
    return true;
  }

  /// "Ø x H" is a whole size, and the inside of a pipe takes no room.
  bool read_diameter() {
    if (!has(diameter) || has_any({inside, limit})) return false;
    const bool is_plain = is_just({diameter, length, height, size, x, gross});
    if (has_any({length, height})) return is_plain && take(Field::size);
    return take(Field::diameter, is_plain ? 0 : Title::by_some_words);
  }

  bool read_size() {
    const Meanings edges{length, depth, width, height};
    std::vector<const Phrase*> named;
    for (const Phrase& phrase : phrases_) {
      // "En" is a width in Turkish, "В" a height in Russian, and both are prepositions.
      const bool is_last = &phrase == &phrases_.back();
      const bool is_preposition = phrase.meanings.has(preposition) && !is_last && &phrase != phrases_.data();
      if (phrase.meanings.has_any(edges) && !is_preposition) named.push_back(&phrase);
    }
    const bool is_plain = is_just(edges | Meanings{size, x, y, z, gross, net});
    const bool has_only_letters =
        std::ranges::all_of(named, [](const Phrase* phrase) { return phrase->text.size() <= 2; });
    const Meanings against{mass, count, packages, total, limit, value, id, code, number, load};
    if (!is_plain && (has_any(against) || (has_only_letters && !has(size)))) return false;
    const int rank = !is_plain ? Title::by_some_words : 0;
    if (named.size() == 3 || (named.empty() && has(size) && (!axis() || phrases_.size() > 3))) {
      const auto is_height = [](const Phrase* phrase) { return phrase->meanings.has(height); };
      const auto place = std::ranges::find_if(named, is_height);
      title_.height_place = place != named.end() ? static_cast<int>(place - named.begin())
                            : has(height_first)  ? 0
                            : has(height_second) ? 1
                                                 : 2;
      return take(Field::size, rank);
    }
    if (named.empty()) return has(size) && take(edge_fields.at(axis().value_or(0)), rank);
    if (named.size() == 1 && named[0]->text == "w" && title_.unit && title_.unit->measure == Measure::mass)
      return take(Field::mass, 1);
    for (const auto& [meaning, field] : {std::pair(length, Field::length),
                                         {width, Field::width},
                                         {height, Field::height},
                                         {depth, Field::depth}}) {
      const auto is_it = [meaning = meaning](const Phrase* phrase) { return phrase->meanings.has(meaning); };
      if (std::ranges::all_of(named, is_it)) return take(field, rank);
    }
    return false;
  }

  bool read_mass() {
    const bool is_plain = is_just({mass, gross, net, total});
    const bool says_it_all = title_.unit && title_.unit->measure == Measure::mass;
    if (!has(mass) && !(is_plain && (says_it_all || has_any({gross, net})))) return false;
    if (!is_plain && has_any({limit, count, length, width, height, size, value, id, code, number}))
      return false;
    const bool is_of_one = has_any({per, piece, package, product});
    const int rank = has(net) ? 3 : is_of_one && !has(total) ? 0 : has(gross) || !has(mass) ? 2 : 1;
    return take(has(total) ? Field::line_mass : Field::mass, rank + (is_plain ? 0 : Title::by_some_words));
  }

  /// Returns whether the title is about what a package contains, as in "Units per box" or "pcs/ctn".
  [[nodiscard]] bool is_content() const {
    for (std::size_t i = 0; i < phrases_.size(); ++i) {
      const bool is_after_per = phrases_[i].after == '/' || (i > 0 && phrases_[i - 1].meanings.has(per));
      if (is_after_per && phrases_[i].meanings.has_any({package, pallet})) return true;
    }
    return has(content);
  }

  bool read_count() {
    if (phrases_.empty()) return false;
    const bool asks_how_many =
        has_any({count, number_of}) || (phrases_.size() > 1 && phrases_[0].meanings.has(number));
    const bool is_plain = is_just({count, weak_count, number, number_of, packages, pallets, total, content});
    const bool is_weak = has(weak_count) && is_only({weak_count, total, per, package, pallet}) &&
                         (is_content() || !has_any({package, pallet}));
    if (!has_any({count, packages, pallets, content}) && !is_weak &&
        !(asks_how_many && has_any({package, pallet, weak_count})))
      return false;
    if (!is_plain && has_any({id, code, name, description, limit})) return false;
    if (is_content()) {
      title_.counted = Counted::content;
      return true;
    }
    title_.counted = has_any({pallet, pallets})                   ? Counted::pallets
                     : has(packages)                              ? Counted::packages
                     : !has(package)                              ? Counted::goods
                     : has(count) && !has_any({total, number_of}) ? Counted::either
                                                                  : Counted::packages;
    if (is_plain) return take(Field::count, title_.counted == Counted::goods && !asks_how_many ? 1 : 0);
    title_.suspect = Field::count;
    return true;
  }

  bool read_id() {
    const Meanings names{id, code, name, description, line};
    const auto unknown = std::ranges::count_if(phrases_, &Meanings::is_unknown, &Phrase::meanings);
    const auto is_fitting = [&](const Phrase& phrase) {
      return phrase.meanings.is_unknown() ||
             phrase.meanings.has_any(names |
                                     Meanings{filler, product, package, pallet, number, support, hold});
    };
    const bool is_numbered = has(number) && has_any({package, pallet, product});
    if (!(has_any(names) || is_numbered) || unknown > 1 || has(other) ||
        !std::ranges::all_of(phrases_, is_fitting))
      return false;
    const int rank = has(id) ? 0 : has(code) ? 1 : has(name) ? 2 : has(description) ? 3 : 4;
    const auto telling =
        std::ranges::count_if(phrases_, [](const Phrase& phrase) { return !phrase.meanings.has(filler); });
    return take(Field::id, rank + (telling == 1 && unknown == 0 ? 0 : Title::by_some_words));
  }

  std::vector<Phrase> phrases_;
  Title title_;
  bool mixes_measures_ = false;  ///< As kg/m does.
};

}  // namespace

Meanings words_of_rules() {
  using enum Meaning;
  return {stackable, this_side_up, tiltable, rotation, floor, fragile, layers, stack_class, rule};
}

Field field_named(const std::string& word) { return from_name<Field>(replaced(word, "-", "_"), "--column"); }

Measure measure_of(Field field) {
  if ((field >= Field::length && field <= Field::size) || field >= Field::fixed_x) return Measure::length;
  return field == Field::mass || field == Field::line_mass || field == Field::max_top_load ? Measure::mass
                                                                                           : Measure::none;
}

bool is_rule(Field field) { return field >= Field::rotation && field <= Field::penalty; }

bool is_of_shipments(Field field) { return field >= Field::codes && field <= Field::penalty; }

Title read_title(std::string_view text) {
  if (text.empty() || text.size() > longest_title) return {};
  std::vector<Phrase> phrases = phrases_of(text);
  const Title title = TitleReader(phrases).read();
  if (title.is_all_known || title.field || title.suspect) return title;
  bool is_corrected = false;
  for (Phrase& phrase : phrases) {
    const auto meant = phrase.meanings.is_unknown() ? respelled(phrase.text) : std::nullopt;
    if (meant) std::tie(phrase.meanings, is_corrected) = std::pair(meanings_of(*meant), true);
  }
  if (!is_corrected) return title;
  Title corrected = TitleReader(std::move(phrases)).read();
  corrected.is_misspelt = true;
  return corrected.field && corrected.is_all_known ? corrected : title;
}

}  // namespace trimpack::io
