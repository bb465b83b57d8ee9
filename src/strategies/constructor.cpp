#include "strategies/constructor.hpp"

#include <utility>

#include "blocks/block_index.hpp"
#include "blocks/realize.hpp"
#include "strategies/frames.hpp"

namespace trimpack::strategies {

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

Constructor::Constructor(const blocks::Catalog& catalog)
    : catalog(catalog), instance(catalog.instance), preferences(instance) {}

bool Constructor::offer(const BuiltLoad& load) {
  const bool is_best = load.excess == 0 && load.rank.better_than(best_.rank);
  if (is_best) best_ = load;
  return is_best;
}

void Constructor::catch_up(const Round& round) {
  for (const Elite& elite : round.elites) offer(elite.built);
}

std::vector<int> Constructor::pieces_to_beat(const BuiltLoad& load, Random& random) const {
  // A partial load is worth compacting if it leaves much of the hold empty, as when the payload binds.
  constexpr double sparse = 0.6;
  const bool compacts = load.tally.pieces > 0 && !load.rank.complete() &&
                        load.tally.volume <= sparse * instance.room.volume() && random.chance(0.4);
  return compacts ? blocks::counts_in(catalog, *load.placements) : blocks::all_pieces(instance);
}

Box Constructor::frame_to_beat(const BuiltLoad& load, const Selection& selection, double step,
                               Random& random) const {
  const bool loads_more = load.tally.pieces == 0 || selection.index->scalars.pieces > load.tally.pieces;
  return loads_more ? instance.room : tighter_frame(catalog, load.tally, selection.least, step, random);
}

std::shared_ptr<const Selection> Constructor::select(const blocks::Preferences& wanted,
                                                     const std::vector<int>& counts) {
  constexpr std::size_t most_kept = 4;
  auto found = std::ranges::find_if(selections_, [&](const auto& selection) {
    return selection->preferences == wanted && selection->index->count == counts;
  });
  if (found == selections_.end()) {
    selections_.resize(std::min(selections_.size(), most_kept - 1));
    found = selections_.insert(selections_.end(), std::make_shared<Selection>(catalog, wanted, counts));
  }
  std::rotate(selections_.begin(), found, found + 1);
  return selections_.front();
}

bool Constructor::is_outdone(const Goal& goal) const {
  return best_.rank.complete() && is_looser(instance, goal.frame(), best_.tally);
}

std::vector<Start> Constructor::publish(BestLoads& loads, Round& round) const {
  std::vector<BuiltLoad> news = loads.take_news();
  std::erase_if(news, [&](const BuiltLoad& load) {
    return load.tally.pieces > small_load && best_.rank.better_than(load.rank);
  });
  std::vector<Start> starts;
  for (const std::int64_t index : round.claim(static_cast<int>(news.size())))
    starts.push_back(start_from(catalog, news[starts.size()], index, round.stream_of(index)));
  return starts;
}

}  // namespace trimpack::strategies
