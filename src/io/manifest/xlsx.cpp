#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include <charconv>
#include <functional>
#include <memory>
#include <optional>

#include "io/manifest/manifest.hpp"
#include "model/limits.hpp"

namespace trimpack::io {
namespace {

template <auto Release>
struct ReleaseWith {
  template <class Handle>
  void operator()(Handle* handle) const {
    Release(handle);
  }
};

class Zip {
 public:
  explicit Zip(std::string_view bytes) {
    zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (archive_) return;
    zip_source_free(source);
    throw InputError("this is not an xlsx file, or it is damaged");
  }

  [[nodiscard]] bool has(const std::string& name) const {
    return zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
  }

  /// Reads no more than the entry declares, so a false size cannot get past the limit either.
  [[nodiscard]] std::string read(const std::string& name) const {
    zip_stat_t entry;
    if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) {
      throw InputError(fmt::format("this is not an xlsx file: it has no {}", excerpt(name)));
    }
    if (entry.size > limits::file_bytes) {
      throw InputError(
          fmt::format("{} expands past the limit of {} MiB", excerpt(name), limits::file_bytes >> 20U));
    }
    const std::unique_ptr<zip_file_t, ReleaseWith<zip_fclose>> file(
        zip_fopen_index(archive_.get(), entry.index, 0));
    std::string content(entry.size + 1, '\0');
    const zip_int64_t length = file ? zip_fread(file.get(), content.data(), content.size()) : -1;
    if (length > static_cast<zip_int64_t>(entry.size))
      throw InputError(excerpt(name) + " expands past its declared size");
    // Reading past the end is what compares the checksum.
    if (length != static_cast<zip_int64_t>(entry.size) || zip_fread(file.get(), &content.back(), 1) != 0) {
      throw InputError(excerpt(name) + " is damaged");
    }
    content.pop_back();
    return content;
  }

 private:
  std::unique_ptr<zip_t, ReleaseWith<zip_discard>> archive_;
};

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

/// Calls `open` and `close` for each element, without namespaces. `close` gets the text inside a leaf.
class XmlWalker {
 public:
  using Attribute = std::function<std::string(std::string_view)>;
  std::function<void(std::string_view, const Attribute&)> open = [](std::string_view, const Attribute&) {};
  std::function<void(std::string_view, const std::string&)> close = [](std::string_view, const std::string&) {
  };

  void walk(const Zip& zip, const std::string& part) {
    const std::string xml = zip.read(part);
    parser_.reset(XML_ParserCreate(nullptr));
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int length) {
      static_cast<XmlWalker*>(self)->text_.append(text, length);
    });
    // Entities could expand without bound, and no spreadsheet declares any.
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int) {
      XML_StopParser(static_cast<XmlWalker*>(self)->parser_.get(), XML_FALSE);
    });
    const bool parsed =
        XML_Parse(parser_.get(), xml.data(), static_cast<int>(xml.size()), XML_TRUE) == XML_STATUS_OK;
    if (failure_) std::rethrow_exception(failure_);
    if (!parsed)
      throw InputError(
          fmt::format("{}: broken XML: {}", excerpt(part), XML_ErrorString(XML_GetErrorCode(parser_.get()))));
  }

 private:
  /// Exceptions must not pass through the parser, which is C.
  template <class Work>
  void guarded(const Work& work) {
    if (failure_) return;
    try {
      work();
    } catch (...) {
      failure_ = std::current_exception();
      XML_StopParser(parser_.get(), XML_FALSE);
    }
    text_.clear();
  }

  static void on_open(void* data, const char* name, const char** attributes) {
    auto& self = *static_cast<XmlWalker*>(data);
    self.guarded([&] {
      if (++self.depth_ > limits::nesting_depth) throw InputError("the XML is nested deeper than the limit");
      self.open(local_name(name), [attributes](std::string_view wanted) {
        for (const char** pair = attributes; *pair != nullptr; pair += 2) {
          if (local_name(pair[0]) == wanted) return std::string(pair[1]);
        }
        return std::string();
      });
    });
  }

  static void on_close(void* data, const char* name) {
    auto& self = *static_cast<XmlWalker*>(data);
    --self.depth_;
    self.guarded([&] { self.close(local_name(name), self.text_); });
  }

  std::unique_ptr<XML_ParserStruct, ReleaseWith<XML_ParserFree>> parser_;
  std::string text_;
  int depth_ = 0;
  std::exception_ptr failure_;
};

