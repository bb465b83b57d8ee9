// An xls file is a compound file ([MS-CFB]): a small file system, whose streams are chains of sectors.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace trimpack::io {

inline bool is_compound_file(std::string_view bytes) { return bytes.starts_with("\xD0\xCF\x11\xE0"); }

/// Returns the top-level stream whose name is this in lower case. Throws InputError if the file is damaged.
std::optional<std::string> stream_named(std::string_view bytes, std::string_view name);

/// Reads a little-endian number of up to four bytes. Throws InputError if it lies past the end.
std::uint32_t number_at(std::string_view bytes, std::size_t offset, std::size_t size);

[[noreturn]] void refuse_damaged_xls();

}  // namespace trimpack::io
