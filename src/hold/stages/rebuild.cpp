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

class Rebuild final : public Stage {
 public:
  explicit Rebuild(BuildContext& context) : context_(context) {}

  [[nodiscard]] std::string_view name() const override { return "rebuild"; }
  [[nodiscard]] double prior(std::span<const Elite> elites) const override {
    // A complete load may be hard to find again, so it is trimmed by changing a little at a time.
    if (needs_trim_first(context_.instance, context_.best())) return 4 * context_.whole_share();
    if (context_.has_steered_beam) return 0;
    return context_.whole_share() * (elites.empty() ? 0 : is_compacting(elites) ? 0.1 : 0.5);
  }

  std::vector<Start> propose(Round& round) override {
    context_.catch_up(round);
    if (!context_.best().placements) return {};
    const auto chains = static_cast<std::size_t>(std::ceil(std::sqrt(round.lanes)));
    while (lines_.size() < chains) lines_.push_back(adopt(round));
    do {
      for (Line& line : lines_) {
        if (lags(line.anchor) || line.chain.failures() > patience) line = adopt(round);
      }
      advance(round);
    } while (round.has_time());
    return context_.publish(found_, round);
  }

 private:
  /// Loads without a new high score before a chain starts over.
  static constexpr int patience = 1500;
  /// Small, so that most of the load survives the shrinking.
  static constexpr double shrink_step = 0.02;
  /// A load that is this far behind the best is dropped.
  static constexpr double most_lag = 0.01;

  /// A chain, and the load that it is trying to beat.
  struct Line {
    BuiltLoad anchor;
    Chain chain;
  };

  [[nodiscard]] bool lags(const BuiltLoad& load) const {
    return load.excess > 0 || context_.best().rank.less(most_lag).better_than(load.rank);
  }

  /// Starts over from one of the best loads.
  Line adopt(Round& round) {
    std::vector<const BuiltLoad*> rivals{&context_.best()};
    for (const Elite& elite : round.elites) {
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
    const Box frame = around_corner(instance, context_.frame_to_beat(load, *selection, shrink_step, random),
                                    load.tally, random);
    return {load, Chain(Goal(context_.catalog, selection, frame, load.tally), load.placements)};
  }

  void advance(Round& round) {
    // Chains that have met their frame wait for the next batch to get a new one, so batches are short.
    constexpr double longest_batch = 0.002;
    const int jobs_each = std::max(1, round.lanes / static_cast<int>(lines_.size()));
    const double work = std::min(round.effort / 4, longest_batch) * round.speed /
                        static_cast<double>(jobs_each * lines_.size());
    std::vector<Construction> jobs;
    for (const Line& line : lines_) {
      for (int n = 0; n < jobs_each; ++n)
        jobs.push_back(line.chain.job(usual_weights(context_.instance, line.anchor.rank.complete()), work,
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
  std::vector<Line> lines_;
  BestLoads found_;
};

}  // namespace

std::unique_ptr<Stage> make_rebuild(BuildContext& context) { return std::make_unique<Rebuild>(context); }

}  // namespace trimpack::stages
