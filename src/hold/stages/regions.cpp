// Improves a load of walls region by region. What is left over is offered to the regions, and once everything
// is in, a side of the frame moves in, which leaves some pieces over again.
#include "hold/blocks/realize.hpp"
#include "hold/stages/stages.hpp"
#include "hold/stages/sweep.hpp"
#include "hold/walls/trim.hpp"

namespace trimpack::stages {
namespace {

class Regions final : public HoldStage {
 public:
  explicit Regions(BuildContext& context)
      : context_(context),
        catalog_(context.catalog),
        instance_(context.instance),
        counts_(blocks::all_pieces(instance_)) {}

  [[nodiscard]] std::string_view name() const override { return "regions"; }
  [[nodiscard]] double prior(const Elites& /*elites*/) const override {
    if (context_.has_steered_beam && context_.whole_share() > 0.5) return 0;
    return context_.walls.placements ? instance_.tuning.shares.regions * context_.walls_share() : 0;
  }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    if (!indexer_) indexer_.emplace(catalog_, context_.preferences.plain(instance_), counts_);
    if (!anchor_.placements || context_.walls.rank.better_than(anchor_.rank)) {
      anchor_ = context_.walls;
      start_over(round.random);
    }
    do {
      advance(round);
    } while (round.has_time());
    return context_.publish(found_, round);
  }

 private:
  void start_over(Random& random) {
    load_ = *anchor_.placements;
    value_ = 0;
    failures_ = 0;
    is_sound_ = !anchor_.rank.complete();
    const bool may_grow =
        !anchor_.rank.complete() && anchor_.tally.mass < tuning_.full_payload * instance_.payload;
    frame_ = may_grow ? room_to_grow(catalog_, load_) : blocks::bounds_of(catalog_.tables->view(), load_);
    if (anchor_.rank.complete()) shrink(random);
  }

  /// Moves in a side, and likeliest the one whose step saves most.
  void shrink(Random& random) {
    Vec3 odds{};
    for (int k = 0; k < 3; ++k)
      odds[k] = marginal_extent_cost(instance_, anchor_.tally, k) * anchor_.tally.extent(k) * steps_[k] *
                random.uniform();
    axis_ = static_cast<int>(std::ranges::max_element(odds) - odds.begin());
    frame_.high[axis_] -= 1 + static_cast<int>(steps_[axis_] * frame_.size(axis_));
  }

  void advance(Round& round) {
    const double work =
        std::min(work_for_a_block_ * static_cast<double>(load_.size() + 1), round.effort * round.speed);
    load_ = swept(catalog_, std::move(load_), {frame_, counts_, *indexer_, is_sound_, work, &jostler_}, round,
                  round.random);
    is_sound_ = true;
    const Tally tally = blocks::tally_of(catalog_, load_);
    const bool gains = tally.value > std::exchange(value_, tally.value) * (1 + Rank::resolution);
    const bool is_complete = tally.pieces == instance_.pieces;
    failures_ = gains ? 0 : failures_ + 1;
    if (is_complete || (gains && !anchor_.rank.complete())) keep_load();
    if (is_complete) {
      steps_[axis_] = std::min(1.5 * steps_[axis_], tuning_.largest_step);
      start_over(round.random);
    } else if (failures_ == tuning_.patience) {
      steps_[axis_] = std::max(steps_[axis_] / 3, tuning_.least_step);
      work_for_a_block_ = std::min(1.5 * work_for_a_block_, round.speed);
      start_over(round.random);
    }
  }

  void keep_load() {
    PlacedBlocks trimmed = load_;
    walls::trim(catalog_, trimmed);
    BuiltLoad load = judge(catalog_, std::move(trimmed));
    load.is_of_walls = true;
    found_.offer(load);
    context_.offer(load);
    if (load.rank.better_than(anchor_.rank)) anchor_ = load;
  }

  BuildContext& context_;
  const blocks::Catalog& catalog_;
  const Instance& instance_;
  const RegionTuning& tuning_ = instance_.tuning.regions;
  std::vector<int> counts_;
  std::optional<blocks::Indexer> indexer_;
  PatchJostler jostler_;
  BestLoads found_;
  BuiltLoad anchor_;  ///< The load to beat.
  Vec3 steps_{tuning_.first_step, tuning_.first_step, tuning_.first_step};
  double work_for_a_block_ = tuning_.first_work_for_a_block;

  // The load that is being rebuilt.
  PlacedBlocks load_;
  kernels::Cuboid frame_;
  int axis_ = 0;  ///< The axis on which the frame has shrunk.
  bool is_sound_ = true;
  double value_ = 0;
  int failures_ = 0;
};

}  // namespace

std::unique_ptr<HoldStage> make_regions(BuildContext& context) { return std::make_unique<Regions>(context); }

}  // namespace trimpack::stages
