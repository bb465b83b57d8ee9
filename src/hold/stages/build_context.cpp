#include "hold/stages/build_context.hpp"

#include <utility>

#include "hold/balance/push.hpp"
#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/stages/frames.hpp"
#include "kernels/trim_penalty.hpp"

namespace trimpack::stages {

bool needs_trim_first(const Instance& instance, const BuiltLoad& load) {
  const Tally pushed = pushed_to_target(instance, load.tally);
  return load.rank.complete() &&
         std::max(trim_offset(instance, pushed, 0), trim_offset(instance, pushed, 1)) > kernels::trim_grace;
}

bool BestLoads::offer(const BuiltLoad& load) {
  if (!load.rank.better_than(balanced_.rank)) return false;
  if (load.excess == 0) {
    balanced_ = load;
    return is_news_ = true;
  }
  if (load.rank.worth - load.excess > near_miss_.rank.worth - near_miss_.excess) near_miss_ = load;
  return false;
}

std::vector<BuiltLoad> BestLoads::take_news() {
  std::vector<BuiltLoad> news;
  if (std::exchange(is_news_, false)) news.push_back(balanced_);
  if (near_miss_.rank.better_than(balanced_.rank)) news.push_back(near_miss_);
  near_miss_ = {};
  return news;
}

double whole_share_of(const Instance& instance, int lanes) {
  const double blocks = blocks::usual_block_count(instance);
  const double even_at = !instance.freedoms.ignore_gravity && lanes < instance.tuning.shares.wide_lanes
                             ? instance.tuning.shares.even_blocks_under_gravity
                             : instance.tuning.shares.even_blocks;
  return 1 / (1 + std::pow(blocks / even_at, 4));
}

BuildContext::BuildContext(const blocks::Catalog& catalog)
    : catalog(catalog),
      instance(catalog.instance),
      preferences(instance),
      whole_share_(whole_share_of(instance)) {
  if (!instance.is_over_payload()) return;
  light_pieces_ = blocks::pieces_within_payload(instance);
  double volume = 0;
  for (std::size_t kind = 0; kind < light_pieces_.size(); ++kind) {
    volume += light_pieces_[kind] * instance.kinds[kind].volume;
    light_value_ += light_pieces_[kind] * instance.kinds[kind].value;
  }
  if (volume > instance.tuning.goal.most_fill_of_light_cargo * instance.room.volume()) light_value_ = 0;
}

bool BuildContext::offer(const BuiltLoad& load) {
  const bool is_best = load.excess == 0 && load.rank.better_than(best_.rank);
  if (is_best) best_ = load;
  return is_best;
}

void BuildContext::suit_to(int lanes, int lines) {
  lines_ = lines;
  if (std::exchange(lanes_, lanes) == lanes) return;
  whole_share_ = whole_share_of(instance, lanes);
  outgrows_device_ = lanes >= fewest_device_lanes &&
                     blocks::usual_block_count(instance) > instance.tuning.shares.most_blocks_for_a_device;
}

bool BuildContext::can_afford_jostling(int pieces) const {
  const JostleTuning& tuning = instance.tuning.jostle;
  const double work = 1.0 * lines_ * tuning.fewest_moves_if_wide * work_of_a_move(tuning, pieces);
  return lanes_ < fewest_device_lanes || instance.tuning.hold_loop.early_rounds * work <= work_done_;
}

/// A device leaves loads of too many blocks to the cores. It would then be given up, although it suits
/// regions.
double BuildContext::whole_share() const { return outgrows_device_ && walls.placements ? 0 : whole_share_; }

void BuildContext::catch_up(const Elites& elites) {
  for (const Elite& elite : elites) {
    offer(elite.built);
    if (elite.built.is_of_walls && elite.built.rank.better_than(walls.rank)) walls = elite.built;
  }
}

std::vector<int> BuildContext::pieces_to_beat(const BuiltLoad& load, Random& random) const {
  const bool compacts =
      load.tally.pieces > 0 && !load.rank.complete() &&
      load.tally.volume <= instance.tuning.goal.fill_worth_compacting * instance.room.volume() &&
      random.chance(0.4);
  if (compacts) return blocks::counts_in(catalog, *load.placements);
  // The last stop goes in first, and would take the room of better cargo.
  if (instance.has_stops() && load.tally.pieces > 0 && !load.rank.complete() && random.chance(0.4))
    return blocks::first_pieces(instance, blocks::best_first(preferences.yields(instance)),
                                load.tally.volume * random.uniform(1, 1.2));
  // With all pieces to choose from, dense ones take up the payload wherever nothing else fits.
  const bool spares_payload = light_value_ > load.tally.value && random.chance(0.7);
  return spares_payload ? light_pieces_ : blocks::all_pieces(instance);
}

Box BuildContext::frame_to_beat(const BuiltLoad& load, const Selection& selection, double step,
                                Random& random, Proportions proportions) const {
  const bool loads_more = load.tally.pieces == 0 ||
                          selection.value > load.tally.value * (1 + Rank::resolution) ||
                          (selection.index->scalars.pieces == instance.pieces && !load.rank.complete());
  if (loads_more) return instance.room;
  // A roomier frame is not always taken, since the target may be out of reach.
  if (needs_trim_first(instance, load) && random.chance(0.75)) return roomier_frame(catalog, load.tally);
  return tighter_frame(catalog, load.tally, selection.least, step, proportions, random);
}

std::shared_ptr<const Selection> BuildContext::select(const blocks::Preferences& wanted,
                                                      const std::vector<int>& counts) {
  auto found = std::ranges::find_if(selections_, [&](const auto& selection) {
    return selection->preferences == wanted && selection->index->count == counts;
  });
  if (found == selections_.end()) {
    selections_.resize(std::min(selections_.size(), instance.tuning.goal.indices_kept - 1));
    found = selections_.insert(selections_.end(), std::make_shared<Selection>(catalog, wanted, counts));
  }
  std::rotate(selections_.begin(), found, found + 1);
  return selections_.front();
}

bool BuildContext::is_outdone(const Goal& goal) const {
  return best_.rank.complete() && !needs_trim_first(instance, best_) &&
         is_looser(instance, goal.frame(), best_.tally);
}

double BuildContext::walls_share() const {
  return instance.pieces < instance.tuning.shares.fewest_pieces_for_walls
             ? 0
             : std::max(1 - whole_share(), instance.tuning.shares.least_for_walls);
}

std::vector<Start> BuildContext::publish(BestLoads& loads, Round& round) const {
  std::vector<BuiltLoad> news = loads.take_news();
  std::erase_if(news, [&](const BuiltLoad& load) {
    return load.tally.pieces > instance.tuning.shares.small_load && best_.rank.better_than(load.rank);
  });
  std::vector<Start> starts;
  for (const std::int64_t index : round.claim(static_cast<int>(news.size())))
    starts.push_back(start_from(catalog, news[starts.size()], index, round.stream_of(index)));
  return starts;
}

}  // namespace trimpack::stages