int whole_number(std::string_view text, int fallback) {
  std::from_chars(text.data(), text.data() + text.size(), fallback);
  return fallback;
}

struct SheetEntry {
  std::string name;
  std::string relation;
  bool hidden = false;
  std::string origin;
};

SheetEntry choose_sheet(const Zip& zip, const std::string& wanted, Warnings& warnings) {
  std::vector<SheetEntry> sheets;
  std::vector<std::string> names;
  XmlWalker walker;
  walker.open = [&](std::string_view element, const XmlWalker::Attribute& attribute) {
    if (element != "sheet") return;
    sheets.push_back(
        {attribute("name"), attribute("id"), lower_case(attribute("state")).ends_with("hidden")});
    names.push_back(excerpt(sheets.back().name));
  };
  walker.walk(zip, "xl/workbook.xml");
  const auto found = std::ranges::find_if(sheets, [&](const SheetEntry& sheet) {
    return wanted.empty() ? !sheet.hidden : lower_case(sheet.name) == lower_case(wanted);
  });
  if (found != sheets.end()) {
    if (wanted.empty() && sheets.size() > 1) {
      found->origin = fmt::format("sheet {} (--sheet chooses another)", excerpt(found->name));
      warnings.push_back(fmt::format("read sheet {} of {}; --sheet chooses another", excerpt(found->name),
                                     fmt::join(names, ", ")));
    }
    return *found;
  }
  const int number = whole_number(wanted, 0);
  if (number >= 1 && number <= std::ssize(sheets) && std::to_string(number) == wanted)
    return sheets[number - 1];
  throw InputError(fmt::format("--sheet: {} is not one of {}", excerpt(wanted), fmt::join(names, ", ")));
}

std::string part_of(const Zip& zip, const SheetEntry& sheet) {
  std::string target;
  XmlWalker walker;
  walker.open = [&](std::string_view element, const XmlWalker::Attribute& attribute) {
    if (element == "Relationship" && attribute("Id") == sheet.relation) target = attribute("Target");
  };
  walker.walk(zip, "xl/_rels/workbook.xml.rels");
  return target.starts_with('/') ? target.substr(1) : "xl/" + target;
}

std::vector<std::string> shared_strings(const Zip& zip) {
  std::vector<std::string> strings;
  bool phonetic = false;
  XmlWalker walker;
  walker.open = [&](std::string_view element, const XmlWalker::Attribute&) {
    if (element == "si") strings.emplace_back();
    phonetic = phonetic || element == "rPh";
  };
  walker.close = [&](std::string_view element, const std::string& text) {
    if (element == "t" && !phonetic && !strings.empty()) strings.back() += text;
    phonetic = phonetic && element != "rPh";
  };
  if (zip.has("xl/sharedStrings.xml")) walker.walk(zip, "xl/sharedStrings.xml");
  return strings;
}

/// Which cell styles show a date. A spreadsheet turns a typed 1.5 into the first of May, and stores 45413.
std::vector<bool> date_styles(const Zip& zip) {
  std::vector<bool> styles;
  std::map<int, bool> custom;
  bool in_cell_styles = false;
  XmlWalker walker;
  walker.open = [&](std::string_view element, const XmlWalker::Attribute& attribute) {
    const int format = whole_number(attribute("numFmtId"), 0);
    const std::string code = lower_case(attribute("formatCode"));
    if (element == "numFmt")
      custom[format] =
          code.find_first_of("0#") == std::string::npos && code.find_first_of("dy") != std::string::npos;
    if (element == "xf" && in_cell_styles) styles.push_back((format >= 14 && format <= 22) || custom[format]);
    in_cell_styles = in_cell_styles || element == "cellXfs";
  };
  walker.close = [&](std::string_view element, const std::string&) {
    in_cell_styles = in_cell_styles && element != "cellXfs";
  };
  if (zip.has("xl/styles.xml")) walker.walk(zip, "xl/styles.xml");
  return styles;
}

