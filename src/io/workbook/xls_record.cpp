#include "io/workbook/xls_record.hpp"

#include <utility>

#include "io/words.hpp"
#include "io/workbook/compound_file.hpp"

namespace trimpack::io {

void XlsRecord::enter(std::string_view rest) {
  type_ = static_cast<int>(number_at(rest, 0, 2));
  const std::size_t size = number_at(rest, 2, 2);
  if (4 + size > rest.size()) refuse_damaged_xls();
  data_ = rest.substr(4, size);
  after_ = rest.substr(4 + size);
}

bool XlsRecord::is_continued() const {
  constexpr std::uint32_t continuation = 0x3C;
  return after_.size() >= 4 && number_at(after_, 0, 2) == continuation;
}

void XlsRecord::go_on() {
  if (!is_continued()) refuse_damaged_xls();
  enter(after_);
}

std::uint32_t XlsRecord::number(std::size_t bytes) {
  while (data_.empty()) go_on();
  const std::uint32_t value = number_at(data_, 0, bytes);
  data_.remove_prefix(bytes);
  return value;
}

std::uint64_t XlsRecord::eight_bytes() {
  const std::uint64_t low = number(4);
  return std::uint64_t{number(4)} << 32U | low;
}

void XlsRecord::skip(std::size_t bytes) {
  while (bytes > data_.size()) {
    bytes -= data_.size();
    go_on();
  }
  data_.remove_prefix(bytes);
}

std::string XlsRecord::text(std::size_t length_bytes) {
  constexpr std::uint32_t is_wide = 1;
  constexpr std::uint32_t has_phonetics = 4;
  constexpr std::uint32_t has_fonts = 8;
  const std::size_t length = number(length_bytes);
  std::uint32_t flags = number(1);
  std::size_t trailer = (flags & has_fonts) != 0 ? 4 * number(2) : 0;
  if ((flags & has_phonetics) != 0) trailer += number(4);
  std::string text;
  for (std::uint32_t n = 0, first_half = 0; n < length; ++n) {
    // Each continuation says again how wide its characters are.
    if (data_.empty()) flags = number(1);
    const std::uint32_t code = number((flags & is_wide) != 0 ? 2 : 1);
    const std::uint32_t before = std::exchange(first_half, code >> 10U == 0x36 ? code : 0);
    const bool ends_a_pair = before != 0 && code >> 10U == 0x37;
    if (first_half == 0 && code != 0 && code != '\r')
      text += utf8_of(ends_a_pair ? 0x10000 + ((before & 0x3FFU) << 10U | (code & 0x3FFU)) : code);
  }
  skip(trailer);
  return text;
}

}  // namespace trimpack::io
