#include "shipment/single.hpp"

#include "backend/cpu.hpp"
#include "blocks/realize.hpp"
#include "model/shipment.hpp"
#include "search/pipeline.hpp"
#include "search/planning.hpp"
#include "search/search.hpp"
#include "slide/prepare.hpp"
#include "strategies/rearrange.hpp"

namespace trimpack::shipment {
namespace {

Item item_for(const Fleet& fleet, int kind, int count) {
  Item item = fleet.problem.items[fleet.kinds()[kind].items.front()];
  item.id = std::to_string(kind);
  item.count = count;
  return item;
}

/// The problem of loading just the pieces of one load.
struct Alone {
  Alone(const Fleet& fleet, const Load& load) : problem(problem_of(fleet, load)), instance(problem) {}
  Alone(const Alone&) = delete;
  Alone& operator=(const Alone&) = delete;

  static Problem problem_of(const Fleet& fleet, const Load& load) {
    std::vector<Item> items;
    for (const auto& [kind, count] : load.contents) items.push_back(item_for(fleet, kind, count));
    return problem_for(fleet.problem, fleet.types[load.type].listed, std::move(items));
  }

  Problem problem;
  Instance instance;
};

/// Kinds are in the same order in every problem that has them, so a load's are numbered as it lists them.
Layout with_own_kinds(const Load& load, Layout layout) {
  for (Piece& piece : layout)
    piece.kind = static_cast<int>(std::ranges::lower_bound(load.contents, piece.kind, {}, &Need::kind) -
                                  load.contents.begin());
  return layout;
}

std::optional<Plan> linearized(const Instance& instance, Layout layout, Backend& backend, const Stop& stop) {
  strategies::Round round{.backend = backend, .stop = stop, .random = {1, 0}};
  strategies::retrim(instance, layout, round.random);
  return Pipeline(instance, {.strategy = Strategy::multistart})
      .run({{.layout = std::move(layout)}}, round, stop)
      .front()
      .plan;
}

std::optional<Plan> best_plan(const Problem& problem, const Plan* first, const Options& options,
                              Backends backends, const Stop& outer) {
  Stop stop(options.time, outer);
  Search search(std::make_unique<Instance>(problem), options, backends, 1);
  if (first != nullptr) search.start_from(*first);
  search.run({}, stop, {});
  const std::vector<Optimum>& optima = search.archive().optima();
  return optima.empty() ? std::nullopt : std::optional(optima.front().plan);
}

}  // namespace

Load load_from(int type, Plan plan) {
  std::vector<Need> needs;
  needs.reserve(plan.placements.size());
  for (const Placement& piece : plan.placements) needs.push_back({std::stoi(piece.id), 1});
  plan.unplaced.clear();
  return {
      .type = type, .contents = merged(std::move(needs)), .plan = std::make_shared<Plan>(std::move(plan))};
}

Load verified(const Fleet& fleet, Load load) {
  if (load.plan || load.empty()) return load;
  const Alone alone(fleet, load);
  const Instance& instance = alone.instance;
  Layout layout = with_own_kinds(load, blocks::to_layout(fleet.types[load.type].catalog, *load.built));
  slide::push_to_target(instance, layout);
  std::optional<Plan> plan;
  if (window_excess(instance, Tally(instance, layout)) > 0) {
    plan = linearized(instance, std::move(layout), *make_cpu_backend(1), Stop());
  } else if (Plan built = to_plan(instance, layout);
             Verifier(alone.problem).check(built, Standard::loadable).valid()) {
    plan = std::move(built);
  }
  Load result = load_from(load.type, plan.value_or(Plan()));
  if (plan && plan->complete()) result.built = load.built;
  result.items = std::move(load.items);
  result.route = std::move(load.route);
  return result;
}

Load slid(const Fleet& fleet, const Load& load, Backend& backend, const Stop& stop) {
  const Alone alone(fleet, load);
  const std::optional<Plan> plan =
      linearized(alone.instance, to_layout(alone.instance, *load.plan), backend, stop);
  const auto rank_of = [&](const Plan& some) {
    return Rank(alone.instance, Tally(alone.instance, to_layout(alone.instance, some)));
  };
  return plan && rank_of(*plan).better_than(rank_of(*load.plan)) ? load_from(load.type, *plan) : load;
}

Load compacted(const Fleet& fleet, const Load& load, const Options& options, Backends backends,
               const Stop& stop) {
  return load_from(load.type,
                   best_plan(Alone::problem_of(fleet, load), load.plan.get(), options, backends, stop)
                       .value_or(*load.plan));
}

Load filled_by_search(const Fleet& fleet, int type, double payload, std::span<const Bid> bids,
                      const Options& options, Backends backends, const Stop& stop) {
  std::vector<Item> items;
  for (const Bid& bid : bids) items.emplace_back(item_for(fleet, bid.kind, bid.count)).value = bid.price;
  Problem problem = problem_for(fleet.problem, fleet.types[type].listed, std::move(items));
  if (payload < problem.hold.max_mass.value_or(infinity)) problem.hold.max_mass = payload;
  return load_from(type, best_plan(problem, nullptr, options, backends, stop).value_or(Plan()));
}

Placements blocks_of(const Fleet& fleet, const Load& load) {
  if (load.built || load.empty()) return load.built ? *load.built : Placements();
  const Alone alone(fleet, load);
  Layout layout = to_layout(alone.instance, *load.plan);
  for (Piece& piece : layout) piece.kind = load.contents[piece.kind].kind;
  return blocks::to_placements(fleet.types[load.type].catalog, layout);
}

}  // namespace trimpack::shipment
