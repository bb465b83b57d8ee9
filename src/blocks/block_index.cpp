#include "blocks/block_index.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace trimpack::blocks {
namespace {

using kernels::Index;

class IndexMaker {
 public:
  IndexMaker(const Catalog& catalog, const std::vector<int>& counts)
      : catalog_(catalog), tables_(*catalog.tables) {
    index_.tables = catalog.tables;
    index_.count = counts;
    for (std::size_t kind = 0; kind < counts.size(); ++kind) {
      if (counts[kind] == 0) continue;
      index_.scalars.pieces += counts[kind];
      index_.scalars.value += counts[kind] * catalog.grid.value(catalog.instance.kinds[kind].value);
    }
  }

  OwnedIndex make(const Preferences& preferences) && {
    list_entries(preferences);
    mask_by_size();
    list_users();
    // Lanes read past the last word of a row.
    index_.masks.resize(index_.masks.size() + kernels::widest_team);
    return std::move(index_);
  }

 private:
  [[nodiscard]] int entries() const { return static_cast<int>(index_.block.size()); }
  int* row(int n) { return index_.masks.data() + static_cast<std::ptrdiff_t>(n) * index_.scalars.words; }
  void flip(int n, int entry) { row(n)[entry / 32] ^= 1 << (entry % 32); }

  void list_entries(const Preferences& preferences) {
    const std::vector<double> priority = preferences.priorities(catalog_.instance, index_.count);
    const auto is_available = [&](const Need& need) { return need.count <= index_.count[need.kind]; };
    std::vector<std::pair<float, int>> ranked;
    for (int block = 0; block < std::ssize(catalog_.facts); ++block) {
      const BlockFacts& facts = catalog_.facts[block];
      if (facts.looseness > preferences.looseness || !std::ranges::all_of(facts.needs, is_available))
        continue;
      double volume = 0;
      for (const Need& need : facts.needs)
        volume += need.count * catalog_.instance.kinds[need.kind].volume * priority[need.kind];
      const double crowd = preferences.crowd_power * std::log2(tables_.blocks[block].pieces);
      ranked.emplace_back(static_cast<float>(crowd - std::log2(volume)), block);
    }
    std::ranges::sort(ranked);
    for (const auto& [lack, block] : ranked) {
      index_.block.push_back(block);
      index_.appeal.push_back(ranked.front().first - lack);
      index_.mass.push_back(tables_.blocks[block].mass);
      index_.base.push_back(catalog_.facts[block].base);
      for (int k = 0; k < 3; ++k) index_.size[k].push_back(tables_.blocks[block].size[k]);
    }
    index_.scalars.words = (entries() + 31) / 32;
    index_.scalars.lightest = ranked.empty() ? 0 : std::ranges::min(index_.mass);
  }

  void mask_by_size() {
    Index& scalars = index_.scalars;
    index_.masks.resize(std::size_t{Index::size_rows + 3 * Index::levels} * scalars.words);
    for (int k = 0; k < 3 && entries() > 0; ++k) {
      const auto log_scale = [](int length) { return kernels::bits_as<int>(kernels::real(length)); };
      const int range = log_scale(std::ranges::max(index_.size[k])) - log_scale(tables_.scalars.smallest[k]);
      scalars.level_scale[k] = (Index::levels - 1) / static_cast<float>(std::max(range, 1));
    }
    for (int entry = 0; entry < entries(); ++entry) {
      flip(Index::all_row, entry);
      if (!catalog_.facts[index_.block[entry]].floor_only) flip(Index::raised_row, entry);
      for (int k = 0; k < 3; ++k) flip(scalars.size_row(tables_.scalars, k, index_.size[k][entry]), entry);
    }
    for (int level = 0; level < 3 * Index::levels; ++level) {
      int* const own = row(Index::size_rows + level);
      if (level % Index::levels > 0)
        std::transform(own, own + scalars.words, own - scalars.words, own, std::bit_or<>());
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
          visit(entry, index_.first_shortage[need.kind] + need.count);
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
  OwnedIndex index_;
};

}  // namespace

std::shared_ptr<const OwnedIndex> make_index(const Catalog& catalog, const Preferences& preferences,
                                             const std::vector<int>& counts) {
  return std::make_shared<OwnedIndex>(IndexMaker(catalog, counts).make(preferences));
}

std::int64_t index_work(const Catalog& catalog) { return 5'000 + 70 * std::ssize(catalog.facts); }

std::vector<int> all_pieces(const Instance& instance) {
  std::vector<int> counts;
  counts.reserve(instance.kinds.size());
  for (const Kind& kind : instance.kinds) counts.push_back(kind.loadable());
  return counts;
}

}  // namespace trimpack::blocks
