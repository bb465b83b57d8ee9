// stage → batches of loads → shipment → verify → archive, whose best seeds the next round. Each shipment that
// a stage hands on is one trajectory.
#include "shipment/search.hpp"

#include "backend/hardware.hpp"
#include "model/units.hpp"
#include "proof/shipment_bounds.hpp"
#include "shipment/flight/routes.hpp"
#include "shipment/model/groups.hpp"
#include "shipment/model/plans.hpp"
#include "shipment/schedule.hpp"
#include "shipment/stages/finish.hpp"
#include "util/parallel.hpp"

namespace trimpack::shipment {
namespace {

class ShipmentSearch final : public Search {
 public:
  ShipmentSearch(std::unique_ptr<const ShipmentModel> model, const Options& options, Backends backends,
                 std::size_t plans)
      : Search(options, backends, Archive(plans, model->resolution)),
        model_(std::move(model)),
        bounds_(*model_) {
    require_known_stages(*model_, options);
  }

  bool finish(const Stop& stop) override {
    if (std::ranges::count(options_.without, finish_stage) > 0) return false;
    std::vector<Shipment> shipments;
    for (const Optimum& optimum : archive_.optima()) {
      if (std::ssize(shipments) < options_.keep) shipments.push_back(to_shipment(*model_, optimum.plan));
    }
    usage_.add(finish_loads(*model_, shipments, options_, backends_, stop));
    for (std::size_t n = 0; n < shipments.size(); ++n) {
      Plan plan = to_plan(*model_, shipments[n]);
      plan.unplaced = archive_.optima()[n].plan.unplaced;
      archive_.revise(n, std::move(plan));
    }
    return true;
  }

  [[nodiscard]] Usage usage() const override {
    Usage usage = usage_;
    for (const auto& backend : backends_) usage.add(backend->usage());
    return usage;
  }

  [[nodiscard]] double lower_bound(const Plan& plan) const override {
    return std::min(
        tidy(bounds_.cost(Leftovers(*model_, to_shipment(*model_, plan))) + certain_penalties(*model_)),
        plan.objective);
  }

  [[nodiscard]] bool is_optimal(const Optimum& optimum) const override {
    if (!optimum.record.rank.complete()) return false;
    const Incumbent judged = incumbent_of(to_shipment(*model_, optimum.plan), 0);
    return !judged.may_cost_less && !judged.may_split_less && judged.flight_cost <= model_->resolution;
  }

  [[nodiscard]] std::optional<Plan> plan_of_nothing() const override {
    if (model_->airframe && stowage_of(*model_, {}).excess() > 0)
      throw std::runtime_error("no trim was found: " +
                               obstacle_.value_or(stowage_of(*model_, {}).binding_limit()));
    return to_plan(*model_, {}, true);
  }

 private:
  [[nodiscard]] Incumbent incumbent_of(Shipment loads, std::int64_t index) const {
    const Leftovers leftovers(*model_, loads);
    const int splits = splits_of(*model_, loads);
    const bool is_cheapest =
        leftovers.rank().complete() && leftovers.cost() <= bounds_.cost(leftovers) + 100 * model_->resolution;
    const double flying = flight_cost(*model_, loads);
    // Pieces that trade places change the trim, and that counts for more than groups.
    const bool may_regroup =
        !model_->airframe || stowage_of(*model_, loads).trim_cost() <= model_->resolution;
    return {std::move(loads),
            leftovers.rank(splits, flying),
            leftovers.rank(),
            !is_cheapest,
            may_regroup && splits > (leftovers.kinds().empty() ? bounds_.splits() : 0),
            index,
            flying};
  }

  /// It may have come from a store, or from another machine.
  std::shared_ptr<const Incumbent> best() {
    const std::scoped_lock lock(guard_);
    const std::vector<Optimum>& optima = archive_.optima();
    if (!optima.empty() && optima.front().record.rank.better_than(best_->rank))
      best_ = std::make_shared<Incumbent>(
          incumbent_of(to_shipment(*model_, optima.front().plan), optima.front().record.index));
    return best_;
  }

  /// The end of the run is for finishing the loads, once there are any. Until then it may overrun a
  /// little, so that the shortest run has a plan.
  [[nodiscard]] double closing_seconds(const Incumbent& best, const Stop& stop) const {
    constexpr double most_share = 0.15;
    constexpr double grace = 0.1;
    if (!stop.limit()) return 0;
    if (best.index < 0) return -grace;
    return std::min(most_share * *stop.limit(),
                    seconds_to_finish(model_->pieces, best.loads.size()) / options_.threads);
  }

  struct Loop {
    Backends backend;
    std::size_t number;
    int threads;
    Schedule schedule;
    std::uint64_t rounds = 0;
  };

