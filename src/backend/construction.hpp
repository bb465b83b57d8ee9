// A job of the construction kernel, and the owners of the arrays that it reads.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "kernels/load/job.hpp"
#include "kernels/load/memory.hpp"

namespace trimpack {

/// Where a back end that shares the host's memory finds an array.
struct OnHost {
  template <class T>
  kernels::List<T> operator()(const std::vector<T>& values) const {
    return {values.data(), static_cast<int>(values.size())};
  }
};

struct OwnedTables {
  kernels::Tables scalars;
  std::array<std::vector<float>, 3> rows;
  std::vector<kernels::Shape> shapes;
  std::vector<kernels::Brick> bricks;
  std::vector<kernels::Block> blocks;
  std::vector<kernels::PlacedBlock> fixed;
  std::vector<kernels::Cuboid> obstacles;
  std::vector<kernels::Plane> contour;
  std::vector<kernels::MassZone> zones;

  /// locate(vector) says where the kernel finds that array.
  template <class Locate = OnHost>
  [[nodiscard]] kernels::Tables view(Locate&& locate = {}) const {
    kernels::Tables tables = scalars;
    for (int k = 0; k < 3; ++k) tables.rows[k] = locate(rows[k]);
    tables.shapes = locate(shapes);
    tables.bricks = locate(bricks);
    tables.blocks = locate(blocks);
    tables.fixed = locate(fixed);
    tables.obstacles = locate(obstacles);
    tables.contour = locate(contour);
    tables.zones = locate(zones);
    return tables;
  }
};

struct OwnedIndex {
  std::shared_ptr<const OwnedTables> tables;
  kernels::Index scalars;
  /// A capacity that is enough for most loads. Each job sets its own number of moves.
  kernels::TableCapacity usual;
  std::vector<kernels::SizeAndAppeal> size_and_appeal;
  std::vector<int> block, mass, kinds, count, worth, first_shortage, zone_payload, masks, users;
  std::vector<float> base, density;
  std::vector<kernels::Shortage> shortages;

  template <class Locate = OnHost>
  [[nodiscard]] kernels::Index view(Locate&& locate = {}) const {
    kernels::Index index = scalars;
    index.size_and_appeal = locate(size_and_appeal);
    index.block = locate(block);
    index.mass = locate(mass);
    index.base = locate(base);
    index.density = locate(density);
    index.kinds = locate(kinds);
    index.zone_payload = locate(zone_payload);
    index.masks = locate(masks);
    index.count = locate(count);
    index.worth = locate(worth);
    index.first_shortage = locate(first_shortage);
    index.shortages = locate(shortages);
    index.users = locate(users);
    return index;
  }
};

using PlacedBlocks = std::vector<kernels::PlacedBlock>;

/// Builds or rebuilds loads. All jobs of a batch have the same tables.
struct Construction {
  std::shared_ptr<const OwnedIndex> index;
  /// The blocks to put back first, or null. Their pieces are among those of the index.
  std::shared_ptr<const PlacedBlocks> start;
  kernels::BuildTask task;

  kernels::BuildResult result;
  PlacedBlocks best;  ///< The best load, if it beats the task's score.
  std::vector<kernels::Branch> branches;
  double seconds = 0;

  [[nodiscard]] bool finished() const { return result.status == kernels::Build::done; }
  [[nodiscard]] bool has_load() const { return result.score > task.to_beat; }
  [[nodiscard]] kernels::TableCapacity usual_capacity() const {
    kernels::TableCapacity capacity = index->usual;
    capacity.moves = task.first_branch + task.branches;
    return capacity;
  }
};

/// Returns a capacity that is enough for two kinds of job.
inline kernels::TableCapacity joined(const kernels::TableCapacity& a, const kernels::TableCapacity& b) {
  return {std::max(a.placements, b.placements),   std::max(a.spaces, b.spaces), std::max(a.stacks, b.stacks),
          std::max(a.load_paths, b.load_paths),   std::max(a.nearby, b.nearby), std::max(a.moves, b.moves),
          std::max(a.index_words, b.index_words), std::max(a.kinds, b.kinds)};
}

/// Tables that have grown stay so, unless they were for a much larger load: going back copies them whole.
inline kernels::TableCapacity refitted(const kernels::TableCapacity& present,
                                       const kernels::TableCapacity& needed) {
  return present.kinds > 4 * needed.kinds ? needed : joined(present, needed);
}

/// Doubles the tables that were full.
inline kernels::TableCapacity grown(kernels::TableCapacity capacity, int full) {
  using kernels::Full;
  const auto grow = [&](int& rows, int table) { rows *= (full & table) != 0 ? 2 : 1; };
  grow(capacity.placements, Full::placements);
  grow(capacity.spaces, Full::spaces);
  grow(capacity.nearby, Full::spaces);
  grow(capacity.stacks, Full::stacks);
  grow(capacity.load_paths, Full::load_paths);
  return capacity;
}

}  // namespace trimpack
