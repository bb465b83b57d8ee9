#include "shipment/search.hpp"

#include "model/shipment.hpp"
#include "model/units.hpp"
#include "search/loop.hpp"
#include "shipment/flight/routes.hpp"
#include "shipment/model/plans.hpp"
#include "shipment/portfolio.hpp"
#include "shipment/stages/finish.hpp"
#include "util/parallel.hpp"

namespace trimpack::shipment {
namespace {

class ShipmentSearch final : public Search {
 public:
  ShipmentSearch(std::unique_ptr<const ShipmentModel> model, const SearchSetup& setup)
      : Search(setup, Archive(setup.plans, model->resolution)), model_(std::move(model)), findings_(*model_) {
    for (std::size_t number = 0; number < setup.backends.size(); ++number)
      portfolios_.emplace_back(*this, *model_, findings_, setup.backends.subspan(number, 1));
  }

  bool finish(const Stop& stop) override {
    const bool is_wanted = !is_left_out(options(), finish_stage);
    if (is_wanted) finish_plans(stop);
    rejections().add(model_->rejections);
    return is_wanted;
  }

  [[nodiscard]] double lower_bound(const Plan& plan) const override {
    const Leftovers leftovers(*model_, to_shipment(*model_, plan));
    return std::min(tidy(findings_.bounds().cost(leftovers) + certain_penalties(*model_)), plan.objective);
  }

  [[nodiscard]] bool is_optimal(const Optimum& optimum) const override {
    if (!optimum.record.rank.complete()) return false;
    const Incumbent judged = findings_.judge(to_shipment(*model_, optimum.plan), 0);
    // With several types, other holds of the same cost might share the mass better.
    const bool is_even =
        !model_->problem.even_mass || (!judged.may_be_more_even && model_->types.size() == 1);
    return !judged.may_cost_less && !judged.may_split_less && is_even &&
           judged.flight_cost <= model_->resolution;
  }

  [[nodiscard]] std::optional<double> cost_together(const Optimum& optimum) const override {
    const bool is_split = Directory(model_->problem).splits_of(optimum.plan) > 0;
    return is_split ? findings_.unsplit_cost(optimum.record.rank) : std::nullopt;
  }

  [[nodiscard]] std::optional<Plan> plan_of_nothing() const override {
    if (model_->airframe && stowage_of(*model_, {}).excess() > 0) {
      throw std::runtime_error("no trim was found: " +
                               findings_.last_obstacle().value_or(stowage_of(*model_, {}).binding_limit()));
    }
    return to_plan(*model_, {}, true);
  }

 private:
  /// Batches of small loads are over too soon to be shared among threads, and a linear program uses only one.
  /// So once the loads turn out to be small, each core gets a loop of its own.
  void run_loop(std::size_t number, const Stop& stop) override {
    Dispatcher& backend = *setup().backends[number];
    // A large load takes a whole search, which needs the cores.
    if (backend.is_helper() && model_->has_large_type()) return;
    ShipmentPortfolio& portfolio = portfolios_[number];
    if (options().threads > 1 && stop.limit() && backend.name() == "cpu" && !backend.is_helper() &&
        options().strategy == Strategy::automatic)
      portfolio.end_at_small_loads();
    play(portfolio, {backend, threads_for(backend), number, number}, stop);
    if (!portfolio.is_done()) return;
    parallel_for(options().threads, options().threads, [&](std::size_t n) {
      const auto core = one_core();
      ShipmentPortfolio own(*this, *model_, findings_, core);
      play(own, {*core[0], 1, setup().backends.size() + n, n + 1}, stop);
      add_usage(core[0]->usage());
    });
  }

  void play(ShipmentPortfolio& portfolio, const LoopPlace& place, const Stop& stop) {
    Loop(*this, portfolio, model_->tuning.shipment_loop, model_->pieces, place).run(stop);
  }

  void finish_plans(const Stop& stop) {
    std::vector<Shipment> shipments;
    for (const Optimum& optimum : archive().optima()) {
      if (std::ssize(shipments) < options().keep) shipments.push_back(to_shipment(*model_, optimum.plan));
    }
    add_usage(finish_loads(*model_, shipments, options(), setup().backends, stop));
    for (std::size_t n = 0; n < shipments.size(); ++n) {
      Plan plan = to_plan(*model_, shipments[n]);
      plan.unplaced = archive().optima()[n].plan.unplaced;
      archive().revise(n, std::move(plan));
    }
  }

  std::unique_ptr<const ShipmentModel> model_;
  Findings findings_;
  std::deque<ShipmentPortfolio> portfolios_;  ///< Each back end has a portfolio.
};

}  // namespace

std::unique_ptr<Search> make_search(const Problem& problem, const SearchSetup& setup) {
  return std::make_unique<ShipmentSearch>(std::make_unique<ShipmentModel>(problem, setup.tuning), setup);
}

}  // namespace trimpack::shipment
