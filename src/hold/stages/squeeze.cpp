// Elites, sent through shrink and separate. A wide back end makes many tries at each, and the best go on.
#include "hold/stages/squeeze_job.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class SqueezeElites final : public HoldStage {
 public:
  explicit SqueezeElites(const Instance& instance) : instance_(instance) {}

  [[nodiscard]] std::string_view name() const override { return "squeeze"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    const auto pieces = static_cast<double>(elites.empty() ? 0 : elites[0].layout->size());
    if (pieces < 2) return 0;
    if (instance_.dims != 3 || !instance_.freedoms.shuffle || has_balls_) return 0;
    const double most = instance_.is_load() ? tuning_.largest_share : tuning_.share_in_paper_models;
    const double claim = std::min(std::pow(tuning_.even_pieces / pieces, 3), most);
    return is_compacting(elites) ? claim : std::min(claim, 0.01);
  }

  std::vector<Start> propose(const Elites& elites, Round& round) override {
    const std::vector<std::int64_t> indices =
        round.claim(std::min(round.lanes, std::max(tuning_.most_starts, round.threads)));
    if (indices.empty()) return {};
    const std::size_t tries = round.lanes / indices.size();
    std::vector<Start> starts(indices.size());
    std::vector<Squeeze> jobs(starts.size() * tries);
    const auto tries_of = [&](int n) { return std::span(jobs).subspan(n * tries, tries); };
    round.on_host(starts.size(), [&](int n) {
      Random random = round.stream_of(indices[n]);
      starts[n] = pick_elite(elites, round, random).child(indices[n]);
      std::ranges::fill(tries_of(n), squeeze_job(instance_, starts[n].layout, round.effort, round.timed, 0));
      for (Squeeze& job : tries_of(n))
        job.state.random = kernels::Random32(static_cast<std::uint32_t>(random.bits()));
    });
    run_batch(round.backend, jobs, round.stop);
    for (int n = 0; n < std::ssize(starts); ++n) {
      const Squeeze& best =
          *std::ranges::min_element(tries_of(n), {}, [](const Squeeze& job) { return job.state.best_cost; });
      read_back(instance_, best, starts[n].layout);
      starts[n].is_unchecked = !instance_.freedoms.trust_shuffle;
    }
    return starts;
  }

 private:
  const Instance& instance_;
  bool has_balls_ = instance_.has_balls();  ///< Squeezing knows only boxes.
  const SqueezeTuning& tuning_ = instance_.tuning.squeeze;
};

}  // namespace

std::unique_ptr<HoldStage> make_squeeze(const Instance& instance) {
  return std::make_unique<SqueezeElites>(instance);
}

}  // namespace trimpack::stages
