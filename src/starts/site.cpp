#include "starts/site.hpp"

#include "kernels/cpu/simd.hpp"

namespace trimpack::starts {
namespace {

using kernels::greater;
using kernels::lesser;

/// A face counts as covered by what lies within this share of the block's length.
constexpr float contact_reach = 0.03F;

/// The walls and bricks around a space, laid out for SIMD.
class Surroundings {
 public:
  void gather(const Site& site) {
    const Box& space = site.space.box;
    origin_ = space.low;
    count_ = 0;
    Box reach = space;
    for (int k = 0; k < 3; ++k) {
      reach.low[k] -= contact_reach * space.size(k);
      reach.high[k] += contact_reach * space.size(k);
    }
    for (int k = 0; k < 3; ++k) {
      Box below = reach;
      Box above = reach;
      below.high[k] = site.frame.low[k];
      above.low[k] = site.frame.high[k];
      if (below.size(k) > 0) add(below);
      if (above.size(k) > 0) add(above);
    }
    for (auto brick = site.load.bricks.rbegin(); brick != site.load.bricks.rend() && count_ < capacity;
         ++brick) {
      if (brick->box.depth(reach) > 0) add(brick->box);
    }
    while (count_ % lanes != 0) add({{1e18, 1e18, 1e18}, {1e18, 1e18, 1e18}});
  }

  struct Touch {
    float covered;  ///< The share of the block's surface.
    float level;    ///< The share of its perimeter along which a neighbour ends at the same height.
  };

  [[nodiscard]] Touch touch(const Vec3& low, const Vec3& size) const {
    std::array<float, 3> from{};
    std::array<float, 3> to{};
    std::array<float, 3> reach{};
    for (int k = 0; k < 3; ++k) {
      from[k] = static_cast<float>(low[k] - origin_[k]);
      to[k] = static_cast<float>(low[k] - origin_[k] + size[k]);
      reach[k] = -contact_reach * static_cast<float>(size[k]);
    }
    std::array<float, lanes> area{};
    std::array<float, lanes> seam{};
    for (int base = 0; base < count_; base += lanes) {
#pragma omp simd
      for (int lane = 0; lane < lanes; ++lane) {
        const int n = base + lane;
        const float x = lesser(to[0], high_[0][n]) - greater(from[0], low_[0][n]);
        const float y = lesser(to[1], high_[1][n]) - greater(from[1], low_[1][n]);
        const float z = lesser(to[2], high_[2][n]) - greater(from[2], low_[2][n]);
        // Boxes do not overlap, so at most one of the three products is not zero.
        const float side = (x >= reach[0] ? greater(y, 0.0F) : 0) + (y >= reach[1] ? greater(x, 0.0F) : 0);
        area[lane] += side * greater(z, 0.0F) + (z >= reach[2] ? greater(x, 0.0F) : 0) * greater(y, 0.0F);
        seam[lane] += std::abs(to[2] - high_[2][n]) < 1e-5F * to[2] ? side : 0;
      }
    }
    Touch sum{0, 0};
    for (int lane = 0; lane < lanes; ++lane) {
      sum.covered += area[lane];
      sum.level += seam[lane];
    }
    const double surface = 2 * (size[0] * size[1] + size[1] * size[2] + size[2] * size[0]);
    return {lesser(1.0F, sum.covered / static_cast<float>(surface)),
            lesser(1.0F, sum.level / static_cast<float>(size[0] + size[1]))};
  }

 private:
  static constexpr int lanes = 8;
  static constexpr int capacity = 128;

  void add(const Box& box) {
    for (int k = 0; k < 3; ++k) {
      low_[k][count_] = static_cast<float>(box.low[k] - origin_[k]);
      high_[k][count_] = static_cast<float>(box.high[k] - origin_[k]);
    }
    ++count_;
  }

