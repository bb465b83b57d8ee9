#include "io/manifest/header.hpp"

#include <fmt/format.h>

#include <set>

#include "model/names.hpp"

namespace trimpack {

template <>
inline constexpr std::array enum_words<io::Field>{
    "id"sv,           "length"sv,      "width"sv,      "height"sv,       "size"sv,      "mass"sv,
    "line_mass"sv,    "count"sv,       "rotation"sv,   "this_side_up"sv, "stackable"sv, "not_stackable"sv,
    "max_top_load"sv, "floor_only"sv,  "value"sv,      "fixed_x"sv,      "fixed_y"sv,   "fixed_z"sv,
    "cg_offset_x"sv,  "cg_offset_y"sv, "cg_offset_z"sv};

namespace io {
namespace {

struct Synonyms {
  Field field;
  int rank;
  std::string_view titles;  ///< In lower case, without units, spaces or punctuation.
};

constexpr std::array<Synonyms, 24> synonyms{{
    {Field::id, 0, "id|itemid|pieceid|cargoid|boxid|identifier|kennung|ид|идентификатор"},
    {Field::id, 1,
     "sku|ref|reference|code|itemno|itemnumber|itemcode|partno|partnumber|awb|artikelnummer|artikelnr|"
     "артикул|код"},
    {Field::id, 2,
     "name|item|itemname|label|cargo|product|article|artikel|bezeichnung|наименование|название|груз|"
     "наименованиегруза"},
    {Field::id, 3, "description|desc|goods|commodity|beschreibung|описание"},
    {Field::id, 4, "no|nr|pos|position|line|#|№|№пп|пп|номер"},
    {Field::length, 0, "length|len|l|lg|lgth|länge|laenge|lange|длина|дл|д"},
    {Field::length, 1, "depth|tiefe|глубина"},
    {Field::width, 0, "width|wid|w|wd|breadth|b|breite|ширина|шир|ш"},
    {Field::height, 0, "height|hgt|ht|h|höhe|hoehe|hohe|высота|выс|в"},
    {Field::size, 0,
     "size|dimensions|dimension|dims|dim|measurements|lwh|lbh|abmessungen|abmessung|maße|größe|габариты|"
     "размеры|размер|габаритныеразмеры|дшв"},
    {Field::mass, 0, "unitweight|unitmass|stückgewicht|einzelgewicht"},
    {Field::mass, 1, "mass|weight|wt|wgt|masse|gewicht|масса|вес"},
    {Field::mass, 2,
     "grossweight|grossmass|grosswt|gross|gw|weightgross|bruttogewicht|brutto|gewichtbrutto|весбрутто|"
     "массабрутто|брутто"},
    {Field::mass, 3, "netweight|netmass|netwt|nw|nettogewicht|netto|веснетто|массанетто|нетто"},
    {Field::line_mass, 0, "linemass|lineweight|gesamtgewicht|gesamtmasse"},
    {Field::count, 0,
     "count|qty|quantity|pcs|pieces|noofpieces|numberofpieces|noofpcs|anzahl|anz|menge|stück|stueck|stk|"
     "stückzahl|количество|колво|кол|шт|колвомест|количествомест|мест"},
    {Field::count, 1, "units|cartons|ctns|packages|pkgs|boxes|colli|kolli|number|amount"},
    {Field::rotation, 0, "rotation|orientation|drehung|ausrichtung|поворот|вращение|ориентация"},
    {Field::this_side_up, 0,
     "thissideup|thiswayup|upright|keepupright|tsu|oben|dieseseiteoben|aufrecht|nichtkippen|верх|"
     "некантовать"},
    {Field::stackable, 0, "stackable|stack|stapelbar|штабелируемый|штабелирование|штабелируется"},
    {Field::not_stackable, 0,
     "notstackable|nonstackable|unstackable|donotstack|nostack|nichtstapelbar|нештабелировать"},
    {Field::max_top_load, 0,
     "maxtopload|topload|maxload|maxstackweight|auflast|maxauflast|нагрузкасверху|макснагрузка"},
    {Field::floor_only, 0, "flooronly|onfloor|floor|nurboden|тольконаполу|тольконапол"},
    {Field::value, 0, "value|wert|ценность"},
}};

constexpr std::string_view per_piece_words =
    "per|each|ea|unit|piece|pc|pcs|item|box|carton|pro|je|stück|stk|за|ед|единицы|шт|места|место|одного|1";
constexpr std::string_view per_line_words = "total|line|sum|gesamt|общий|общая|всего|итого";
constexpr std::string_view filler_words = "outer|overall|cargo|груза";
constexpr std::string_view edge_order_words = "l|w|h|b|x|lxwxh|lxbxh|lwh|д|ш|в|х|дхшхв|дxшxв";

struct Title {
  Field field;
  int rank;
  std::optional<Unit> unit;
};

std::optional<Title> look_up(const std::vector<std::string>& words,
                             std::initializer_list<std::string_view> dropped = {}) {
  std::string phrase;
  for (const std::string& word : words) {
    if (std::ranges::none_of(dropped, [&](std::string_view list) { return is_among(word, list); }))
      phrase += word;
  }
  for (const Synonyms& entry : synonyms) {
    if (is_among(phrase, entry.titles)) return Title{entry.field, entry.rank, {}};
  }
  for (std::size_t field = 0; field < enum_words<Field>.size(); ++field) {
    if (replaced(enum_words<Field>[field], "_", "") == phrase) return Title{static_cast<Field>(field), 0, {}};
  }
  if (is_among(replaced(replaced(phrase, "x", ""), "х", ""), "lwh|lbh|дшв")) return Title{Field::size, 0, {}};
  return std::nullopt;
}

/// Takes the last word that is a unit out of a title, with the "in" of "length in cm".
std::optional<Unit> take_unit(std::vector<std::string>& words) {
  for (std::size_t i = words.size(); i-- > 0;) {
    const auto unit = unit_named(words[i]);
    if (!unit) continue;
    const bool with_preposition = i > 1 && is_among(words[i - 1], "in|в") && !is_among(words[i - 2], "ш|x|х");
    words.erase(words.begin() + static_cast<std::ptrdiff_t>(with_preposition ? i - 1 : i),
                words.begin() + static_cast<std::ptrdiff_t>(i + 1));
    return unit;
  }
  return std::nullopt;
}

std::optional<Title> name_field(const std::vector<std::string>& words, const std::optional<Unit>& unit) {
  if (auto title = look_up(words, {filler_words})) return title;
  if (auto title = look_up(words, {edge_order_words}); title && title->field == Field::size) return title;
  auto title = look_up(words, {filler_words, per_piece_words, per_line_words});
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return is_among(word, list); });
  };
  // "kg" and "total kg" say it all.
  const auto is_qualifier = [](const std::string& word) {
    return is_among(word, per_piece_words) || is_among(word, per_line_words);
  };
  if (unit && unit->measure == Measure::mass && std::ranges::all_of(words, is_qualifier))
    title = {Field::mass, 2, {}};
  if (!title || title->field == Field::id) return std::nullopt;
  if (title->field == Field::mass && has(per_line_words)) return Title{Field::line_mass, title->rank, {}};
  if (title->field == Field::mass && has(per_piece_words) && title->rank < 3) title->rank = 0;
  return has(per_line_words) && title->field != Field::count ? std::nullopt : title;
}

