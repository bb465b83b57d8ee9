// Cargo for several stops, as a row of sections along the hold. Each section has pieces of one stop, so none
// is in the way of another, and each is made as short as can be by jobs of its own. `jostle` then lets them
// interlock.
#include "hold/blocks/block_index.hpp"
#include "hold/jostle/job.hpp"
#include "hold/stages/patchwork.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class Sections final : public HoldStage {
 public:
  explicit Sections(BuildContext& context) : context_(context) {}

  [[nodiscard]] std::string_view name() const override { return "sections"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    const bool suits = instance_.has_stops() && instance_.freedoms.reorder_walls[0] &&
                       !instance_.is_over_payload() && instance_.pieces <= tuning_.most_pieces_in_sections &&
                       instance_.volume <= tuning_.most_fill * instance_.room.volume();
    if (!suits || elites.empty() || has_failed_) return 0;
    const int in_a_section = std::min(instance_.pieces / instance_.stops, tuning_.pieces_in_a_section);
    if (!context_.can_afford_jostling(in_a_section)) return 0;
    return std::min(std::pow(instance_.pieces / tuning_.even_pieces_for_sections, 2), tuning_.largest_share);
  }

  std::vector<Start> propose(const Elites& elites, Round& round) override {
    if (jobs_.empty()) begin(elites[0], round);
    if (jobs_.empty()) return {};
    round.run(jobs_, round.effort * round.speed / static_cast<double>(jobs_.size()));
    bool has_gained = false;
    for (std::size_t section = 0; section < idle_moves_.size(); ++section)
      has_gained = follow_leader(section) || has_gained;
    if (!has_gained) return {};
    const BuiltLoad load = put_back(catalog_, {in_a_row()}, round).front();
    if (load.placements) found_.offer(load);
    return context_.publish(found_, round);
  }

 private:
  /// Returns the pieces of each section, from the far end of the hold to the door.
  [[nodiscard]] std::vector<std::vector<int>> divide() const {
    std::vector<std::vector<int>> by_stop(instance_.stops);
    for (int kind = 0; kind < std::ssize(instance_.kinds); ++kind) {
      std::vector<int>& own = by_stop[instance_.kinds[kind].stop];
      own.insert(own.end(), instance_.kinds[kind].loadable(), kind);
    }
    std::vector<std::vector<int>> sections;
    for (const std::vector<int>& pieces : by_stop) {
      const std::size_t parts =
          (pieces.size() + tuning_.pieces_in_a_section - 1) / tuning_.pieces_in_a_section;
      // Kinds are sorted by size, so a section gets pieces that match.
      for (std::size_t n = 0; n < pieces.size(); ++n) {
        if (n * parts % pieces.size() < parts) sections.emplace_back(instance_.kinds.size());
        ++sections.back()[pieces[n]];
      }
    }
    return sections;
  }

  /// Returns the hold, as far across and up as a load would do well to reach.
  [[nodiscard]] kernels::Cuboid frame_like(const Elite& elite) const {
    kernels::Cuboid frame{{}, catalog_.tables->scalars.room};
    const Tally tally(instance_, *elite.layout);
    for (int k = 1; k < 3 && elite.rank.complete(); ++k) {
      if (instance_.extent_weight(k) > 0 && (k == 2 || instance_.freedoms.move_whole[k]))
        frame.high[k] =
            std::min(frame.high[k], catalog_.grid.cells(tally.extent(k) + (k < 2 ? instance_.gap : 0)));
    }
    return frame;
  }

  /// Builds each section once, and gives it as many jobs as the lanes allow.
  void begin(const Elite& elite, Round& round) {
    const kernels::Cuboid frame = frame_like(elite);
    kernels::Weights weights = usual_weights(instance_, true);
    weights.pace = {1, 0.1F, 0.1F};
    std::vector<Patch> patches;
    for (const std::vector<int>& counts : divide())
      patches.push_back(
          {Goal(blocks::make_index(catalog_, context_.preferences.plain(instance_), counts), frame),
           weights});
    rebuild_each(patches, 0, round, round.random);
    if (!std::ranges::all_of(patches, &Patch::is_complete)) {
      has_failed_ = !round.stop();
      return;
    }
    idle_moves_.resize(patches.size());
    for (const Patch& patch : patches) {
      Jostle job = jostle_job(catalog_, patch.blocks, {}, frame);
      job.task.extent_cost[0] = 1;
      jobs_.insert(jobs_.end(), (round.lines() + patches.size() - 1) / patches.size(), job);
    }
  }

  [[nodiscard]] std::span<Jostle> jobs_of(std::size_t section) {
    const std::size_t each = jobs_.size() / idle_moves_.size();
    return std::span(jobs_).subspan(section * each, each);
  }

  /// Sends the jobs of a section that lag or have drifted off to its best load. Returns whether that is new.
  bool follow_leader(std::size_t section) {
    const std::span<Jostle> jobs = jobs_of(section);
    Jostle leader = std::ranges::min(jobs, {}, [](const Jostle& job) { return job.state.best_cost; });
    const bool has_gained = leader.state.loads_kept > 0;
    std::int64_t& idle_moves = idle_moves_[section];
    idle_moves = has_gained ? 0 : idle_moves + leader.state.moves_made;
    const bool has_drifted = idle_moves > tuning_.patience;
    if (has_drifted) idle_moves = 0;
    leader.berths = leader.best;
    leader.state.limits = leader.state.best_limits;
    for (Jostle& job : jobs) {
      if (leader.state.has_load() && (has_drifted || job.state.best_cost > leader.state.best_cost))
        job = leader;
    }
    return has_gained;
  }

  [[nodiscard]] PlacedBlocks in_a_row() {
    const kernels::Tables& tables = catalog_.tables->scalars;
    PlacedBlocks load;
    std::int64_t taken = 0;
    for (std::size_t section = 0; section < idle_moves_.size(); ++section) {
      const Jostle& job = jobs_of(section).front();
      const kernels::Cuboid& frame =
          job.state.has_load() ? job.state.best_limits.frame : job.state.limits.frame;
      const std::int64_t begins = tables.door_at_min_x ? tables.room[0] - taken - frame.size(0) : taken;
      for (kernels::PlacedBlock placed : best_load_of(job)) {
        // What is past an end of the hold stays so, and is left out when the load is put back.
        placed.low[0] = static_cast<int>(
            std::clamp<std::int64_t>(begins + placed.low[0] - frame.low[0], -1, tables.room[0]));
        load.push_back(placed);
      }
      taken += frame.size(0);
    }
    return load;
  }

  BuildContext& context_;
  const blocks::Catalog& catalog_ = context_.catalog;
  const Instance& instance_ = context_.instance;
  const JostleTuning& tuning_ = instance_.tuning.jostle;
  std::vector<Jostle> jobs_;  ///< Each section has as many jobs as any other, and they follow each other.
  std::vector<std::int64_t> idle_moves_;  ///< The moves of each section since it last gained.
  BestLoads found_;
  bool has_failed_ = false;  ///< Whether some section does not go into the hold even by itself.
};

}  // namespace

std::unique_ptr<HoldStage> make_sections(BuildContext& context) {
  return std::make_unique<Sections>(context);
}

}  // namespace trimpack::stages
