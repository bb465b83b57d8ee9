// Column generation. A linear program covers the cargo with the loads that are known, and its duals price the
// pieces for the next ones. Cbc then chooses whole loads, or a dive fixes them one at a time.
#include "shipment/flight/deck.hpp"
#include "shipment/stages/master_problem.hpp"
#include "shipment/stages/sequence.hpp"
#include "shipment/stages/stages.hpp"

namespace trimpack::shipment {
namespace {

class Columns final : public ShipmentStage {
 public:
  explicit Columns(const Filler& filler)
      : filler_(filler), model_(filler.model), whole_(model_, {}), usual_(usual_prices(model_)) {}

  [[nodiscard]] std::string_view name() const override { return "columns"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    if (!best.may_cost_less || best.loads.size() < 2 || !has_few_kinds(model_)) return 0;
    double kinds = 0;
    for (const PackedHold& load : best.loads)
      kinds += static_cast<double>(load.contents.size()) / static_cast<double>(best.loads.size());
    return model_.tuning.shipment_shares.columns /
           (1 + std::pow(kinds / model_.tuning.shipment_shares.kinds_for_columns, 3)) /
           (has_small_loads(model_, best.loads) ? 1 : 4);
  }

  std::optional<Shipment> propose(const Incumbent& best, Round& round) override {
    pieces_in_a_load_ = pieces_in_a_load(best.loads);
    filler_.load_pool->add(best.loads);
    if (!root_) root_ = std::make_unique<MasterProblem>(model_, whole_);
    bool gains = true;
    do {
      gains = price(root_, whole_, round);
    } while (gains && round.has_time());
    if ((gains && ++unfinished_ % tuning_.patience != 0) || !root_->relax(round.stop)) return std::nullopt;
    const double to_beat = cost_of(best.loads);
    if (root_->cost() >= to_beat) return std::nullopt;
    Shipment shipment =
        ++choices_ % tuning_.choices_for_one_by_cbc == 0 ? choose_whole(to_beat, round) : Shipment();
    if (shipment.empty()) shipment = dive(round);
    std::vector<double> prices = usual_;
    for (std::size_t kind = 0; kind < prices.size(); ++kind)
      prices[kind] = std::min(prices[kind], model_.commodities[kind].worth);
    complete(shipment, prices, work_each(), filler_, round);
    return shipment;
  }

 private:
  [[nodiscard]] double work_each() const { return tuning_.builds * work_to_build(pieces_in_a_load_); }

  /// Returns the cost of a shipment as the linear program counts it.
  [[nodiscard]] double cost_of(const Shipment& shipment) const {
    double sum = 0;
    for (const PackedHold& load : shipment) sum += model_.cost_of(load.type);
    const Leftovers leftovers(model_, shipment);
    for (const int kind : leftovers.kinds()) sum += leftovers.count(kind) * model_.commodities[kind].worth;
    return sum;
  }

  /// A program for some of the cargo, with the loads of a solved one that are nearest to being used.
  [[nodiscard]] std::unique_ptr<MasterProblem> trimmed(const MasterProblem& master,
                                                       const Leftovers& leftovers) const {
    auto smaller = std::make_unique<MasterProblem>(model_, leftovers);
    for (SharedLoad& load : master.best_of(master.loads(), 50 + 5 * leftovers.kinds().size() / 2, infinity))
      smaller->add(std::move(load));
    return smaller;
  }

  /// Builds loads for the pool: some anew, and more from loads that are in use.
  void build_loads(const MasterProblem& master, const Leftovers& leftovers, Round& round) const {
    const int types = static_cast<int>(model_.types.size());
    std::vector<Request> requests;
    for (int n = 0, first = round.random.below(types); n < std::max(tuning_.loads_anew, round.lanes); ++n) {
      if (const int type = (first + n) % types; leftovers.has_hold(type))
        requests.push_back(request_for(master, {type}, leftovers, round.random));
    }
    filler_.fill(round, std::exchange(requests, {}), work_each());
    const std::vector<MasterProblem::Use> uses = master.uses();
    for (int n = 0;
         n < std::min(std::max(tuning_.loads_from_uses, round.lanes), static_cast<int>(uses.size())); ++n) {
      const PackedHold& start = *uses[round.random.below(uses.size())].load;
      requests.push_back(request_for(master, {start.type, {}, &start}, leftovers, round.random));
    }
    filler_.fill(round, std::move(requests), tuning_.share_for_a_use * work_each());
  }

  /// Has loads built at the present prices, and takes in the best of all that are known. Returns whether any
  /// would lower the cost.
  bool price(std::unique_ptr<MasterProblem>& master, const Leftovers& leftovers, Round& round) {
    if (!master->relax(round.stop)) return false;
    // Steps of the simplex method take time with all rows and columns, used or not.
    if (master->loads().size() > 200 + 6 * master->kinds() ||
        4 * leftovers.kinds().size() < 3 * master->kinds())
      master = trimmed(*master, leftovers);
    if (!master->relax(round.stop)) return false;
    round.work += model_.tuning.host_work.column * std::ssize(master->loads()) + 10 * std::ssize(known_);
    build_loads(*master, leftovers, round);
    filler_.load_pool->update(known_, seen_);
    std::vector<SharedLoad> gains = master->best_of(known_, tuning_.most_new, 0);
    for (SharedLoad& load : gains) master->add(std::move(load));
    return !gains.empty();
  }