std::optional<Title> read_title(const std::string& text, const ReadOptions& options) {
  constexpr std::size_t longest_title = 200;
  if (text.empty() || text.size() > longest_title) return std::nullopt;
  std::vector<std::string> words = words_of(text);
  const std::optional<Unit> unit = take_unit(words);
  std::optional<Title> title;
  for (const auto& [field, wanted] : options.columns) {
    if (words_of(wanted) == words_of(text) || (!words.empty() && words_of(wanted) == words)) {
      title = {from_name<Field>(replaced(field, "-", "_"), "--column"), -1, {}};
    }
  }
  if (!title) title = name_field(words, unit);
  // As in LengthCm.
  for (const char* suffix : {"mm", "cm", "kg"}) {
    if (!title && !unit && words.size() == 1 && words[0].ends_with(suffix)) {
      return read_title(words[0].substr(0, words[0].size() - 2) + " " + suffix, options);
    }
  }
  if (!title) return std::nullopt;
  if (unit && unit->measure == measure_of(title->field)) title->unit = unit;
  // "W (kg)" is a weight, and "Size (kg)" is nothing.
  if (unit && !title->unit && title->rank >= 0) {
    if (words != std::vector<std::string>{"w"}) return std::nullopt;
    title = {Field::mass, 1, unit};
  }
  return title;
}

int header_score(const TableRow& row, const ReadOptions& options) {
  std::set<Field> fields;
  for (const Cell& cell : row.cells) {
    if (const auto title = read_title(cell.text, options)) fields.insert(title->field);
  }
  return static_cast<int>(fields.size());
}

std::size_t likeliest_header(const Table& table, const ReadOptions& options) {
  std::size_t best = 0;
  int best_score = 0;
  for (std::size_t row = 0; row < std::min(table.rows.size(), header_search_rows); ++row) {
    const int score = header_score(table.rows[row], options);
    if (score > best_score) std::tie(best, best_score) = std::pair(row, score);
  }
  return best;
}

