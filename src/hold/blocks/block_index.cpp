#include "hold/blocks/block_index.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace trimpack::blocks {
namespace {

using kernels::Index;

/// Small tables are quick to copy, and on a GPU they fit into shared memory.
kernels::TableCapacity usual_capacity(const Instance& instance, const OwnedIndex& index, double volume) {
  const int all = index.scalars.pieces;
  const auto kinds = static_cast<int>(index.kinds.size());
  const double fitting_share = volume > 0 ? std::clamp(instance.room.volume() / volume, 0.0, 1.0) : 1;
  const int pieces = std::min(all, static_cast<int>(2 * fitting_share * all) + 32);
  const int placements = std::min(pieces, 4 * kinds + 32);
  const auto whole = [](int rows) { return kernels::round_up(std::max(rows, 1), kernels::widest_team); };
  return {.placements = whole(placements),
          .spaces = whole(32 + placements),
          .stacks = whole(pieces),
          .load_paths = whole(4 * pieces + 64),
          .nearby = whole(64 + placements / 16),
          .moves = 1,
          .index_words = whole(index.scalars.words + 1),
          .kinds = whole(kinds)};
}

class IndexMaker {
 public:
  IndexMaker(const Catalog& catalog, std::span<const Entry> pieces, const Allowance& allowance)
      : catalog_(catalog), tables_(*catalog.tables), pieces_(pieces) {
    index_.tables = catalog.tables;
    index_.scalars.payload = allowance.payload;
    index_.zone_payload = allowance.zones;
    for (const auto& [number, count, worth, priority] : pieces) {
      const Kind& kind = catalog.instance.kinds[number];
      index_.kinds.push_back(number);
      index_.count.push_back(count);
      index_.worth.push_back(worth);
      if (count == 0) continue;
      index_.scalars.pieces += count;
      index_.scalars.value += count * worth;
      volume_ += count * kind.volume;
      mass_ += count * kind.mass;
    }
    slots_.kinds = OnHost()(index_.kinds);
  }

  [[nodiscard]] bool has(const Need& need) const {
    const int slot = slots_.slot_of(need.kind);
    return slot < slots_.kinds.size && slots_.kinds[slot] == need.kind && need.count <= index_.count[slot];
  }

  /// Returns the logarithm of how much the preferences like a block.
  [[nodiscard]] double appeal_of(int block, const Preferences& preferences) const {
    double volume = 0;
    for (const Need& need : catalog_.facts[block].needs)
      volume += need.count * catalog_.instance.kinds[need.kind].volume *
                pieces_[slots_.slot_of(need.kind)].priority;
    return std::log2(volume) + preferences.broad_first * std::log2(catalog_.facts[block].footprint) -
           preferences.crowd_power * std::log2(tables_.blocks[block].pieces);
  }

  /// Makes the index from the blocks. Each is paired with the negative of its appeal, and they are sorted.
  OwnedIndex make(const std::vector<std::pair<float, int>>& ranked) && {
    for (const auto& [lack, block] : ranked) add_entry(block, ranked.front().first - lack);
    index_.scalars.words = (entries() + 31) / 32;
    index_.scalars.lightest = ranked.empty() ? 0 : std::ranges::min(index_.mass);
    mask_by_size();
    mask_by_stop();
    list_users();
    // Lanes read past the last word of a row.
    index_.masks.resize(index_.masks.size() + kernels::widest_team);
    index_.usual = usual_capacity(catalog_.instance, index_, volume_);
    return std::move(index_);
  }

 private:
  [[nodiscard]] int entries() const { return static_cast<int>(index_.block.size()); }
  int* row(int n) { return index_.masks.data() + static_cast<std::ptrdiff_t>(n) * index_.scalars.words; }
  void flip(int n, int entry) { row(n)[entry / 32] ^= 1 << (entry % 32); }

  /// Marks an entry in a pair of rows: one for the floor, and one for above it.
  void mark_levels(int first_row, int entry) {
    flip(first_row, entry);
    if (!catalog_.facts[index_.block[entry]].floor_only) flip(first_row + Index::raised_row, entry);
  }

