// Column generation. A linear program covers the cargo with the loads that are known, and its duals price the
// pieces for the next ones. Cbc then chooses whole loads, or a dive fixes them one at a time.
#include "shipment/cover.hpp"
#include "shipment/deck.hpp"
#include "shipment/sequence.hpp"
#include "shipment/stages.hpp"

namespace trimpack::shipment {
namespace {

class Columns final : public Stage {
 public:
  explicit Columns(const Fleet& fleet) : fleet_(fleet), whole_(fleet, {}), usual_(usual_prices(fleet)) {}

  [[nodiscard]] std::string_view name() const override { return "columns"; }
  [[nodiscard]] double prior(const Incumbent& best) const override {
    if (!best.may_cost_less || best.loads.size() < 2 || !has_few_kinds(fleet_)) return 0;
    // The more kinds a load has, the less likely are any others to fit with it.
    constexpr double usual_kinds = 9;
    double kinds = 0;
    for (const Load& load : best.loads)
      kinds += static_cast<double>(load.contents.size()) / static_cast<double>(best.loads.size());
    return 2 / (1 + std::pow(kinds / usual_kinds, 3)) / (has_small_loads(fleet_, best.loads) ? 1 : 4);
  }

  std::optional<Shipment> propose(const Incumbent& best, Turn& turn) override {
    // Early duals say little, unless it has been at them for some rounds.
    constexpr int patience = 4;
    constexpr int choices_for_one_by_cbc = 3;
    pieces_in_a_load_ = pieces_in_a_load(best.loads);
    turn.library->add(best.loads);
    if (!root_) root_ = std::make_unique<Cover>(fleet_, whole_);
    bool gains = true;
    do {
      gains = price(root_, whole_, turn);
    } while (gains && turn.round.has_time());
    if ((gains && ++unfinished_ % patience != 0) || !root_->relax(turn.round.stop)) return std::nullopt;
    const double to_beat = cost_of(best.loads);
    if (root_->cost() >= to_beat) return std::nullopt;
    Shipment shipment = ++choices_ % choices_for_one_by_cbc == 0 ? choose_whole(to_beat, turn) : Shipment();
    if (shipment.empty()) shipment = dive(turn);
    std::vector<double> prices = usual_;
    for (std::size_t kind = 0; kind < prices.size(); ++kind)
      prices[kind] = std::min(prices[kind], fleet_.lots[kind].worth);
    complete(shipment, prices, work_each(), turn);
    return shipment;
  }

 private:
  static constexpr double builds = 6;

  [[nodiscard]] double work_each() const { return builds * work_to_build(pieces_in_a_load_); }

  /// As the program counts it.
  [[nodiscard]] double cost_of(const Shipment& shipment) const {
    double sum = 0;
    for (const Load& load : shipment) sum += fleet_.cost_of(load.type);
    const Rest rest(fleet_, shipment);
    for (const int kind : rest.kinds()) sum += rest.count(kind) * fleet_.lots[kind].worth;
    return sum;
  }

  /// A program for some of the cargo, with the loads of a solved one that are nearest to being used.
  [[nodiscard]] std::unique_ptr<Cover> trimmed(const Cover& cover, const Rest& rest) const {
    auto smaller = std::make_unique<Cover>(fleet_, rest);
    for (SharedLoad& load : cover.best_of(cover.loads(), 50 + 5 * rest.kinds().size() / 2, infinity))
      smaller->add(std::move(load));
    return smaller;
  }

  /// For the library: some anew, and more from loads that are in use. Those just pay, so any gain makes them
  /// new columns.
  void build_loads(const Cover& cover, const Rest& rest, Turn& turn) const {
    constexpr int anew = 4;
    constexpr int from_uses = 40;
    constexpr double share_for_a_use = 0.4;
    const int types = static_cast<int>(fleet_.types.size());
    std::vector<Request> requests;
    for (int n = 0, first = turn.random.below(types); n < std::max(anew, turn.round.lanes); ++n) {
      if (const int type = (first + n) % types; rest.has_hold(type))
        requests.push_back(request_for(cover, {type}, rest, turn.random));
    }
    turn.fill(std::exchange(requests, {}), work_each());
    const std::vector<Cover::Use> uses = cover.uses();
    for (int n = 0; n < std::min(std::max(from_uses, turn.round.lanes), static_cast<int>(uses.size())); ++n) {
      const Load& start = *uses[turn.random.below(uses.size())].load;
      requests.push_back(request_for(cover, {start.type, {}, &start}, rest, turn.random));
    }
    turn.fill(std::move(requests), share_for_a_use * work_each());
  }

  /// Has loads built at the present prices, and takes in the best of all that are known. Returns whether any
  /// would lower the cost.
  bool price(std::unique_ptr<Cover>& cover, const Rest& rest, Turn& turn) {
    constexpr std::size_t most_new = 50;
    constexpr int work_for_a_column = 1500;
    const Stopwatch watch;
    if (!cover->relax(turn.round.stop)) return false;
    // Steps of the simplex method take time with all rows and columns, used or not.
    if (cover->loads().size() > 200 + 6 * cover->kinds() || 4 * rest.kinds().size() < 3 * cover->kinds())
      cover = trimmed(*cover, rest);
    if (!cover->relax(turn.round.stop)) return false;
    turn.round.count_in(work_for_a_column * std::ssize(cover->loads()) + 10 * std::ssize(known_),
                        watch.seconds());
    build_loads(*cover, rest, turn);
    turn.library->update(known_, seen_);
    std::vector<SharedLoad> gains = cover->best_of(known_, most_new, 0);
    for (SharedLoad& load : gains) cover->add(std::move(load));
    return !gains.empty();
  }

