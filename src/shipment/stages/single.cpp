#include "shipment/stages/single.hpp"

#include "backend/cpu.hpp"
#include "hold/balance/rearrange.hpp"
#include "hold/blocks/realize.hpp"
#include "hold/pipeline.hpp"
#include "hold/search.hpp"
#include "hold/slide/prepare.hpp"
#include "model/shipment.hpp"
#include "search/planning.hpp"

namespace trimpack::shipment {
namespace {

Item item_for(const ShipmentModel& model, int kind, int count) {
  Item item = model.problem.items[model.kinds()[kind].items.front()];
  item.id = std::to_string(kind);
  item.count = count;
  return item;
}

/// The problem of loading just the pieces of one load.
struct Alone {
  Alone(const ShipmentModel& model, const PackedHold& load)
      : problem(problem_of(model, load)), instance(problem, model.tuning, labels_of(model, load)) {}
  Alone(const Alone&) = delete;
  Alone& operator=(const Alone&) = delete;

  static Problem problem_of(const ShipmentModel& model, const PackedHold& load) {
    std::vector<Item> items;
    for (const auto& [kind, count] : load.contents) items.push_back(item_for(model, kind, count));
    return problem_for(model.problem, model.types[load.type].listed, std::move(items));
  }

  static std::vector<int> labels_of(const ShipmentModel& model, const PackedHold& load) {
    std::vector<int> labels;
    for (const Need& need : load.contents) labels.push_back(model.kinds()[need.kind].label);
    return labels;
  }

  Problem problem;
  Instance instance;
};

/// Kinds are in the same order in every problem that has them, so a load's are numbered as it lists them.
Layout with_own_kinds(const PackedHold& load, Layout layout) {
  for (Piece& piece : layout)
    piece.kind = static_cast<int>(std::ranges::lower_bound(load.contents, piece.kind, {}, &Need::kind) -
                                  load.contents.begin());
  return layout;
}

std::optional<Plan> linearized(const ShipmentModel& model, const Instance& instance, Layout layout,
                               Backend& backend, const Stop& stop) {
  Round round{.backend = backend, .stop = stop, .tuning = instance.tuning, .random = {1, 0}};
  stages::retrim(instance, layout, round.random);
  return Pipeline(instance, {.strategy = Strategy::multistart}, model.rejections)
      .run({{.layout = std::move(layout)}}, round, stop)
      .front()
      .plan;
}

/// Returns the verified plan for a layout of a load's pieces, in which the kinds are those of the shipment.
std::optional<Plan> plan_of(const ShipmentModel& model, const PackedHold& load, Layout layout) {
  const Alone alone(model, load);
  const Instance& instance = alone.instance;
  layout = with_own_kinds(load, std::move(layout));
  slide::push_to_target(instance, layout);
  if (window_excess(instance, Tally(instance, layout)) > 0)
    return linearized(model, instance, std::move(layout), *make_cpu_backend(1), Stop());
  Plan plan = to_plan(instance, layout);
  const Verdict verdict = Verifier(alone.problem).check(plan, Standard::loadable);
  if (verdict.valid()) return plan;
  model.rejections.add(verdict.faults.front());
  return std::nullopt;
}

std::optional<Plan> best_plan(const ShipmentModel& model, const Problem& problem, const Plan* first,
                              const Options& options, Backends backends, const Stop& outer) {
  Stop stop(options.time, outer);
  HoldSearch search(problem, {options, backends, 1, model.tuning});
  if (first != nullptr) search.start_from(*first);
  search.run({}, stop, {});
  model.rejections.add(search.rejections());
  const std::vector<Optimum>& optima = search.archive().optima();
  return optima.empty() ? std::nullopt : std::optional(optima.front().plan);
}

}  // namespace

PackedHold load_from(int type, Plan plan) {
  std::vector<Need> needs;
  needs.reserve(plan.placements.size());
  for (const Placement& piece : plan.placements) needs.push_back({std::stoi(piece.id), 1});
  plan.unplaced.clear();
  return {
      .type = type, .contents = merged(std::move(needs)), .plan = std::make_shared<Plan>(std::move(plan))};
}

PackedHold verified(const ShipmentModel& model, int type, Layout layout) {
  std::vector<Need> needs;
  for (const Piece& piece : layout) needs.push_back({piece.kind, 1});
  const PackedHold load{type, merged(std::move(needs))};
  return load_from(type, plan_of(model, load, std::move(layout)).value_or(Plan()));
}

PackedHold verified(const ShipmentModel& model, PackedHold load) {
  if (load.plan || load.empty()) return load;
  const std::optional<Plan> plan =
      plan_of(model, load, blocks::to_layout(model.types[load.type].catalog, *load.built));
  PackedHold result = load_from(load.type, plan.value_or(Plan()));
  if (plan && plan->complete()) result.built = load.built;
  result.items = std::move(load.items);
  result.route = std::move(load.route);
  return result;
}

PackedHold slid(const ShipmentModel& model, const PackedHold& load, Backend& backend, const Stop& stop) {
  const Alone alone(model, load);
  const std::optional<Plan> plan =
      linearized(model, alone.instance, to_layout(alone.instance, *load.plan), backend, stop);
  const auto rank_of = [&](const Plan& some) {
    return Rank(alone.instance, Tally(alone.instance, to_layout(alone.instance, some)));
  };
  return plan && rank_of(*plan).better_than(rank_of(*load.plan)) ? load_from(load.type, *plan) : load;
}

PackedHold compacted(const ShipmentModel& model, const PackedHold& load, const Options& options,
                     Backends backends, const Stop& stop) {
  return load_from(load.type,
                   best_plan(model, Alone::problem_of(model, load), load.plan.get(), options, backends, stop)
                       .value_or(*load.plan));
}

PackedHold filled_by_search(const ShipmentModel& model, int type, double payload, std::span<const Bid> bids,
                            const Options& options, Backends backends, const Stop& stop) {
  std::vector<Item> items;
  for (const Bid& bid : bids) items.emplace_back(item_for(model, bid.kind, bid.count)).value = bid.price;
  Problem problem = problem_for(model.problem, model.types[type].listed, std::move(items));
  if (payload < problem.hold.max_mass.value_or(infinity)) problem.hold.max_mass = payload;
  return load_from(type, best_plan(model, problem, nullptr, options, backends, stop).value_or(Plan()));
}

Layout layout_of(const ShipmentModel& model, const PackedHold& load) {
  if (load.empty()) return {};
  if (load.built) return blocks::to_layout(model.types[load.type].catalog, *load.built);
  const Alone alone(model, load);
  Layout layout = to_layout(alone.instance, *load.plan);
  for (Piece& piece : layout) piece.kind = load.contents[piece.kind].kind;
  return layout;
}

PlacedBlocks blocks_of(const ShipmentModel& model, const PackedHold& load) {
  return load.built ? *load.built
                    : blocks::to_placements(model.types[load.type].catalog, layout_of(model, load));
}

}  // namespace trimpack::shipment
