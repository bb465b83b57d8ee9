#include "hold/walls/offers.hpp"

#include <cmath>
#include <numeric>

namespace trimpack::walls {
namespace {

class Dealer {
 public:
  Dealer(const std::vector<WallRegion>& regions, const blocks::Catalog& catalog, std::vector<int> counts,
         kernels::Random& random)
      : regions_(regions),
        catalog_(catalog),
        tables_(catalog.tables->view()),
        left_(std::move(counts)),
        random_(random),
        fussiness_(random.uniform(0, 8)),
        offers_(regions.size()) {
    std::vector<blocks::Need> fixed;
    for (const kernels::PlacedBlock& placed : tables_.fixed) count_in(placed, fixed);
    for (std::size_t n = 0; n < regions.size(); ++n) {
      offers_[n].pieces = fixed;
      double room = regions[n].box.volume();
      for (const kernels::PlacedBlock& placed : regions[n].blocks) {
        count_in(placed, offers_[n].pieces);
        room -= tables_.box_of(placed).volume();
      }
      appetites_.push_back(
          {static_cast<int>(n), std::max(room, 0.0) + tuning_.least_room * regions[n].box.volume()});
    }
  }

  /// The pieces with the highest priority go first, and of equal ones any.
  void deal_pieces(const blocks::Indexer& indexer) {
    std::vector<std::pair<double, int>> kinds;
    for (int kind = 0; kind < std::ssize(left_); ++kind) {
      if (left_[kind] > 0) kinds.emplace_back(indexer.priority_of(kind) * random_.uniform(), kind);
    }
    std::ranges::sort(kinds, std::greater<>());
    int refusals = 0;
    for (auto next = kinds.begin();
         next != kinds.end() && !appetites_.empty() && refusals < tuning_.most_refusals; ++next) {
      const int kind = next->second;
      bool taken = true;
      for (int n = 0; n < tuning_.regions_for_a_kind && left_[kind] > 0 && taken && !appetites_.empty(); ++n)
        taken = deal(kind, n + 1 == tuning_.regions_for_a_kind);
      refusals = taken ? 0 : refusals + 1;
    }
  }

  /// Each region keeps the mass that it has, and those with new pieces share what is left of each limit.
  void deal_masses() {
    const blocks::Allowance whole = catalog_.grid.allowance();
    blocks::Allowance loose = whole;
    for (const kernels::PlacedBlock& placed : tables_.fixed) blocks::deduct(tables_, placed, loose);
    for (std::size_t n = 0; n < regions_.size(); ++n) {
      offers_[n].allowance = {0, std::vector<int>(whole.zones.size())};
      for (const kernels::PlacedBlock& placed : regions_[n].blocks)
        blocks::deduct(tables_, placed, offers_[n].allowance);
    }
    share_out(whole.payload, loose.payload, {0, kernels::most_cells},
              [](Offer& offer) -> int& { return offer.allowance.payload; });
    for (std::size_t zone = 0; zone < whole.zones.size(); ++zone) {
      share_out(whole.zones[zone], loose.zones[zone], tables_.zones.data[zone],
                [zone](Offer& offer) -> int& { return offer.allowance.zones[zone]; });
    }
  }

  std::vector<Offer> take_offers() {
    for (Offer& offer : offers_) offer.pieces = blocks::merged(std::move(offer.pieces));
    return std::move(offers_);
  }

 private:
  struct Appetite {
    int region;
    double room;
    int kinds = 0;
  };

  void count_in(const kernels::PlacedBlock& placed, std::vector<blocks::Need>& pieces) {
    for (const kernels::Brick& brick : catalog_.bricks_of(placed.block)) {
      const int kind = tables_.shapes[brick.shape].kind;
      pieces.push_back({kind, brick.pieces()});
      left_[kind] -= brick.pieces();
    }
  }

  /// How much of a region's thinnest side a piece can take up, or 0 if it does not fit.
  [[nodiscard]] double snugness(int kind, const kernels::Cuboid& region) const {
    const kernels::Int3 room = region.size();
    const auto thinnest = std::ranges::min_element(room) - room.begin();
    double best = 0;
    for (const int block : catalog_.singles_of_kind[kind]) {
      const kernels::Int3& size = tables_.blocks[block].size;
      if (blocks::fits_in(size, room)) best = std::max(best, 1.0 * size[thinnest] / room[thinnest]);
    }
    return best;
  }

