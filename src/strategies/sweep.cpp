#include "strategies/sweep.hpp"

#include "strategies/beam_pass.hpp"
#include "strategies/chain.hpp"
#include "walls/offers.hpp"

namespace trimpack::strategies {
namespace {

/// Larger regions have more ways to improve, and each try takes longer.
constexpr int blocks_in_a_region = 200;

/// The searches of all regions, side by side. Each keeps its best load.
class Patchwork {
 public:
  Patchwork(const Instance& instance, Round& round, Random& random)
      : weights_(usual_weights(instance, true)), round_(round), random_(random) {
    // Most of a wall's pieces are alike, so it is their fit that tells them apart.
    weights_.contact_power = 2;
  }

  /// Takes on the regions that have something to do.
  void choose(std::vector<walls::Region>& regions, const std::vector<walls::Offer>& offers,
              const Sweep& sweep) {
    for (std::size_t n = 0; n < regions.size(); ++n) {
      if (offers[n].has_news || (!sweep.is_sound && !regions[n].blocks.empty()))
        patches_.push_back({&regions[n], &offers[n]});
    }
    round_.on_host(patches_.size(), [&](int n) {
      Patch& patch = patches_[n];
      const kernels::Cuboid& box = patch.region->box;
      patch.goal.emplace(sweep.indexer.index_of(patch.offer->pieces, box.size(), patch.offer->allowance),
                         box);
    });
  }

  /// Puts each back and fills it up, and with any work goes on to ruin and recreate.
  void rebuild(double work) {
    if (patches_.empty()) return;
    const std::size_t jobs_each = work > 0 ? std::max<std::size_t>(1, round_.lanes / patches_.size()) : 1;
    std::vector<Construction> jobs;
    for (const Patch& patch : patches_) {
      const Chain chain(*patch.goal, std::make_shared<Placements>(patch.region->blocks));
      for (std::size_t n = 0; n < jobs_each; ++n) {
        jobs.push_back(
            work > 0 ? chain.job(weights_, work / static_cast<double>(jobs_each * patches_.size()), random_)
                     : chain.completion(weights_, random_));
      }
    }
    round_.run(jobs);
    for (std::size_t n = 0; n < jobs.size(); ++n) {
      if (jobs[n].finished()) patches_[n / jobs_each].take(jobs[n]);
    }
  }

  /// Builds those that have left something over anew, by a pass of beam search as wide as the work allows.
  void search(double work) {
    constexpr double work_for_a_pair = 250;
    for (Patch& patch : patches_) {
      const auto blocks = static_cast<double>(patch.region->blocks.size() + 1);
      const double width = std::sqrt(work / static_cast<double>(patches_.size()) / work_for_a_pair) / blocks;
      if (!patch.is_complete() && width > 1)
        patch.pass.emplace(*patch.goal, weights_, std::min(width, widest), 1);
    }
    while (!round_.stop() && advance_passes()) {
    }
  }

  /// Empties those whose job has not run.
  void drop_unchecked() {
    for (const Patch& patch : patches_) {
      if (patch.score == no_score) patch.region->blocks.clear();
    }
  }

 private:
  static constexpr double widest = 64;

  struct Patch {
    walls::Region* region;
    const walls::Offer* offer;
    std::optional<Goal> goal;
    float score = no_score;
    std::optional<BeamPass> pass;

    [[nodiscard]] bool is_complete() const { return score > kernels::complete_score; }
    void take(Construction& job) {
      if (!job.has_load() || job.result.score < score) return;
      score = job.result.score;
      region->blocks = std::move(job.best);
    }
  };

  /// Returns false once all are over.
  bool advance_passes() {
    int roll_outs = 0;
    for (const Patch& patch : patches_) roll_outs += patch.pass ? patch.pass->roll_outs() : 0;
    if (roll_outs == 0) return false;
    std::vector<Construction> jobs;
    std::vector<std::size_t> firsts{0};
    for (const Patch& patch : patches_) {
      if (patch.pass) patch.pass->propose(roll_outs_in_a_job(roll_outs, round_.lanes), random_, jobs);
      firsts.push_back(jobs.size());
    }
    round_.run(jobs);
    for (std::size_t n = 0; n < patches_.size(); ++n) {
      Patch& patch = patches_[n];
      if (!patch.pass) continue;
      Construction* const best =
          patch.pass->advance(std::span(jobs).subspan(firsts[n], firsts[n + 1] - firsts[n]));
      if (best != nullptr && patch.score != no_score) patch.take(*best);
      if (patch.pass->is_over() || patch.is_complete()) patch.pass.reset();
    }
    return true;
  }

  kernels::Weights weights_;
  Round& round_;
  Random& random_;
  std::vector<Patch> patches_;
};

}  // namespace

kernels::Cuboid room_to_grow(const blocks::Catalog& catalog, const Placements& load) {
  const kernels::Tables tables = catalog.tables->view();
  if (load.empty()) return {{}, tables.room};
  kernels::Cuboid box = blocks::bounds_of(tables, load);
  for (int k = 0; k < 3; ++k) {
    box.low[k] = k == 2 ? 0 : std::max(box.low[k] - 2 * catalog.longest[k], 0);
    box.high[k] += std::min(2 * catalog.longest[k], tables.room[k] - box.high[k]);
  }
  return box;
}

Placements swept(const blocks::Catalog& catalog, Placements load, const Sweep& sweep, Round& round,
                 Random& random) {
  // Either way alone does worse.
  constexpr double beam_share = 0.6;
  // What the host does for each block. Counting it also ends a round whose regions have no jobs.
  constexpr int dividing_work = 300;
  const Stopwatch watch;
  const std::int64_t host_work = dividing_work * (std::ssize(load) + std::ssize(sweep.counts));
  std::vector<walls::Region> regions =
      walls::regions_of(catalog, std::move(load), sweep.frame, blocks_in_a_region, random);
  const std::vector<walls::Offer> offers =
      walls::offers_to(regions, catalog, sweep.indexer, sweep.counts, random);
  Patchwork patchwork(catalog.instance, round, random);
  patchwork.choose(regions, offers, sweep);
  round.count_in(host_work, watch.seconds());
  patchwork.rebuild((1 - beam_share) * sweep.work);
  patchwork.search(beam_share * sweep.work);
  if (!sweep.is_sound) patchwork.drop_unchecked();
  Placements result;
  for (const walls::Region& region : regions)
    result.insert(result.end(), region.blocks.begin(), region.blocks.end());
  return result;
}

}  // namespace trimpack::strategies
