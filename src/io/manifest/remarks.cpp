#include "io/manifest/remarks.hpp"

#include "io/manifest/notation.hpp"
#include "io/manifest/title.hpp"
#include "io/text.hpp"

namespace trimpack::io {
namespace {

/// Leaves out the words that only say "note" or "all the goods", so that the rest can be read like a title.
std::string gist_of(std::string_view clause) {
  using enum Meaning;
  std::string gist;
  for (const Phrase& phrase : phrases_of(clause)) {
    const bool is_padding = phrase.meanings.has_any({filler, remark, any, name, description, package,
                                                     packages, pallet, pallets, weak_count, count, piece}) &&
                            !phrase.meanings.has_any(words_of_rules() | Meanings{negation});
    if (!is_padding) gist += phrase.text + "\n";
  }
  return gist;
}

/// Splits at punctuation, and drops a number in front, as of a list of notes. A colon stays with its clause.
std::vector<std::string> clauses_of(std::string_view remark) {
  std::string text = replaced(replaced(replaced(narrowed(remark), "。", "."), "、", ","), ":", ":.");
  for (const char* conjunction : {" and ", " AND ", " und ", " et ", " y "})
    text = replaced(text, conjunction, ",");
  const Numerals numerals(text);
  if (!numerals.runs.empty() && numerals.gaps[0].empty() && numerals.gaps[1].find_first_of(".),") == 0)
    text.erase(0, numerals.runs[0].size() + 1);
  return split(text, ",;.!/&\n");
}

}  // namespace

void RemarkedRules::restrict(Item& item) const {
  item.stackable = item.stackable && !is_not_stackable;
  item.floor_only = item.floor_only || is_floor_only;
  item.fragile = item.fragile || is_fragile;
  // A cylinder that is listed as lying is the right way up when it lies.
  if (item.shape == ItemShape::cylinder && item.rotation == lying) return;
  if (stays_upright && item.rotation != Rotation::none()) item.rotation = Rotation::upright();
  if (keeps_its_turn) item.rotation = Rotation::none();
}

RemarkedRules rules_in(std::string_view remark) {
  constexpr std::size_t longest_remark = 500;
  RemarkedRules rules;
  if (remark.size() > longest_remark) return rules;
  bool singles_out = false;
  for (const std::string& clause : clauses_of(remark)) {
    const std::string gist = gist_of(clause);
    const Title title = read_title(gist);
    // "Floor only" is a rule, and "Ground floor" is a heading.
    if (title.field == Field::floor_only && phrases_of(gist).size() == phrases_of(clause).size()) continue;
    const bool has_digits = !Numerals(clause).runs.empty();
    singles_out = singles_out || has_digits || (clause.ends_with(':') && !gist.empty());
    const bool is_no_plain_rule =
        !title.field || title.field == Field::max_layers || title.field == Field::stack_class;
    rules = rules.with({title.field == Field::not_stackable, title.field == Field::this_side_up,
                        title.field == Field::orientation_locked, title.field == Field::floor_only,
                        title.field == Field::fragile,
                        is_no_plain_rule && title.meanings.has_any(words_of_rules())});
  }
  return singles_out && rules.any() ? RemarkedRules{.is_unclear = true} : rules;
}

}  // namespace trimpack::io