  void add_entry(int block, float appeal) {
    const BlockFacts& facts = catalog_.facts[block];
    index_.block.push_back(block);
    index_.size_and_appeal.push_back({tables_.blocks[block].size, appeal});
    index_.mass.push_back(tables_.blocks[block].mass);
    index_.base.push_back(facts.base);
    const double times_the_mean = mass_ > 0 ? facts.density * volume_ / mass_ : 1;
    index_.density.push_back(static_cast<float>(std::clamp(std::log2(times_the_mean + 1e-9) / 2, -1.0, 1.0)));
  }

  void mask_by_size() {
    Index& scalars = index_.scalars;
    index_.masks.resize(std::size_t{Index::size_rows + 3 * Index::levels} * scalars.words);
    for (int k = 0; k < 3 && entries() > 0; ++k) {
      const auto log_scale = [](int length) { return kernels::bits_as<int>(kernels::real(length)); };
      const auto edge = [k](const kernels::SizeAndAppeal& entry) { return entry.size[k]; };
      const int range = log_scale(edge(std::ranges::max(index_.size_and_appeal, {}, edge))) -
                        log_scale(tables_.scalars.smallest[k]);
      scalars.level_scale[k] = (Index::levels - 1) / static_cast<float>(std::max(range, 1));
    }
    for (int entry = 0; entry < entries(); ++entry) {
      mark_levels(Index::all_row, entry);
      for (int k = 0; k < 3; ++k)
        flip(scalars.size_row(tables_.scalars, k, index_.size_and_appeal[entry].size[k]), entry);
    }
    for (int level = 0; level < 3 * Index::levels; ++level) {
      int* const own = row(Index::size_rows + level);
      if (level % Index::levels > 0)
        std::transform(own, own + scalars.words, own - scalars.words, own, std::bit_or<>());
    }
  }

  void mask_by_stop() {
    if (!tables_.scalars.has_stops) return;
    std::map<int, int> row_of_stop;
    for (const int block : index_.block) row_of_stop.emplace(tables_.blocks[block].stop, 0);
    if (row_of_stop.size() < 2) return;
    Index& scalars = index_.scalars;
    int next = scalars.first_stop_row = static_cast<int>(index_.masks.size()) / scalars.words;
    for (auto& [stop, first] : row_of_stop) first = scalars.last_stop_row = std::exchange(next, next + 2);
    index_.masks.resize(static_cast<std::size_t>(next) * scalars.words);
    for (int entry = 0; entry < entries(); ++entry) {
      mark_levels(row_of_stop[tables_.blocks[index_.block[entry]].stop], entry);
    }
  }

  /// A counting sort of the needs, by kind and count.
  void list_users() {
    int slots = 0;
    for (const int count : index_.count)
      index_.first_shortage.push_back(std::exchange(slots, slots + count + 1));
    const auto for_each_need = [&](const auto& visit) {
      for (int entry = 0; entry < entries(); ++entry) {
        for (const Need& need : catalog_.facts[index_.block[entry]].needs)
          visit(entry, index_.first_shortage[slots_.slot_of(need.kind)] + need.count);
      }
    };
    std::vector<int> next(slots + 1);
    for_each_need([&](int /*entry*/, int slot) { ++next[slot + 1]; });
    std::partial_sum(next.begin(), next.end(), next.begin());
    index_.users.resize(next.back());
    for_each_need([&](int entry, int slot) { index_.users[next[slot]++] = entry; });
    for (int slot = 0; slot < slots; ++slot) index_.shortages.push_back({next[slot]});
    for (std::size_t kind = 0; kind < index_.count.size(); ++kind)
      mask_shortages(
          std::span(index_.shortages).subspan(index_.first_shortage[kind], index_.count[kind] + 1));
  }

  void mask_shortages(std::span<kernels::Shortage> shortages) {
    // A mask is quicker than a list from about one user for each vector of words.
    constexpr int words_for_one_user = 16;
    constexpr std::size_t most_words = 1 << 20;
    const int words = index_.scalars.words;
    int mask = Index::all_row;
    int struck_from = shortages.back().first_user;
    for (auto shortage = shortages.rbegin(); shortage != shortages.rend(); ++shortage) {
      if (shortages.back().first_user - shortage->first_user <= 1 + words / words_for_one_user) continue;
      if (shortage->first_user < struck_from) {
        if (index_.masks.size() > most_words) return;
        const int previous = std::exchange(mask, static_cast<int>(index_.masks.size() / words));
        index_.masks.resize(index_.masks.size() + words);
        std::copy_n(row(previous), words, row(mask));
        while (struck_from > shortage->first_user) flip(mask, index_.users[--struck_from]);
      }
      shortage->mask = mask;
    }
  }