  void size_up(stages::Round& round, const Loop& loop) const {
    constexpr int untimed_lanes = 4;
    constexpr double untimed_effort = 0.005;
    constexpr double rounds_in_a_run = 40;
    round.threads = loop.threads;
    // Independent trajectories must not depend on the machine.
    round.timed = round.stop.limit() && options_.strategy == Strategy::automatic;
    round.lanes = options_.lanes > 0 ? options_.lanes : round.timed ? round.backend.lanes() : untimed_lanes;
    round.speed = kernels::core_speed *
                  (round.timed ? std::min(round.backend.lanes(), options_.threads) : untimed_lanes);
    round.effort = round.timed ? std::min({0.002 + round.stop.elapsed() / 4,
                                           round.stop.limit().value_or(0) / rounds_in_a_run, 1.0})
                               : untimed_effort;
  }

  /// Batches of small loads are over too soon to be shared among threads, and a linear program uses only one.
  /// So once loads turn out to be small, each core gets a loop of its own.
  void run_loop(std::size_t number, const Assignment& assignment, const Stop& stop) override {
    Dispatcher& backend = *backends_[number];
    // A large load takes a whole search, which needs the cores.
    if (backend.is_helper() && model_->has_large_type()) return;
    backend.await_devices(stop);
    const bool may_divide = options_.threads > 1 && stop.limit() && backend.name() == "cpu" &&
                            !backend.is_helper() && options_.strategy == Strategy::automatic;
    const auto divides = [&] {
      return may_divide && best()->index >= 0 && has_small_loads(*model_, best()->loads);
    };
    const int threads = backend.is_helper() ? helper_threads(options_.threads) : options_.threads;
    play({backends_.subspan(number, 1), number, threads, Schedule(*model_, options_, load_pool_, number)},
         assignment, stop, divides);
    if (!divides()) return;
    parallel_for(threads, threads, [&](int n) {
      const auto core = one_core();
      play({core, backends_.size() + n, 1, Schedule(*model_, options_, load_pool_, n + 1), 1}, assignment,
           stop, [] { return false; });
      const std::scoped_lock lock(guard_);
      usage_.add(core[0]->usage());
    });
  }

  void play(Loop loop, const Assignment& assignment, const Stop& stop, const std::function<bool()>& is_over) {
    Dispatcher& backend = *loop.backend.front();
    const Stopwatch watch;
    double helper_seconds = 0;
    for (; has_work(backend) && !is_over(); ++loop.rounds) {
      const std::shared_ptr<const Incumbent> rival = best();
      const Stop last_call(&stop, closing_seconds(*rival, stop));
      if (loop.rounds > 0 && last_call()) break;
      stages::Round round = begin_round(backend, loop.number, loop.rounds, assignment, last_call);
      size_up(round, loop);
      std::optional<Proposal> proposal = loop.schedule.next(*rival, round, loop.backend);
      const bool is_wanted = proposal && !backend.is_retired();
      book(is_wanted ? std::vector{judge(std::move(*proposal), round, assignment.clock + stop.elapsed())}
                     : std::vector<Outcome>());
      helper_seconds += round.helper_seconds;
    }
    const std::scoped_lock lock(guard_);
    usage_.host_seconds += helper_seconds + watch.seconds() - backend.seconds_running();
  }

  /// Makes a shipment the incumbent if it is the best.
  Outcome judge(Proposal proposal, const stages::Round& round, double clock) {
    Shipment& loads = proposal.loads;
    Outcome outcome{.cut_short = proposal.cut_short};
    Record& record = outcome.record = {.index = proposal.index,
                                       .parent = proposal.parent,
                                       .generator = std::string(proposal.stage),
                                       .seconds = round.watch.seconds(),
                                       .clock = clock};
    if (proposal.obstacle) {
      const std::scoped_lock lock(guard_);
      obstacle_ = proposal.obstacle;
      return outcome;
    }
    const Leftovers leftovers(*model_, loads);
    record.ending = proposal.cut_short ? Ending::unconverged : Ending::converged;
    record.objective = tidy(leftovers.cost() + certain_penalties(*model_) + proposal.flight_cost);
    record.rank = proposal.rank;
    record.value = std::max(model_->value - leftovers.lost_value(), 0.0);
    for (const PackedHold& load : loads) {
      record.pieces += pieces_in(load.contents);
      record.signature += kernels::scramble(load.signature());
    }
    if (!round.bar.better_than(record.rank)) outcome.plan = to_plan(*model_, loads, proposal.cut_short);
    const std::scoped_lock lock(guard_);
    if (record.rank.better_than(best_->rank))
      best_ = std::make_shared<Incumbent>(incumbent_of(std::move(loads), record.index));
    return outcome;
  }

  std::unique_ptr<const ShipmentModel> model_;
  Bounds bounds_;
  LoadPool load_pool_;
  // The guard is of these too.
  Usage usage_;                          ///< Apart from the jobs of the back ends.
  std::optional<std::string> obstacle_;  ///< Of the last flight that could not be stowed.
  std::shared_ptr<const Incumbent> best_ = std::make_shared<Incumbent>();
};

}  // namespace

std::unique_ptr<Search> make_search(const Problem& problem, const Options& options, Backends backends,
                                    std::size_t plans) {
  return std::make_unique<ShipmentSearch>(std::make_unique<ShipmentModel>(problem), options, backends, plans);
}

}  // namespace trimpack::shipment