  Vec3 origin_{};
  int count_ = 0;
  std::array<std::array<float, capacity>, 3> low_{};
  std::array<std::array<float, capacity>, 3> high_{};
};

struct SiteScratch {
  Surroundings surroundings;
  std::vector<const Brick*> tops;
  std::vector<Vec3> corners;
};

class MoveRanker {
 public:
  MoveRanker(const Site& site, std::size_t most, const Noise& noise, std::vector<Move>& moves,
             SiteScratch& scratch)
      : site_(site),
        instance_(site.instance),
        space_(site.space),
        most_(most),
        noise_(noise),
        moves_(moves),
        scratch_(scratch),
        on_floor_(space_.box.low[2] <= instance_.room.low[2] + instance_.tolerance),
        needs_support_(instance_.gravity() && !on_floor_),
        best_bonus_(instance_.gravity() ? 1 + site.recipe.level_bonus : 1),
        footing_area_(space_.footing.base()),
        allowance_(std::max(16, 500'000 / (instance_.pieces + 1))) {}

  std::int64_t run() {
    Vec3 room = space_.box.size();
    for (int k = 0; k < 3; ++k) {
      if (needs_support_) room[k] = std::min(room[k], space_.footing.size(k) / instance_.support);
      room[k] += instance_.tolerance;
    }
    // Once the allowance is spent, blocks are only sampled, each this much smaller than the last.
    constexpr double sampling = 0.85;
    double last_appeal = infinity;
    const double payload_left = instance_.payload * (1 + 1e-13) - site_.load.tally.mass;
    site_.menu.for_each_fitting(site_.load.stock, room, [&](const Menu::Entry& entry) {
      if (entry.appeal * best_bonus_ <= threshold_) return false;
      const Vec3& size = entry.size;
      if (size[0] > room[0] || size[1] > room[1] || size[2] > room[2]) return true;
      if (needs_support_ && !may_stand(size)) return true;
      if (entry.block->mass > payload_left || (entry.block->floor_only && !on_floor_)) return true;
      if (allowance_ <= 0 && entry.appeal > sampling * last_appeal) return true;
      if (work_ == 0) look_around();
      consider(entry);
      last_appeal = entry.appeal;
      --allowance_;
      return true;
    });
    return work_;
  }

 private:
  [[nodiscard]] bool may_stand(const Vec3& size) const {
    const double inside =
        std::min(size[0], space_.footing.size(0)) * std::min(size[1], space_.footing.size(1));
    return std::min(inside, footing_area_) >= (instance_.support - 1e-9) * size[0] * size[1];
  }

  void add_corner(const Box& box) {
    constexpr std::size_t most_corners = 6;
    Vec3 corner{};
    for (int k = 0; k < 3; ++k) corner[k] = space_.at_high_end[k] ? box.high[k] : box.low[k];
    std::vector<Vec3>& corners = scratch_.corners;
    const auto same = [&](const Vec3& other) { return other[0] == corner[0] && other[1] == corner[1]; };
    if (corners.size() < most_corners && std::ranges::none_of(corners, same)) corners.push_back(corner);
  }

  /// Gathers what is needed once any block fits: neighbours, supports, and the corners to try.
  void look_around() {
    work_ = 300 + 5 * std::ssize(site_.load.bricks);
    scratch_.surroundings.gather(site_);
    scratch_.tops.clear();
    scratch_.corners.clear();
    const Box& box = space_.box;
    const bool may_overhang = needs_support_ && instance_.support < 1;
    if (may_overhang) add_corner(box);
    add_corner(space_.footing);
    if (needs_support_) {
      footing_area_ = 0;
      for (const Brick& brick : site_.load.bricks) {
        if (std::abs(brick.box.high[2] - box.low[2]) > instance_.tolerance) continue;
        const double along = brick.box.overlap(box, 0);
        const double across = brick.box.overlap(box, 1);
        if (std::min(along, across) <= 0 || !instance_.kinds[brick.kind].stackable) continue;
        scratch_.tops.push_back(&brick);
        footing_area_ += along * across;
        add_corner(brick.box);
      }
    }
    if (instance_.limits_profile) add_stations();
  }

  /// A block that is too heavy for the corner may go further along: past a zone, or past other cargo.
  void add_stations() {
    const bool backwards = space_.at_high_end[0];
    Vec3 corner = scratch_.corners.back();
    std::vector<double> stations{backwards ? space_.footing.low[0] : space_.footing.high[0]};
    const auto add = [&](double from, double to) {
      const double x = backwards ? from : to;
      if (x > space_.footing.low[0] && x < space_.footing.high[0]) stations.push_back(x);
    };
    for (const Zone& zone : instance_.problem.hold.zones) add(zone.from, zone.to);
    for (const Brick& brick : site_.load.bricks) add(brick.box.low[0], brick.box.high[0]);
    std::ranges::sort(stations, {}, [&](double x) { return backwards ? -x : x; });
    stations.erase(std::ranges::unique(stations).begin(), stations.end());
    constexpr std::size_t most_stations = 8;
    const std::size_t skip = 1 + stations.size() / most_stations;
    for (std::size_t n = (stations.size() - 1) % skip; n < stations.size(); n += skip) {
      corner[0] = stations[n];
      scratch_.corners.push_back(corner);
    }
  }

  [[nodiscard]] Interval range(const Vec3& size, int k) const {
    return {space_.box.low[k], space_.box.high[k] - size[k]};
  }

  /// Slides a block away from the contour, within its space. Returns false if that is not enough.
  bool clear_contour(const Block& block, Vec3& low) const {
    const Vec3 solid{block.size[0] - instance_.gap, block.size[1] - instance_.gap, block.size[2]};
    const auto excess = [&](const Cut& cut) { return Box::at(low, solid).reach(cut.normal) - cut.offset; };
    const int sliding_axes = instance_.gravity() || block.floor_only ? 2 : 3;
    for (const Cut& cut : instance_.cuts) {
      for (int k = 0; k < sliding_axes && excess(cut) > 0; ++k) {
        if (cut.normal[k] != 0) low[k] = range(block.size, k).clamp(low[k] - excess(cut) / cut.normal[k]);
      }
    }
    return std::ranges::all_of(instance_.cuts,
                               [&](const Cut& cut) { return excess(cut) <= instance_.tolerance; });
  }

  [[nodiscard]] bool is_allowed(const Block& block, const Vec3& low) {
    for (const Brick& brick : block.bricks) {
      if (needs_support_ && brick.box.low[2] == 0 &&
          !is_supported(instance_, brick.moved(low), scratch_.tops))
        return false;
    }
    if (!instance_.limits_bearing && !instance_.limits_profile) return true;
    allowance_ -= 10;
    work_ += 200 + 20 * std::ssize(site_.load.bricks);
    return (!instance_.limits_bearing ||
            site_.load.bearing.can_carry(instance_, block.bricks[0].moved(low))) &&
           (!instance_.limits_profile || keeps_mass_profile(instance_, site_.load.bricks, block, low));
  }

  /// The share of the space that rows of pieces can still reach, once the block is in.
  [[nodiscard]] double kept_share(const Vec3& size) const {
    double kept = 1;
    double whole = 1;
    for (int k = 0; k < 3; ++k) {
      const double length = std::max(space_.footing.size(k), size[k]);
      kept *= size[k] + site_.catalog.usable(k, length - size[k]);
      whole *= length;
    }
    return kept / whole;
  }

  void consider(const Menu::Entry& entry) {
    const Block& block = *entry.block;
    const Recipe& recipe = site_.recipe;
    double appeal = entry.appeal;
    if (noise_.strength > 0) {
      const std::uint64_t which = (&block - site_.catalog.blocks.data()) + (site_.load.bricks.size() << 32U);
      appeal *=
          1 - noise_.strength * 0x1p-32 * static_cast<std::uint32_t>(kernels::scramble(noise_.salt + which));
    }
    Move best{&block, {}, threshold_};
    for (const Vec3& corner : scratch_.corners) {
      work_ += 40;
      Vec3 low{};
      for (int k = 0; k < 3; ++k) {
        low[k] = range(entry.size, k).clamp(space_.at_high_end[k] ? corner[k] - entry.size[k] : corner[k]);
      }
      if (instance_.gravity() || block.floor_only) low[2] = space_.box.low[2];
      if (!instance_.cuts.empty() && !clear_contour(block, low)) continue;
      const Surroundings::Touch touch = scratch_.surroundings.touch(low, entry.size);
      const double covered = std::max(touch.covered, 0.01F);
      double score = appeal * (1 + (best_bonus_ - 1) * touch.level);
      // Most moves lose by far, and this bound spares them the powers.
      if (recipe.contact_power >= 4 && score * covered * covered * covered * covered <= best.score) continue;
      score *= std::pow(static_cast<float>(covered), static_cast<float>(recipe.contact_power));
      if (score <= best.score) continue;
      score *= std::pow(static_cast<float>(kept_share(entry.size)), static_cast<float>(recipe.loss_power));
      if (score > best.score && is_allowed(block, low)) best = {&block, low, score};
    }
    if (best.score == threshold_) return;
    moves_.insert(std::ranges::upper_bound(moves_, best.score, std::greater<>(), &Move::score), best);
    if (moves_.size() > most_) moves_.pop_back();
    if (moves_.size() == most_) threshold_ = moves_.back().score;
  }

  const Site& site_;
  const Instance& instance_;
  const Space& space_;
  std::size_t most_;
  const Noise& noise_;
  std::vector<Move>& moves_;
  SiteScratch& scratch_;
  bool on_floor_;
  bool needs_support_;
  double best_bonus_;
  double footing_area_;
  int allowance_;  ///< Blocks that may be tried. The larger the load, the quicker each move has to be.
  double threshold_ = -1;  ///< The score that a move has to beat.
  std::int64_t work_ = 0;
};

}  // namespace

std::int64_t rank_moves(const Site& site, std::size_t most, const Noise& noise, std::vector<Move>& moves) {
  thread_local SiteScratch scratch;
  std::int64_t work = 0;
  // Eight floats at a time: wider registers would gain nothing.
  const kernels::Simd simd = std::min(kernels::best_simd(), kernels::Simd::avx2);
  kernels::run_with(simd, [&] { work = MoveRanker(site, most, noise, moves, scratch).run(); });
  return work;
}

}  // namespace trimpack::starts
