// Input past these limits is refused at once. All are well above real use.
#pragma once

#include <cstddef>

namespace trimpack::limits {

inline constexpr int pieces = 100'000;
/// The time of a trajectory grows faster than the square of its boxes.
inline constexpr int paper_pieces = 2'000;
/// The Gram matrix of 100 boxes takes 250 MB.
inline constexpr int dense_pieces = 100;
inline constexpr int dimensions = 8;
inline constexpr std::size_t hold_types = 100;
/// Each type has its own tables of the cargo.
inline constexpr std::size_t types_times_items = 500'000;
inline constexpr std::size_t holds_used = 10'000;
/// The most handling codes of one item.
inline constexpr std::size_t codes = 100;
/// The most different stops.
inline constexpr std::size_t stops = 1'000;
/// This limit applies to each of keep-out volumes, cuts, zones, envelope points, pairs of codes, positions
/// and their limits.
inline constexpr std::size_t hold_features = 1'000;
inline constexpr std::size_t overlaps = 20'000;
inline constexpr std::size_t legs = 30;
/// This limit also applies to what a compressed file expands to.
inline constexpr std::size_t file_bytes = std::size_t{64} << 20;
inline constexpr int nesting_depth = 32;
inline constexpr std::size_t columns = 16'384;
/// Keeps products of eight lengths and a mass finite.
inline constexpr double magnitude = 1e15;
/// An edge below this share of the hold would drown in the geometric tolerance.
inline constexpr double smallest_edge_share = 1e-7;
inline constexpr int threads = 1'024;
inline constexpr int lanes = 65'536;
inline constexpr int kept_plans = 1'000;

}  // namespace trimpack::limits
