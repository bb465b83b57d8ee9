#include "io/workbook/compound_file.hpp"

#include "io/text.hpp"
#include "trimpack/problem.hpp"

namespace trimpack::io {
namespace {

/// Numbers from here on are marks, such as that for the end of a chain.
constexpr std::uint32_t first_mark = 0xFFFFFFFB;

/// Sectors of one size, and the table that gives the successor of each.
struct Sectors {
  std::string_view bytes;
  std::size_t size = 0;
  std::string successors;

  /// The last sector of a file may be cut short.
  [[nodiscard]] std::string_view at(std::uint32_t sector) const {
    if (sector * size >= bytes.size()) refuse_damaged_xls();
    return bytes.substr(sector * size, size);
  }

  [[nodiscard]] std::string chain_from(std::uint32_t sector) const {
    std::string chain;
    for (std::size_t length = 0; sector < first_mark; sector = number_at(successors, 4UL * sector, 4)) {
      // Only a chain that runs in a circle can be longer than the file.
      if (length++ > bytes.size() / size) refuse_damaged_xls();
      chain += at(sector);
    }
    return chain;
  }
};

/// An entry of the directory. Those of one folder form a binary tree.
struct DirectoryEntry {
  DirectoryEntry(std::string_view directory, std::uint32_t number) {
    constexpr std::size_t entry_size = 128;
    const auto field = [&](std::size_t offset, std::size_t bytes) {
      return number_at(directory, number * entry_size + offset, bytes);
    };
    for (std::size_t at = 0; at < 64 && field(at, 2) != 0; at += 2) name += static_cast<char>(field(at, 1));
    left = field(0x44, 4);
    right = field(0x48, 4);
    child = field(0x4C, 4);
    first_sector = field(0x74, 4);
    size = field(0x78, 4);
  }

  std::string name;
  std::uint32_t left = 0;
  std::uint32_t right = 0;
  std::uint32_t child = 0;
  std::uint32_t first_sector = 0;
  std::uint32_t size = 0;
};

/// The header lists the first sectors of the table of successors, and a chain of its own lists the rest.
Sectors sectors_of(std::string_view bytes) {
  constexpr std::size_t list_offset = 0x4C;
  constexpr std::size_t header_size = 512;
  const std::uint32_t shift = number_at(bytes, 0x1E, 2);
  if ((shift != 9 && shift != 12) || bytes.size() < 1U << shift) refuse_damaged_xls();
  Sectors sectors{bytes.substr(1U << shift), 1U << shift};
  const std::size_t count = number_at(bytes, 0x2C, 4);
  if (count * sectors.size > bytes.size()) refuse_damaged_xls();
  std::string list(bytes.substr(list_offset, header_size - list_offset));
  for (std::uint32_t next = number_at(bytes, 0x44, 4); list.size() < 4 * count;) {
    const std::string_view more = sectors.at(next);
    next = number_at(more, sectors.size - 4, 4);
    list += more.substr(0, sectors.size - 4);
  }
  for (std::size_t n = 0; n < count; ++n) sectors.successors += sectors.at(number_at(list, 4 * n, 4));
  return sectors;
}

std::optional<DirectoryEntry> entry_named(std::string_view directory, std::string_view name) {
  std::vector<std::uint32_t> waiting{DirectoryEntry(directory, 0).child};
  for (std::size_t visits = 0; !waiting.empty();) {
    const std::uint32_t number = waiting.back();
    waiting.pop_back();
    if (number >= first_mark) continue;
    if (++visits > directory.size() / 64) refuse_damaged_xls();
    DirectoryEntry entry(directory, number);
    if (is_ascii(entry.name) && lower_case(entry.name) == name) return entry;
    waiting.insert(waiting.end(), {entry.left, entry.right});
  }
  return std::nullopt;
}

}  // namespace

void refuse_damaged_xls() { throw InputError("this is not an xls file, or it is damaged"); }

std::uint32_t number_at(std::string_view bytes, std::size_t offset, std::size_t size) {
  if (offset + size > bytes.size()) refuse_damaged_xls();
  std::uint32_t number = 0;
  for (std::size_t n = size; n-- > 0;) number = number << 8U | static_cast<unsigned char>(bytes[offset + n]);
  return number;
}

std::optional<std::string> stream_named(std::string_view bytes, std::string_view name) {
  const Sectors sectors = sectors_of(bytes);
  const std::string directory = sectors.chain_from(number_at(bytes, 0x30, 4));
  const std::optional<DirectoryEntry> entry = entry_named(directory, name);
  if (!entry) return std::nullopt;
  std::string stream;
  if (entry->size >= number_at(bytes, 0x38, 4)) {
    stream = sectors.chain_from(entry->first_sector);
  } else {
    // Short streams lie in small sectors, which together are the stream of the root.
    constexpr std::size_t small_size = 64;
    const std::string pool = sectors.chain_from(DirectoryEntry(directory, 0).first_sector);
    stream = Sectors{pool, small_size, sectors.chain_from(number_at(bytes, 0x3C, 4))}.chain_from(
        entry->first_sector);
  }
  if (stream.size() < entry->size) refuse_damaged_xls();
  stream.resize(entry->size);
  return stream;
}

}  // namespace trimpack::io