  /// Pieces that cost nothing at present are offered for a trifle, so that loads are full.
  [[nodiscard]] Request request_for(const MasterProblem& master, Request request, const Leftovers& leftovers,
                                    Random& random) const {
    const int type = request.type;
    const auto most_kinds = static_cast<std::size_t>(8 + 2 * pieces_in_a_load_);
    const double noise = random.uniform(0, request.start != nullptr ? 1.5 : 0.5);
    int legs = request.start != nullptr ? legs_of(model_, *request.start) : 0;
    if (model_.airframe && legs == 0)
      legs = model_.commodities[leftovers.kinds()[random.below(leftovers.kinds().size())]].legs;
    std::vector<std::pair<double, Bid>> offers;
    for (const int kind : leftovers.kinds_flying(legs)) {
      if (!model_.types[type].takes(kind)) continue;
      const Bid bid{kind, leftovers.count(kind),
                    std::max(master.price_of(kind), 0.0) + 1e-3 * model_.commodities[kind].cost_share};
      const bool is_in = request.start != nullptr && count_in(request.start->contents, kind) > 0;
      offers.emplace_back(
          is_in ? infinity
                : bid.price / model_.types[type].share_for(kind) * std::exp(noise * random.uniform(-1, 1)),
          bid);
    }
    std::ranges::sort(offers, std::greater<>(), [](const auto& offer) { return offer.first; });
    for (const auto& [yield, bid] : std::span(offers).first(std::min(offers.size(), most_kinds)))
      request.bids.push_back(bid);
    return request;
  }

  /// The loads that have been chosen so far.
  struct Choice {
    Shipment shipment;
    Leftovers leftovers;
    Deck deck;

    Shipment marked() && {
      deck.mark(shipment);
      return std::move(shipment);
    }
  };

  /// Adds a load so many times, or what can be built again of it where some of its pieces have gone already,
  /// or no position carries it.
  void fix(const PackedHold& load, int times, Choice& choice, Round& round) const {
    auto& [shipment, leftovers, deck] = choice;
    for (; times > 0 && leftovers.has_hold(load.type); --times) {
      Contents left = load.contents;
      for (Need& need : left) need.count = std::min(need.count, leftovers.count(need.kind));
      const double payload = deck.payload_for(load.type, total(model_, left, &Commodity::mass));
      PackedHold own =
          leftovers.has(load.contents) && mass_of(model_, load) <= payload
              ? load
              : filler_.fill(round, {{load.type, bids_for(model_, left), &load, payload}}, work_each())
                    .front();
      if (own.empty() || !deck.board(own)) break;
      own.items.clear();
      leftovers.take(shipment.emplace_back(std::move(own)));
    }
  }

  /// Has Cbc choose whole loads, among those that could be part of a cheaper shipment.
  Shipment choose_whole(double to_beat, Round& round) {
    MasterProblem choice(model_, whole_);
    for (SharedLoad& load :
         root_->best_of(root_->loads(), tuning_.most_loads_for_cbc / 2, to_beat - root_->cost()))
      choice.add(std::move(load));
    for (SharedLoad& load : root_->best_of(known_, tuning_.most_loads_for_cbc, to_beat - root_->cost()))
      choice.add(std::move(load));
    const Stop stop(round.timed ? std::optional(round.effort) : std::nullopt, round.stop);
    const std::vector<MasterProblem::Use> uses =
        choice.whole_uses(to_beat, tuning_.first_nodes * choices_, stop);
    round.work += std::int64_t{tuning_.first_nodes} * model_.tuning.host_work.node_of_loads;
    Choice chosen{{}, whole_, Deck(model_, {}, round.random)};
    for (const auto& [load, times] : uses) fix(*load, static_cast<int>(std::lround(times)), chosen, round);
    return std::move(chosen).marked();
  }

  Shipment dive(Round& round) {
    constexpr double slack = 1e-5;
    Choice chosen{{}, whole_, Deck(model_, {}, round.random)};
    const auto& [shipment, leftovers, deck] = chosen;
    std::unique_ptr<MasterProblem> master = trimmed(*root_, leftovers);
    const double noise = choices_ > 1 ? 0.3 : 0;
    while (!leftovers.kinds().empty() && master->relax(round.stop)) {
      std::vector<MasterProblem::Use> uses = master->uses();
      if (uses.empty()) break;
      // Of many loads that are alike, the last is left open, since it may be better mixed with others.
      const std::size_t before = shipment.size();
      for (const auto& [load, times] : uses) {
        if (times > 2 - slack && leftovers.has(load->contents))
          fix(*load, static_cast<int>(times + slack) - 1, chosen, round);
      }
      for (MasterProblem::Use& use : uses) use.times += noise * round.random.uniform();
      std::ranges::sort(uses, std::greater<>(), &MasterProblem::Use::times);
      const std::size_t at_once = 1 + uses.size() / tuning_.uses_for_one_more;
      for (auto use = uses.begin(); use != uses.end() && shipment.size() < before + at_once; ++use) {
        if (shipment.size() == before || leftovers.has(use->load->contents))
          fix(*use->load, 1, chosen, round);
      }
      if (shipment.size() == before) break;
      master->restrict_to(leftovers);
      if (!leftovers.kinds().empty() && price(master, leftovers, round)) price(master, leftovers, round);
    }
    return std::move(chosen).marked();
  }

  const Filler& filler_;
  const ShipmentModel& model_;
  const ColumnTuning& tuning_ = model_.tuning.columns;
  Leftovers whole_;
  std::vector<double> usual_;
  std::deque<SharedLoad> known_;  ///< A copy of the pool of loads.
  std::size_t seen_ = 0;
  std::unique_ptr<MasterProblem> root_;  ///< The master problem for all the cargo.
  double pieces_in_a_load_ = 1;
  int unfinished_ = 0;
  int choices_ = 0;
};

}  // namespace

std::unique_ptr<ShipmentStage> make_columns(const Filler& filler) {
  return std::make_unique<Columns>(filler);
}

}  // namespace trimpack::shipment
