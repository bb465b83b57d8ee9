#include "io/workbook/package.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include <charconv>
#include <filesystem>

#include "io/text.hpp"
#include "model/limits.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::io {
namespace {

template <auto Release>
struct ReleaseWith {
  template <class Handle>
  void operator()(Handle* handle) const {
    Release(handle);
  }
};

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

class XmlWalker {
 public:
  explicit XmlWalker(const XmlVisitor& visitor) : visitor_(visitor) {}

  void walk(const std::string& xml, const std::string& part) {
    parser_.reset(XML_ParserCreate(nullptr));
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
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
  }

  static void on_text(void* data, const char* text, int length) {
    auto& self = *static_cast<XmlWalker*>(data);
    self.guarded([&] {
      self.text_.append(text, length);
      self.visitor_.characters({text, static_cast<std::size_t>(length)});
    });
  }

  static void on_open(void* data, const char* name, const char** attributes) {
    auto& self = *static_cast<XmlWalker*>(data);
    self.guarded([&] {
      if (++self.depth_ > limits::nesting_depth) throw InputError("the XML is nested deeper than the limit");
      self.visitor_.open(local_name(name), [attributes](std::string_view wanted) {
        for (const char** pair = attributes; *pair != nullptr; pair += 2) {
          if (local_name(pair[0]) == wanted) return std::string(pair[1]);
        }
        return std::string();
      });
    });
    self.text_.clear();
  }

  static void on_close(void* data, const char* name) {
    auto& self = *static_cast<XmlWalker*>(data);
    --self.depth_;
    self.guarded([&] { self.visitor_.close(local_name(name), self.text_); });
    self.text_.clear();
  }

  const XmlVisitor& visitor_;
  std::unique_ptr<XML_ParserStruct, ReleaseWith<XML_ParserFree>> parser_;
  std::string text_;
  int depth_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

Package::Package(std::string_view bytes) : archive_(nullptr, zip_discard) {
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  throw InputError("this is not an xlsx or ods file, or it is damaged");
}

bool Package::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

/// Reads no more than the entry declares, so a false size cannot get past the limit either.
std::string Package::read(const std::string& name) const {
  zip_stat_t entry;
  if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) {
    throw InputError(fmt::format("this is not an xlsx or ods file: it has no {}", excerpt(name)));
  }
  if (entry.size > limits::file_bytes) {
    throw InputError(
        fmt::format("{} expands past the limit of {} MiB", excerpt(name), limits::file_bytes >> 20U));
  }
  expanded_ += entry.size;
  if (constexpr std::size_t most = 4 * limits::file_bytes; expanded_ > most) {
    throw InputError(
        fmt::format("the sheets together expand past the limit of {} MiB; --sheet chooses one", most >> 20U));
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

void Package::walk(const std::string& part, const XmlVisitor& visitor) const {
  XmlWalker(visitor).walk(read(part), part);
}

std::vector<Relationship> Package::relationships_of(const std::string& part) const {
  const std::filesystem::path own(part);
  const std::string list = own.parent_path() / "_rels" / (own.filename().string() + ".rels");
  std::vector<Relationship> found;
  const auto open = [&](std::string_view element, const XmlVisitor::Attribute& attribute) {
    if (element != "Relationship") return;
    const std::string type = attribute("Type");
    const std::filesystem::path target = own.parent_path() / attribute("Target");
    found.push_back(
        {attribute("Id"), type.substr(type.rfind('/') + 1), target.lexically_normal().relative_path()});
  };
  if (has(list)) walk(list, {open});
  return found;
}

int whole_number(std::string_view text, int fallback) {
  std::from_chars(text.data(), text.data() + text.size(), fallback);
  return fallback;
}

}  // namespace trimpack::io
