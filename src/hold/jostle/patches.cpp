#include "hold/jostle/patches.hpp"

#include "hold/blocks/realize.hpp"
#include "hold/jostle/job.hpp"

namespace trimpack::stages {
namespace {

/// Returns the kind of a piece that a patch is offered and might have room for. Of several, the one that is
/// worth more is the likelier.
std::optional<int> newcomer_for(const blocks::Catalog& catalog, const Patch& patch, Random& random) {
  const JostleTuning& tuning = catalog.instance.tuning.jostle;
  const OwnedIndex& index = patch.goal->index();
  const kernels::Index view = index.view();
  const kernels::Cuboid& region = patch.goal->region();
  std::vector<int> left = index.count;
  int pieces = 0;
  int mass = 0;
  double room = tuning.most_fill_of_a_patch * region.volume() * std::pow(catalog.grid.cell(), 3);
  for (const kernels::PlacedBlock& placed : patch.blocks) {
    mass += catalog.tables->blocks[placed.block].mass;
    for (const auto& [kind, count] : catalog.facts[placed.block].needs) {
      left[view.slot_of(kind)] -= count;
      pieces += count;
      room -= count * catalog.instance.kinds[kind].volume;
    }
  }
  const auto others = std::ssize(catalog.tables->obstacles) + std::ssize(catalog.tables->fixed);
  if (pieces == 0 || pieces + others >= tuning.most_pieces_in_a_patch) return std::nullopt;
  std::optional<int> best;
  double highest = 0;
  for (std::size_t slot = 0; slot < left.size(); ++slot) {
    const int kind = index.kinds[slot];
    const auto fits = [&](int block) {
      const kernels::Block& single = catalog.tables->blocks[block];
      return blocks::fits_in(single.size, region.size()) && single.mass <= view.payload - mass;
    };
    if (left[slot] <= 0 || catalog.instance.kinds[kind].volume > room ||
        std::ranges::none_of(catalog.singles_of_kind[kind], fits))
      continue;
    if (const double bid = index.worth[slot] * random.uniform(); bid >= highest) {
      highest = bid;
      best = kind;
    }
  }
  return best;
}

}  // namespace

void PatchJostler::run(const blocks::Catalog& catalog, std::span<Patch> patches, double work_done,
                       Round& round, Random& random) {
  const JostleTuning& tuning = round.tuning.jostle;
  debt_ = std::max(debt_ - tuning.share_of_patches * work_done, 0.0);
  if (debt_ > 0 || patches.empty()) return;
  std::vector<Jostle> jobs;
  std::vector<Patch*> owners;
  int largest = 0;
  for (std::size_t n = 0, first = random.below(patches.size());
       n < patches.size() && std::ssize(jobs) < round.lanes; ++n) {
    Patch& patch = patches[(first + n) % patches.size()];
    const std::optional<int> kind =
        patch.score == no_score ? std::nullopt : newcomer_for(catalog, patch, random);
    if (!kind) continue;
    largest = std::max(
        largest, jobs.emplace_back(jostle_job(catalog, patch.blocks, std::array{*kind}, patch.goal->region()))
                     .task.pieces);
    owners.push_back(&patch);
  }
  if (jobs.empty()) return;
  // Spare lanes make further tries at the same patches.
  const std::size_t tried = jobs.size();
  jobs.reserve(round.lanes);
  while (std::ssize(jobs) < round.lanes) jobs.push_back(jobs[jobs.size() % tried]);
  const std::int64_t before = round.work;
  const double work = 1.0 * largest * tuning.moves_for_a_piece_of_a_patch * work_of_a_move(tuning, largest);
  round.run(jobs, std::min(work, round.effort * round.speed / round.lanes));
  debt_ += static_cast<double>(round.work - before);

  std::vector<Patch> fuller;
  std::vector<Patch*> gainers;
  for (std::size_t n = 0; n < jobs.size(); ++n) {
    Patch* const owner = owners[n % tried];
    if (!jobs[n].state.has_load() || std::ranges::count(gainers, owner) > 0) continue;
    fuller.push_back({owner->goal, owner->weights, best_load_of(jobs[n])});
    gainers.push_back(owner);
  }
  rebuild_each(fuller, 0, round, random);
  for (std::size_t n = 0; n < fuller.size(); ++n) {
    if (fuller[n].score > gainers[n]->score) *gainers[n] = std::move(fuller[n]);
  }
}

}  // namespace trimpack::stages