void read_unit_row(const Table& table, Header& header) {
  if (header.row + 1 == table.rows.size()) return;
  const std::vector<Cell>& cells = table.rows[header.row + 1].cells;
  std::map<Field, Unit> units;
  for (const auto& [field, column] : header.columns) {
    if (measure_of(field) == Measure::none || column.index >= cells.size() ||
        cells[column.index].text.empty())
      continue;
    std::vector<std::string> words = words_of(cells[column.index].text);
    const auto unit = take_unit(words);
    if (!unit || !words.empty() || unit->measure != measure_of(field) || column.unit.value_or(*unit) != *unit)
      return;
    units[field] = *unit;
  }
  for (const auto& [field, unit] : units) header.columns[field].unit = unit;
  header.row += units.empty() ? 0 : 1;
}

/// Where a field can be had in two ways, keeps the more direct one unless the user chose the other.
void drop_redundant(std::map<Field, Column>& columns) {
  const auto prefer = [&](std::initializer_list<Field> direct, Field other) {
    if (!columns.contains(other)) return;
    const bool complete = std::ranges::all_of(direct, [&](Field field) { return columns.contains(field); });
    if (complete && columns[other].rank >= 0) {
      columns.erase(other);
      return;
    }
    for (const Field field : direct) columns.erase(field);
  };
  prefer({Field::length, Field::width, Field::height}, Field::size);
  prefer({Field::mass}, Field::line_mass);
  prefer({Field::rotation}, Field::this_side_up);
}

void require_fields(const Header& header, const TableRow& row, const ReadOptions& options) {
  for (const auto& [field, wanted] : options.columns) {
    const auto found = header.columns.find(from_name<Field>(replaced(field, "-", "_"), "--column"));
    if (found == header.columns.end() || found->second.rank >= 0) {
      throw InputError(fmt::format("line {}: --column: no column is headed {}", row.line, excerpt(wanted)));
    }
  }
  for (const Field edge : {Field::length, Field::width, Field::height}) {
    if (header.columns.contains(edge) || header.columns.contains(Field::size)) continue;
    throw InputError(
        fmt::format("line {0}: no header names the {1}; give --column {1}=HEADER", row.line, name_of(edge)));
  }
}

}  // namespace

Measure measure_of(Field field) {
  if ((field >= Field::length && field <= Field::size) || field >= Field::fixed_x) return Measure::length;
  return field == Field::mass || field == Field::line_mass || field == Field::max_top_load ? Measure::mass
                                                                                           : Measure::none;
}

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t at = list.find(word); !word.empty() && at != std::string_view::npos;
       at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == '|') && (end == list.size() || list[end] == '|')) return true;
  }
  return false;
}

std::vector<std::string> words_of(std::string_view text) {
  std::string plain = replaced(lower_case(text), "×", " x ");
  for (const char* blank : {"\u00A0", "\u202F", "\u200B", "–", "—", "（", "）"})
    plain = replaced(plain, blank, " ");
  // Some systems store an umlaut as two characters.
  for (const auto& [apart, joined] :
       {std::pair("a\u0308", "ä"), {"o\u0308", "ö"}, {"u\u0308", "ü"}, {"и\u0306", "й"}}) {
    plain = replaced(plain, apart, joined);
  }
  std::vector<std::string> words = split(plain, " \t\r\n_-.,:;/\\()[]{}*?!'");
  std::erase(words, "");
  return words;
}

int best_header_score(const Table& table, const ReadOptions& options) {
  return table.rows.empty() ? 0 : header_score(table.rows[likeliest_header(table, options)], options);
}

Header find_header(const Table& table, const ReadOptions& options, Warnings& warnings) {
  if (table.rows.empty()) throw InputError("the table is empty");
  Header header;
  header.row = likeliest_header(table, options);
  const TableRow& row = table.rows[header.row];
  header.width = row.cells.size();
  std::multimap<Field, Column> candidates;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const auto title = read_title(row.cells[i].text, options);
    if (!title) continue;
    const Column& column =
        candidates.emplace(title->field, Column{i, row.cells[i].text, title->unit, title->rank})->second;
    const auto [kept, fresh] = header.columns.emplace(title->field, column);
    if (column.rank < kept->second.rank) kept->second = column;
  }
  for (const auto& [field, column] : candidates) {
    const Column& kept = header.columns[field];
    if (column.index == kept.index || column.rank != kept.rank || field == Field::id) continue;
    throw InputError(
        fmt::format("line {0}: both {1} and {2} could be the {3}; give --column {3}=HEADER, or rename one",
                    row.line, excerpt(kept.title), excerpt(column.title), name_of(field)));
  }
  drop_redundant(header.columns);
  require_fields(header, row, options);

  std::vector<std::string> unused;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const bool used =
        std::ranges::any_of(header.columns, [&](const auto& entry) { return entry.second.index == i; });
    if (!used && !row.cells[i].text.empty()) unused.push_back(excerpt(row.cells[i].text));
  }
  if (!unused.empty())
    warnings.push_back(
        fmt::format("columns not used: {}; --column FIELD=HEADER maps one", fmt::join(unused, ", ")));
  read_unit_row(table, header);
  return header;
}

}  // namespace io
}  // namespace trimpack
