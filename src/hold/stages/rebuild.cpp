// Ruin and recreate. Each chain empties a region of its load and fills it again, and now and then accepts a
// worse result. Once everything is in, it shrinks the frame and goes on. A wide back end runs more chains,
// and more jobs for each.
#include "hold/blocks/block_index.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/stages/chain.hpp"
#include "hold/stages/frames.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class Rebuild final : public HoldStage {
 public:
  explicit Rebuild(BuildContext& context) : context_(context) {}

  [[nodiscard]] std::string_view name() const override { return "rebuild"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    const StageShares& shares = context_.instance.tuning.shares;
    if (needs_trim_first(context_.instance, context_.best()))
      return shares.rebuild_trimming * context_.whole_share();
    if (context_.has_steered_beam) return 0;
    return context_.whole_share() * (elites.empty()          ? 0
                                     : is_compacting(elites) ? shares.rebuild_compacting
                                                             : shares.rebuild_filling);
  }

  std::vector<Start> propose(const Elites& elites, Round& round) override {
    if (!context_.best().placements) return {};
    const auto chains = static_cast<std::size_t>(std::ceil(std::sqrt(round.lanes)));
    while (lines_.size() < chains) lines_.push_back(adopt(elites, round));
    do {
      for (Line& line : lines_) {
        if (lags(line.anchor) || line.chain.failures() > tuning_.patience) line = adopt(elites, round);
      }
      advance(round);
    } while (round.has_time());
    return context_.publish(found_, round);
  }

 private:
  /// A chain, and the load that it is trying to beat.
  struct Line {
    BuiltLoad anchor;
    Chain chain;
  };

  [[nodiscard]] bool lags(const BuiltLoad& load) const {
    return load.excess > 0 || context_.best().rank.less(tuning_.most_lag).better_than(load.rank);
  }

  /// Starts over from one of the best loads.
  Line adopt(const Elites& elites, Round& round) {
    std::vector<const BuiltLoad*> rivals{&context_.best()};
    for (const Elite& elite : elites) {
      if (!lags(elite.built)) rivals.push_back(&elite.built);
    }
    return line_from(*rivals[round.random.below(1 + round.random.below(rivals.size()))], round.random);
  }

  Line line_from(const BuiltLoad& load, Random& random) {
    const Instance& instance = context_.instance;
    std::vector<int> counts = context_.pieces_to_beat(load, random);
    // The load is put back, so its own pieces have to be among them.
    const auto most = [](int one, int other) { return std::max(one, other); };
    std::ranges::transform(counts, blocks::counts_in(context_.catalog, *load.placements), counts.begin(),
                           most);
    const auto selection = context_.select(context_.preferences.plain(instance), counts);
    const Box frame = around_corner(
        instance, context_.frame_to_beat(load, *selection, tuning_.shrink_step, random), load.tally, random);
    return {load, Chain(Goal(context_.catalog, selection, frame, load.tally), load.placements)};
  }

  void advance(Round& round) {
    const int jobs_each = std::max(1, round.lanes / static_cast<int>(lines_.size()));
    const double work = std::min(round.effort / 4, tuning_.longest_batch) * round.speed /
                        static_cast<double>(jobs_each * lines_.size());
    std::vector<Construction> jobs;
    for (const Line& line : lines_) {
      for (int n = 0; n < jobs_each; ++n)
        jobs.push_back(line.chain.job(round.tuning.ruin,
                                      usual_weights(context_.instance, line.anchor.rank.complete()), work,
                                      round.random));
    }
    round.run(jobs);
    for (std::size_t n = 0; n < lines_.size(); ++n) {
      Line& line = lines_[n];
      if (!line.chain.advance(std::span(jobs).subspan(n * jobs_each, jobs_each))) continue;
      const BuiltLoad load = judge(context_.catalog, line.chain.load());
      if (!load.rank.better_than(line.anchor.rank)) continue;
      found_.offer(load);
      context_.offer(load);
      if (line.chain.is_complete()) {
        line = line_from(load, round.random);
      } else if (load.excess == 0) {
        line.anchor = load;
      }
    }
  }

  BuildContext& context_;
  const RebuildTuning& tuning_ = context_.instance.tuning.rebuild;
  std::vector<Line> lines_;
  BestLoads found_;
};

}  // namespace

std::unique_ptr<HoldStage> make_rebuild(BuildContext& context) { return std::make_unique<Rebuild>(context); }

}  // namespace trimpack::stages
