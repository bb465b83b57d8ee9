// Chains of basin hopping on the best nest of discs, with a descent of the linearization method for each hop.
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class NestHops final : public HoldStage {
 public:
  explicit NestHops(NestContext& nests) : nests_(nests) {}

  [[nodiscard]] std::string_view name() const override { return "nest"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    const JudgedNest& best = nests_.best();
    if (elites.empty() || best.nest.towers.empty() ||
        best.nest.towers.size() + best.nest.left_over.size() < 2)
      return 0;
    // Hops gain little where they reach only a part of the towers, or where the nest is far behind.
    const double mobile =
        static_cast<double>(tuning_.nest.most_mobile) / static_cast<double>(best.nest.towers.size());
    const bool is_behind = elites[0].rank.less(0.05).better_than(best.merit);
    return tuning_.rows.share * tuning_.nest.share *
           std::pow(nests_.share_of_discs() * std::min(mobile, 1.0), 3) * (is_behind ? 0.01 : 1);
  }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    chains_.resize(round.lanes);
    while (hop(round) && round.has_time()) {
    }
    return nests_.publish(round);
  }

 private:
  struct Chain {
    std::unique_ptr<discs::Hopper> hopper;
    int pieces = 0;  ///< The best nest had so many when the chain began.
    std::vector<Descent> jobs;
    std::optional<JudgedNest> found;
  };

  void prepare(Chain& chain, Random random, int tries) const {
    const JudgedNest& best = nests_.best();
    if (!chain.hopper || chain.hopper->is_spent() || chain.pieces != best.tally.pieces) {
      const bool scatters = !nests_.instance.has_stops() && random.chance(tuning_.nest.scatterings);
      chain = {nests_.hopper_from(best.nest, scatters, random), best.tally.pieces};
    }
    chain.jobs.clear();
    for (int n = 0; n < tries && chain.hopper; ++n) chain.jobs.push_back(chain.hopper->next_job());
  }

  /// Makes a few hops in each chain. Returns false if there is no chain.
  bool hop(Round& round) {
    const std::uint64_t seed = round.random.bits();
    const int tries = round.is_wide() ? 1 : tuning_.nest.hops_in_a_batch;
    round.on_host(chains_.size(), [&](int n) { prepare(chains_[n], Random(seed, n), tries); });
    std::vector<Descent> jobs;
    std::vector<std::size_t> firsts;
    for (Chain& chain : chains_) {
      firsts.push_back(jobs.size());
      std::ranges::move(chain.jobs, std::back_inserter(jobs));
    }
    run_descents(jobs, round);
    round.on_host(chains_.size(), [&](int n) {
      Chain& chain = chains_[n];
      for (const Descent& job : std::span(jobs).subspan(firsts[n], chain.jobs.size())) {
        if (auto nest = job.finished() ? chain.hopper->advance(job) : std::nullopt)
          chain.found = nests_.judge(std::move(*nest));
      }
    });
    for (Chain& chain : chains_) {
      if (chain.found) nests_.offer(std::move(*chain.found));
      chain.found.reset();
    }
    return !jobs.empty();
  }

  NestContext& nests_;
  const Tuning& tuning_ = nests_.instance.tuning;
  std::vector<Chain> chains_;
};

}  // namespace

std::unique_ptr<HoldStage> make_nest(NestContext& nests) { return std::make_unique<NestHops>(nests); }

}  // namespace trimpack::stages
