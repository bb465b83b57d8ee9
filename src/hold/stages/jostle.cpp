// Elites, sent through jostling: to get further pieces in, and once all are in, to make the load smaller.
// Each job follows a line of its own from round to round. A line that falls behind starts again from an
// elite, and the more lines there are, the sooner.
#include "hold/blocks/realize.hpp"
#include "hold/jostle/job.hpp"
#include "hold/stages/patchwork.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class JostleElites final : public HoldStage {
 public:
  explicit JostleElites(BuildContext& context) : context_(context) {}

  [[nodiscard]] std::string_view name() const override { return "jostle"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    if (elites.empty()) return 0;
    const auto pieces = static_cast<double>(elites[0].layout->size());
    const auto others = static_cast<double>(catalog_.tables->obstacles.size());
    if (pieces <= static_cast<double>(catalog_.tables->fixed.size()) || pieces + others > tuning_.most_pieces)
      return 0;
    if (!context_.can_afford_jostling(static_cast<int>(pieces + others))) return 0;
    const double claim = std::min(std::pow(tuning_.even_pieces / pieces, 2), tuning_.largest_share);
    if (!is_compacting(elites))
      return claim * (could_all_fit() ? 1 : pieces <= tuning_.few_pieces ? tuning_.overfull_factor : 0);
    const bool has_cost =
        instance_.extent_weight(0) + instance_.extent_weight(1) + instance_.extent_weight(2) > 0;
    // Where overlap is all that matters, shrink and separate is quicker.
    return has_cost && !instance_.freedoms.trust_shuffle ? claim : 0;
  }

  std::vector<Start> propose(const Elites& elites, Round& round) override {
    renew_lines(elites, round);
    round.run(jobs_, round.effort * round.speed / static_cast<double>(jobs_.size()));
    std::vector<std::size_t> gainers;
    for (std::size_t n = 0; n < jobs_.size(); ++n) {
      const kernels::JostleState& state = jobs_[n].state;
      lines_[n].idle_moves = state.loads_kept > 0 ? 0 : lines_[n].idle_moves + state.moves_made;
      if (state.loads_kept > 0) gainers.push_back(n);
    }
    std::ranges::stable_sort(gainers, {}, [&](std::size_t n) { return jobs_[n].state.best_cost; });
    gainers.resize(std::min(gainers.size(), tuning_.most_starts));
    return publish(gainers, round);
  }

 private:
  struct Line {
    Elite origin;  ///< The elite that the line has started from.
    Rank rank;     ///< The rank of the best load that it has had.
    std::int64_t idle_moves = 0;
    bool is_over = true;
  };

  [[nodiscard]] bool could_all_fit() const {
    return !instance_.is_over_payload() && instance_.volume <= tuning_.most_fill * instance_.room.volume();
  }

  [[nodiscard]] bool is_spent(std::size_t n, const Elite& best, const Round& round) const {
    const Line& line = lines_[n];
    const double lag = tuning_.most_lag * (1 - round.progress) / std::sqrt(round.lines());
    if (line.is_over || best.rank.less(best.rank.complete() ? lag : 0).better_than(line.rank)) return true;
    const bool has_succeeded = !jobs_[n].task.shrinks() && jobs_[n].state.loads_kept > 0;
    return has_succeeded || line.idle_moves > tuning_.patience;
  }

  void renew_lines(const Elites& elites, Round& round) {
    lines_.resize(round.lines());
    jobs_.resize(round.lines());
    std::vector<std::size_t> fresh;
    for (std::size_t n = 0; n < lines_.size(); ++n) {
      if (!is_spent(n, elites[0], round)) continue;
      // Making a job takes the host long, and its copies soon go their own ways.
      if (fresh.size() == tuning_.most_fresh_lines) {
        const std::size_t model = fresh[round.random.below(fresh.size())];
        lines_[n] = lines_[model];
        jobs_[n] = jobs_[model];
        continue;
      }
      const Elite& elite = pick_elite(elites, round, round.random);
      lines_[n] = {elite, elite.rank.complete() ? elite.rank : elites[0].rank, 0, false};
      jobs_[n] = job_for(elite, round.random);
      fresh.push_back(n);
    }
  }

  Jostle job_for(const Elite& elite, Random& random) const {
    const PlacedBlocks load = blocks::to_placements(catalog_, *elite.layout);
    Tally tally = blocks::tally_of(catalog_, load);
    const std::vector<int> newcomers = newcomers_for(load, tally, random);
    const bool shrinks = elite.rank.complete();
    const kernels::Tables tables = catalog_.tables->view();
    Jostle job = jostle_job(catalog_, load, newcomers,
                            shrinks ? blocks::bounds_of(tables, load) : kernels::Cuboid{{}, tables.room});
    if (shrinks) aim_to_shrink(catalog_, tally, job);
    // A complete load beats every other, whatever its trim.
    keep_balance(catalog_, tally, shrinks || tally.pieces < instance_.pieces, job);
    return job;
  }

  /// Returns the kinds of all the pieces that a load lacks, or of one of them, and adds them to its tally.
  std::vector<int> newcomers_for(const PlacedBlocks& load, Tally& tally, Random& random) const {
    const std::vector<int> counts = blocks::counts_in(catalog_, load);
    std::vector<int> lacking;
    for (int kind = 0; kind < std::ssize(counts); ++kind) {
      const bool can_join = !catalog_.singles_of_kind[kind].empty() &&
                            tally.mass + instance_.kinds[kind].mass <= instance_.payload;
      const int count = std::clamp(instance_.kinds[kind].loadable() - counts[kind], 0, tuning_.most_pieces);
      lacking.insert(lacking.end(), can_join ? count : 0, kind);
    }
    const bool takes_all = could_all_fit() && std::ssize(lacking) <= tuning_.most_newcomers &&
                           random.chance(tuning_.all_at_once);
    if (!takes_all && !lacking.empty()) {
      const auto draw = [&] { return lacking[random.below(lacking.size())]; };
      lacking = {
          std::ranges::min({draw(), draw()}, {}, [&](int kind) { return instance_.kinds[kind].volume; })};
    }
    for (const int kind : lacking) {
      // Its place is not known yet, so it leaves the centre of gravity where it is.
      Point center{};
      for (int k = 0; k < 3; ++k) center[k] = tally.center_of_gravity(k);
      tally.add(instance_, instance_.kinds[kind], instance_.kinds[kind].poses[0], 1, center.data(),
                center.data());
    }
    return lacking;
  }

  std::vector<Start> publish(std::span<const std::size_t> gainers, Round& round) {
    std::vector<PlacedBlocks> loads;
    for (const std::size_t n : gainers) loads.push_back(best_load_of(jobs_[n]));
    const std::vector<BuiltLoad> built = put_back(catalog_, std::move(loads), round);
    std::vector<Start> starts;
    for (std::size_t i = 0; i < gainers.size(); ++i) {
      Line& line = lines_[gainers[i]];
      const BuiltLoad& load = built[i];
      const bool shrinks = jobs_[gainers[i]].task.shrinks();
      // The line has strayed into breaking a rule that jostling does not know.
      line.is_over = shrinks && !load.rank.complete();
      if (!load.placements || line.is_over) continue;
      // Sliding and trimming may yet bring a load ahead that is a little behind.
      if (!load.rank.better_than(line.rank.less(shrinks ? tuning_.gain_by_sliding : 0))) continue;
      for (const std::int64_t index : round.claim(1)) {
        Start& start = starts.emplace_back(start_from(catalog_, load, index, round.stream_of(index)));
        start.parent = line.origin.index;
        if (!shrinks) continue;
        // Constructions go on from their own best load, since they could seldom beat this one.
        start.family = line.origin.family;
        start.built = line.origin.built;
      }
      if (load.rank.better_than(line.rank)) line.rank = load.rank;
    }
    return starts;
  }

  BuildContext& context_;
  const blocks::Catalog& catalog_ = context_.catalog;
  const Instance& instance_ = context_.instance;
  const JostleTuning& tuning_ = instance_.tuning.jostle;
  std::vector<Line> lines_;
  std::vector<Jostle> jobs_;  ///< Each line has a job.
};

}  // namespace

std::unique_ptr<HoldStage> make_jostle(BuildContext& context) {
  return std::make_unique<JostleElites>(context);
}

}  // namespace trimpack::stages