  /// Pieces that cost nothing at present are offered for a trifle, so that loads are full.
  [[nodiscard]] Request request_for(const Cover& cover, Request request, const Rest& rest,
                                    Random& random) const {
    const int type = request.type;
    const auto most_kinds = static_cast<std::size_t>(8 + 2 * pieces_in_a_load_);
    const double noise = random.uniform(0, request.start != nullptr ? 1.5 : 0.5);
    int legs = request.start != nullptr ? legs_of(fleet_, *request.start) : 0;
    if (fleet_.airframe && legs == 0)
      legs = fleet_.lots[rest.kinds()[random.below(rest.kinds().size())]].legs;
    std::vector<std::pair<double, Bid>> offers;
    for (const int kind : rest.kinds_flying(legs)) {
      if (!fleet_.types[type].takes(kind)) continue;
      const Bid bid{kind, rest.count(kind),
                    std::max(cover.price_of(kind), 0.0) + 1e-3 * fleet_.lots[kind].fare};
      const bool is_in = request.start != nullptr && count_in(request.start->contents, kind) > 0;
      offers.emplace_back(
          is_in ? infinity
                : bid.price / fleet_.types[type].share_for(kind) * std::exp(noise * random.uniform(-1, 1)),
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
    Rest rest;
    Deck deck;

    Shipment marked() && {
      deck.mark(shipment);
      return std::move(shipment);
    }
  };

  /// Adds a load so many times, or what can be built again of it where some of its pieces have gone already,
  /// or no position carries it.
  void fix(const Load& load, int times, Choice& choice, Turn& turn) const {
    auto& [shipment, rest, deck] = choice;
    for (; times > 0 && rest.has_hold(load.type); --times) {
      Contents left = load.contents;
      for (Need& need : left) need.count = std::min(need.count, rest.count(need.kind));
      const double payload = deck.payload_for(load.type, total(fleet_, left, &Lot::mass));
      Load own = rest.has(load.contents) && mass_of(fleet_, load) <= payload
                     ? load
                     : turn.fill({{load.type, bids_for(fleet_, left), &load, payload}}, work_each()).front();
      if (own.empty() || !deck.board(own)) break;
      own.items.clear();
      rest.take(shipment.emplace_back(std::move(own)));
    }
  }

  /// Among the loads that could be part of a cheaper shipment.
  Shipment choose_whole(double to_beat, Turn& turn) {
    constexpr std::size_t most_loads = 1000;
    constexpr int most_nodes = 100;
    constexpr int work_for_a_node = 300'000;
    Cover choice(fleet_, whole_);
    for (SharedLoad& load : root_->best_of(root_->loads(), most_loads / 2, to_beat - root_->cost()))
      choice.add(std::move(load));
    for (SharedLoad& load : root_->best_of(known_, most_loads, to_beat - root_->cost()))
      choice.add(std::move(load));
    const Stop stop(turn.round.timed ? std::optional(turn.round.effort) : std::nullopt, turn.round.stop);
    const std::vector<Cover::Use> uses = choice.whole_uses(to_beat, most_nodes * choices_, stop);
    turn.round.count_in(std::int64_t{most_nodes} * work_for_a_node, stop.elapsed());
    Choice chosen{{}, whole_, Deck(fleet_, {}, turn.random)};
    for (const auto& [load, times] : uses) fix(*load, static_cast<int>(std::lround(times)), chosen, turn);
    return std::move(chosen).marked();
  }

  Shipment dive(Turn& turn) {
    constexpr double slack = 1e-5;
    constexpr std::size_t uses_for_one_more = 20;
    Choice chosen{{}, whole_, Deck(fleet_, {}, turn.random)};
    const auto& [shipment, rest, deck] = chosen;
    std::unique_ptr<Cover> cover = trimmed(*root_, rest);
    const double noise = choices_ > 1 ? 0.3 : 0;
    while (!rest.kinds().empty() && cover->relax(turn.round.stop)) {
      std::vector<Cover::Use> uses = cover->uses();
      if (uses.empty()) break;
      // Of many alike, the last is left open, since it may be better mixed with others.
      const std::size_t before = shipment.size();
      for (const auto& [load, times] : uses) {
        if (times > 2 - slack && rest.has(load->contents))
          fix(*load, static_cast<int>(times + slack) - 1, chosen, turn);
      }
      for (Cover::Use& use : uses) use.times += noise * turn.random.uniform();
      std::ranges::sort(uses, std::greater<>(), &Cover::Use::times);
      const std::size_t at_once = 1 + uses.size() / uses_for_one_more;
      for (auto use = uses.begin(); use != uses.end() && shipment.size() < before + at_once; ++use) {
        if (shipment.size() == before || rest.has(use->load->contents)) fix(*use->load, 1, chosen, turn);
      }
      if (shipment.size() == before) break;
      cover->cover_only(rest);
      if (!rest.kinds().empty() && price(cover, rest, turn)) price(cover, rest, turn);
    }
    return std::move(chosen).marked();
  }

  const Fleet& fleet_;
  Rest whole_;
  std::vector<double> usual_;
  std::deque<SharedLoad> known_;  ///< A copy of the library.
  std::size_t seen_ = 0;
  std::unique_ptr<Cover> root_;  ///< For all the cargo.
  double pieces_in_a_load_ = 1;
  int unfinished_ = 0;
  int choices_ = 0;
};

}  // namespace

std::unique_ptr<Stage> make_columns(const Fleet& fleet) { return std::make_unique<Columns>(fleet); }

}  // namespace trimpack::shipment
