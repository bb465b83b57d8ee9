#include "hold/stages/patchwork.hpp"

#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/stages/beam_pass.hpp"
#include "hold/stages/chain.hpp"
#include "kernels/load/rules/contour.hpp"

namespace trimpack::stages {
namespace {

void take_if_better(Construction& job, Patch& patch) {
  if (!job.has_load() || job.result.score < patch.score) return;
  patch.score = job.result.score;
  patch.blocks = std::move(job.best);
}

/// Returns false once all passes are over.
bool advance_passes(std::span<Patch> patches, std::span<std::optional<BeamPass>> passes, Round& round,
                    Random& random) {
  int roll_outs = 0;
  for (const auto& pass : passes) roll_outs += pass ? pass->roll_outs() : 0;
  if (roll_outs == 0) return false;
  std::vector<Construction> jobs;
  std::vector<std::size_t> firsts{0};
  for (const auto& pass : passes) {
    if (pass) pass->propose(roll_outs_in_a_job(roll_outs, round), random, jobs);
    firsts.push_back(jobs.size());
  }
  round.run(jobs);
  for (std::size_t n = 0; n < patches.size(); ++n) {
    std::optional<BeamPass>& pass = passes[n];
    if (!pass) continue;
    Construction* const best = pass->advance(std::span(jobs).subspan(firsts[n], firsts[n + 1] - firsts[n]));
    if (best != nullptr && patches[n].score != no_score) take_if_better(*best, patches[n]);
    if (pass->is_over() || patches[n].is_complete()) pass.reset();
  }
  return true;
}

}  // namespace

void rebuild_each(std::span<Patch> patches, double work_each, Round& round, Random& random) {
  if (patches.empty()) return;
  const std::size_t jobs_each = work_each > 0 ? std::max<std::size_t>(1, round.lanes / patches.size()) : 1;
  std::vector<Construction> jobs;
  for (const Patch& patch : patches) {
    const Chain chain(*patch.goal, std::make_shared<PlacedBlocks>(patch.blocks));
    for (std::size_t n = 0; n < jobs_each; ++n) {
      jobs.push_back(work_each > 0 ? chain.job(round.tuning.ruin, patch.weights,
                                               work_each / static_cast<double>(jobs_each), random)
                                   : chain.completion(patch.weights, random));
    }
  }
  round.run(jobs);
  for (std::size_t n = 0; n < jobs.size(); ++n) {
    if (jobs[n].finished()) take_if_better(jobs[n], patches[n / jobs_each]);
  }
}

void search_each(std::span<Patch> patches, double work_each, Round& round, Random& random) {
  // Lanes that would stand idle widen the passes, and give them a stride, at no cost in time.
  const auto open = std::ranges::count(patches, false, &Patch::is_complete);
  const double spare_lanes =
      round.is_wide() && work_each > 0 && open > 0 ? 1.0 * round.lanes / static_cast<double>(open) : 0;
  std::vector<std::optional<BeamPass>> passes(patches.size());
  for (std::size_t n = 0; n < patches.size(); ++n) {
    const Patch& patch = patches[n];
    if (patch.is_complete()) continue;
    const int longest_stride = round.is_wide() ? stride_for(round.tuning.beam, patch.blocks.size()) : 1;
    const double affordable = std::sqrt(work_each / round.tuning.beam.work_for_a_pair) /
                              static_cast<double>(patch.blocks.size() + 1);
    const double width = std::min(std::max(affordable, std::sqrt(spare_lanes / longest_stride)),
                                  round.tuning.beam.widest_for_a_patch);
    if (width > 1)
      passes[n].emplace(*patch.goal, patch.weights, width,
                        std::min(stride_to_fill(spare_lanes, width), longest_stride), round);
  }
  while (!round.stop() && advance_passes(patches, passes, round, random)) {
  }
}

std::vector<BuiltLoad> put_back(const blocks::Catalog& catalog, std::vector<PlacedBlocks> loads,
                                Round& round) {
  if (loads.empty()) return {};
  const Instance& instance = catalog.instance;
  const kernels::Tables tables = catalog.tables->view();
  const kernels::Cuboid room{{}, tables.room};
  const std::vector<kernels::Cuboid> taken = blocks::taken_boxes(tables);
  // A construction takes it for granted that the places of its start are free.
  const auto is_barred = [&](const kernels::PlacedBlock& placed) {
    const kernels::Cuboid box = tables.box_of(placed);
    return !kernels::is_inside_contour(tables, box) ||
           (box.low[2] > 0 && catalog.facts[placed.block].floor_only) ||
           std::ranges::any_of(taken, [&](const kernels::Cuboid& other) { return blocks::meet(box, other); });
  };
  const blocks::Preferences preferences(instance);
  std::vector<Patch> patches;
  for (PlacedBlocks& load : loads) {
    Goal goal(blocks::make_index(catalog, preferences, blocks::counts_in(catalog, load)), room);
    std::erase_if(load, is_barred);
    patches.push_back({std::move(goal), usual_weights(instance, false), std::move(load)});
  }
  rebuild_each(patches, 0, round, round.random);
  std::vector<BuiltLoad> built;
  built.reserve(patches.size());
  for (Patch& patch : patches)
    built.push_back(patch.score == no_score ? BuiltLoad() : judge(catalog, std::move(patch.blocks)));
  return built;
}

}  // namespace trimpack::stages