  const Catalog& catalog_;
  const OwnedTables& tables_;
  std::span<const Entry> pieces_;
  OwnedIndex index_;
  Index slots_;  ///< This index only serves to find the slot of a kind.
  double volume_ = 0;
  double mass_ = 0;
};

}  // namespace

std::shared_ptr<const OwnedIndex> make_index(const Catalog& catalog, const Preferences& preferences,
                                             std::span<const Entry> pieces, const kernels::Int3& room,
                                             const Allowance& allowance) {
  IndexMaker maker(catalog, pieces, allowance);
  std::vector<std::pair<float, int>> ranked;
  for (const Entry& own : pieces) {
    for (const int block : catalog.blocks_of_kind[own.kind]) {
      const BlockFacts& facts = catalog.facts[block];
      if (facts.looseness <= preferences.looseness && fits_in(catalog.tables->blocks[block].size, room) &&
          std::ranges::all_of(facts.needs, [&](const Need& need) { return maker.has(need); }))
        ranked.emplace_back(static_cast<float>(-maker.appeal_of(block, preferences)), block);
    }
  }
  std::ranges::sort(ranked);
  return std::make_shared<OwnedIndex>(std::move(maker).make(ranked));
}

Indexer::Indexer(const Catalog& catalog, const Preferences& preferences, const std::vector<int>& counts)
    : catalog_(catalog),
      preferences_(preferences),
      priorities_(preferences.priorities(catalog.instance, counts)) {}

std::shared_ptr<const OwnedIndex> Indexer::index_of(std::span<const Need> pieces, const kernels::Int3& room,
                                                    const Allowance& allowance) const {
  std::vector<Entry> entries;
  entries.reserve(pieces.size());
  for (const auto& [kind, count] : pieces)
    entries.push_back({kind, count, count > 0 ? catalog_.grid.value(catalog_.instance.kinds[kind].value) : 0,
                       priorities_[kind]});
  return make_index(catalog_, preferences_, entries, room, allowance);
}

std::shared_ptr<const OwnedIndex> make_index(const Catalog& catalog, const Preferences& preferences,
                                             const std::vector<int>& counts) {
  std::vector<Need> pieces;
  pieces.reserve(counts.size());
  for (const int count : counts) pieces.push_back({static_cast<int>(pieces.size()), count});
  return Indexer(catalog, preferences, counts)
      .index_of(pieces, catalog.tables->scalars.room, catalog.grid.allowance());
}

std::int64_t index_work(const Catalog& catalog) { return 5'000 + 70 * std::ssize(catalog.facts); }

std::vector<int> all_pieces(const Instance& instance) {
  std::vector<int> counts;
  counts.reserve(instance.kinds.size());
  for (const Kind& kind : instance.kinds) counts.push_back(kind.loadable());
  return counts;
}

std::vector<int> first_pieces(const Instance& instance, std::span<const int> kinds, double volume) {
  std::vector<int> counts(instance.kinds.size());
  double mass = instance.payload;
  for (const int number : kinds) {
    const Kind& kind = instance.kinds[number];
    const double wanted =
        std::min(std::ceil(volume / kind.volume), kind.mass > 0 ? mass / kind.mass : infinity);
    counts[number] =
        kind.fixed.empty() ? static_cast<int>(std::clamp<double>(wanted, 0, kind.loadable())) : kind.count;
    volume -= counts[number] * kind.volume;
    mass -= counts[number] * kind.mass;
  }
  return counts;
}

std::vector<int> pieces_within_payload(const Instance& instance) {
  std::vector<double> yields;
  yields.reserve(instance.kinds.size());
  for (const Kind& kind : instance.kinds) yields.push_back(kind.fixed.empty() ? -kind.mass / kind.value : 1);
  return first_pieces(instance, best_first(yields), infinity);
}

}  // namespace trimpack::blocks