class SheetReader {
 public:
  explicit SheetReader(const Zip& zip) : strings_(shared_strings(zip)), dates_(date_styles(zip)) {}

  Table read(const Zip& zip, const std::string& part) {
    XmlWalker walker;
    walker.open = std::bind_front(&SheetReader::open, this);
    walker.close = std::bind_front(&SheetReader::close, this);
    walker.walk(zip, part);
    return std::move(table_);
  }

 private:
  void open(std::string_view element, const XmlWalker::Attribute& attribute) {
    if (element == "row")
      row_ = {std::clamp(whole_number(attribute("r"), row_.line + 1), 0, INT32_MAX - 1), {}};
    if (element == "row") column_ = 0;
    if (element != "c") return;
    std::size_t column = 0;
    for (const char letter : attribute("r").substr(0, 4)) {
      if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
    }
    column_ = column == 0 ? column_ + 1 : column;
    if (column_ > limits::columns)
      throw InputError(fmt::format("row {}: more than the limit of {} columns", row_.line, limits::columns));
    type_ = attribute("t");
    const int style = whole_number(attribute("s"), 0);
    is_date_ = style >= 0 && style < std::ssize(dates_) && dates_[style];
    value_.clear();
    has_formula_ = false;
  }

  void close(std::string_view element, const std::string& text) {
    if (element == "v" || element == "t") value_ += text;
    has_formula_ = has_formula_ || element == "f";
    if (element == "row") table_.append({row_.line, std::move(row_.cells)});
    if (element != "c" || column_ == 0) return;
    Cell cell = finished_cell();
    if (cell.text.empty()) return;
    // Many cells may share one long string.
    bytes_ += cell.text.size() + (column_ > row_.cells.size() ? column_ - row_.cells.size() : 0);
    if (bytes_ > limits::file_bytes) throw InputError("the sheet expands past the size limit");
    row_.cells.resize(std::max(row_.cells.size(), column_));
    row_.cells[column_ - 1] = std::move(cell);
  }

  [[nodiscard]] Cell finished_cell() const {
    if (value_.empty()) return {has_formula_ && type_ != "str" ? "(a formula without a saved result)" : ""};
    if (type_ == "s") {
      const int index = whole_number(value_, -1);
      if (index < 0 || index >= std::ssize(strings_))
        throw InputError(fmt::format("row {}: a cell's text is missing", row_.line));
      return {std::string(trimmed(strings_[index]))};
    }
    if (type_ == "b") return {value_ == "0" ? "false" : "true"};
    const bool is_number = type_.empty() || type_ == "n";
    if (is_number && is_date_) return {"(a date) " + value_};
    return {std::string(trimmed(value_)), is_number};
  }

  std::vector<std::string> strings_;
  std::vector<bool> dates_;
  Table table_;
  TableRow row_;
  std::size_t column_ = 0;  ///< From 1.
  std::size_t bytes_ = 0;
  std::string type_;
  std::string value_;
  bool is_date_ = false;
  bool has_formula_ = false;
};

}  // namespace

Table read_sheet(std::string_view bytes, const std::string& sheet, Warnings& warnings) {
  const Zip zip(bytes);
  const SheetEntry entry = choose_sheet(zip, sheet, warnings);
  Table table = SheetReader(zip).read(zip, part_of(zip, entry));
  table.origin = entry.origin;
  return table;
}

}  // namespace trimpack::io
