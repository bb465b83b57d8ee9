// The search loop, for every kind of problem:
//
//     choose a stage → batches of jobs → proposal → settle and verify → archive, which seeds the next round
#pragma once

#include "search/pacing.hpp"
#include "search/portfolio.hpp"
#include "search/scheduler.hpp"
#include "search/search.hpp"

namespace trimpack {

/// Where a loop runs, and what tells it from the other loops of its search.
struct LoopPlace {
  Dispatcher& backend;
  int threads = 1;
  std::size_t number = 0;       ///< Loops with different numbers draw different random numbers.
  std::size_t first_stage = 0;  ///< The stage that the loop would rather begin with.
};

template <class Best, class Proposal>
class Loop {
 public:
  /// The problem has so many pieces.
  Loop(Search& search, Portfolio<Best, Proposal>& portfolio, const LoopTuning& tuning, int pieces,
       LoopPlace place)
      : search_(search),
        portfolio_(portfolio),
        tuning_(tuning),
        place_(place),
        scheduler_(tuning, portfolio.stages().size(), place.first_stage),
        pacing_(tuning, search.options(), pieces, portfolio.stages().size(), place.threads) {}

  /// Plays at least one round if there is any work, so that the shortest run has a plan.
  void run(const Stop& stop) {
    const Stopwatch watch;
    const double waited_before = place_.backend.seconds_running();
    for (int barren_rounds = 0; has_work() && barren_rounds < tuning_.most_barren_rounds;) {
      const auto limit = stop.limit();
      const Stop last_call(&stop, limit ? portfolio_.closing_seconds(*limit, pacing_.settling_seconds()) : 0);
      if (pacing_.rounds() > 0 && last_call()) break;
      const bool is_barren = play_round(last_call, stop) == 0;
      barren_rounds = is_barren && !limit ? barren_rounds + 1 : 0;
    }
    const double waited = place_.backend.seconds_running() - waited_before;
    search_.add_usage({.host_seconds = watch.seconds() - waited + helper_seconds_});
  }

 private:
  [[nodiscard]] bool has_work() const { return search_.has_work(place_.backend) && !portfolio_.is_done(); }

  /// The stage has to end by `last_call`, and settling by `stop`. Returns how many trajectories it has made.
  std::size_t play_round(const Stop& last_call, const Stop& stop) {
    Round round = search_.begin_round(place_.backend, place_.number, pacing_.rounds(), last_call);
    pacing_.plan(round);
    const Best& best = portfolio_.catch_up(round);
    const std::size_t chosen = scheduler_.next(priors_for(best), round.timed);
    Stage<Best, Proposal>& stage = *portfolio_.stages()[chosen];
    round.batch = pacing_.batch_for(round, chosen);

    Proposal proposal = stage.propose(best, round);
    const Stopwatch settling;
    std::vector<Outcome> outcomes = portfolio_.settle(std::move(proposal), stage, round, stop);
    const std::size_t trajectories = outcomes.size();
    // What a retired helper has left undone is for the cores to take over.
    if (place_.backend.is_retired()) outcomes.clear();
    const bool improved = search_.book(std::move(outcomes), stage.name(), round.work);

    scheduler_.credit(round.timed ? round.watch.seconds() : stage.counted_cost(round), improved);
    pacing_.measure(round, chosen, trajectories, settling.seconds());
    helper_seconds_ += round.helper_seconds;
    return trajectories;
  }

  [[nodiscard]] std::vector<double> priors_for(const Best& best) const {
    std::vector<double> priors;
    priors.reserve(portfolio_.stages().size());
    for (const auto& stage : portfolio_.stages()) priors.push_back(stage->prior(best));
    return priors;
  }

  Search& search_;
  Portfolio<Best, Proposal>& portfolio_;
  const LoopTuning& tuning_;
  LoopPlace place_;
  Scheduler scheduler_;
  Pacing pacing_;
  double helper_seconds_ = 0;
};

}  // namespace trimpack
