// The workbook stream of an xls file is a row of records ([MS-XLS] 2.1.4). Every function here throws
// InputError where the data ends too early.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace trimpack::io {

/// Reads the fields of one record in turn. A long record goes on in further ones, and so does its reader.
class XlsRecord {
 public:
  /// Takes the record at the start of `rest`, which has to outlive it.
  explicit XlsRecord(std::string_view rest) { enter(rest); }

  [[nodiscard]] int type() const { return type_; }
  [[nodiscard]] XlsRecord next() const { return XlsRecord(after_); }
  /// Returns how many bytes are left before any continuation.
  [[nodiscard]] std::size_t bytes_left() const { return data_.size(); }
  [[nodiscard]] bool is_at_end() const { return data_.empty() && !is_continued(); }

  /// Reads a number of up to four bytes.
  std::uint32_t number(std::size_t bytes);
  int word() { return static_cast<int>(number(2)); }
  std::uint64_t eight_bytes();
  void skip(std::size_t bytes);
  /// Reads a string whose length is given in so many bytes, and returns it in UTF-8.
  std::string text(std::size_t length_bytes);

 private:
  void enter(std::string_view rest);
  [[nodiscard]] bool is_continued() const;
  void go_on();

  int type_ = 0;
  std::string_view data_;
  std::string_view after_;
};

}  // namespace trimpack::io