  /// Gives pieces of a kind to the best of a few regions, or returns false if they fit none of those.
  bool deal(int kind, bool is_last_chance) {
    Appetite* best = nullptr;
    double best_score = 0;
    const int stop = along_x(tables_, catalog_.instance.kinds[kind].stop);
    for (int n = 0; n < tuning_.regions_drawn * std::min(catalog_.instance.stops, tuning_.regions_drawn);
         ++n) {
      Appetite& appetite = appetites_[random_.below(appetites_.size())];
      if (!regions_[appetite.region].stops.has(stop)) continue;
      const double score =
          appetite.room * std::pow(snugness(kind, regions_[appetite.region].box), fussiness_);
      if (score > best_score) std::tie(best, best_score) = std::pair(&appetite, score);
    }
    if (best == nullptr) return false;
    const double volume = catalog_.instance.kinds[kind].volume / std::pow(catalog_.grid.cell(), 3);
    const double share = is_last_chance ? 1 : random_.uniform();
    const auto count = static_cast<int>(std::clamp(share * best->room / volume, 1.0, 1.0 * left_[kind]));
    offers_[best->region].pieces.push_back({kind, count});
    offers_[best->region].has_news = true;
    left_[kind] -= count;
    best->room -= count * volume / tuning_.surplus;
    if (best->room <= 0 || ++best->kinds == tuning_.most_kinds) {
      *best = appetites_.back();
      appetites_.pop_back();
    }
    return true;
  }

  /// part_of(offer) comes in as the negative of the mass that the region has, and goes out as its limit.
  template <class Part>
  void share_out(int whole, int loose, const kernels::MassZone& stretch, const Part& part_of) {
    const auto may_gain = [&](std::size_t n) {
      return offers_[n].has_news && regions_[n].box.low[0] < stretch.to &&
             regions_[n].box.high[0] > stretch.from;
    };
    std::int64_t held = 0;
    std::vector<std::size_t> takers;
    for (std::size_t n = 0; n < offers_.size(); ++n) {
      held -= part_of(offers_[n]);
      if (may_gain(n)) takers.push_back(n);
    }
    // A draft may be over a limit.
    loose = std::max(loose, 0);
    const double kept = held > loose ? 1.0 * loose / static_cast<double>(held) : 1;
    for (Offer& offer : offers_) part_of(offer) = whole - loose + static_cast<int>(-part_of(offer) * kept);
    if (takers.empty() || held >= loose) return;
    // A share that is too small for any piece would be of no use, so at times few regions get it all.
    const auto slack = static_cast<int>(loose - held);
    const int shares =
        whole == kernels::unlimited ? static_cast<int>(takers.size()) : 1 + random_.below(takers.size());
    for (int n = 0, first = random_.below(takers.size()); n < shares; ++n)
      part_of(offers_[takers[(first + n) % takers.size()]]) +=
          whole == kernels::unlimited ? slack : slack / shares;
  }

  const std::vector<WallRegion>& regions_;
  const blocks::Catalog& catalog_;
  const RegionTuning& tuning_ = catalog_.instance.tuning.regions;
  kernels::Tables tables_;
  std::vector<int> left_;
  kernels::Random& random_;
  /// How much a snug fit counts against free room. It varies, so that no piece keeps going to the same
  /// region.
  double fussiness_;
  std::vector<Offer> offers_;
  std::vector<Appetite> appetites_;  ///< Each region that can take more has an appetite.
};

}  // namespace

std::vector<Offer> offers_to(const std::vector<WallRegion>& regions, const blocks::Catalog& catalog,
                             const blocks::Indexer& indexer, std::vector<int> counts,
                             kernels::Random& random) {
  Dealer dealer(regions, catalog, std::move(counts), random);
  dealer.deal_pieces(indexer);
  dealer.deal_masses();
  return dealer.take_offers();
}

}  // namespace trimpack::walls
