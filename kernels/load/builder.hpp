// The construction kernel: builds or rebuilds loads, block by block, into maximal free spaces.
#pragma once

#include "kernels/load/moves.hpp"
#include "kernels/load/score.hpp"

namespace trimpack::kernels {

/// What a job has come to so far. It changes only between loads, so it is not worth a GPU's registers.
struct Standing {
  BuildResult result;
  Random32 random;
  int current_count = 0;  ///< The placements of the load that ruin and recreate has last accepted.
  float current_score = -1e9F;
  std::uint32_t salt = 0;  ///< The seed of the noise in the present branches.
};

/// The tables of one construction, laid out in its arenas.
struct BuilderTables {
  TRIMPACK_HD BuilderTables(Arenas& arenas, const Tables& tables)
      : load(arenas, tables),
        moves(arenas, tables),
        standing(arenas.scratch.array<Standing>(1)),
        branches(arenas.scratch.array<Branch>(arenas.capacity.moves)),
        best(arenas.scratch.array<PlacedBlock>(arenas.capacity.placements)),
        current(arenas.scratch.array<PlacedBlock>(arenas.capacity.placements)),
        distances(arenas.scratch.array<int>(arenas.capacity.placements)) {}

  PartialLoad load;
  MoveTables moves;
  Array<Standing> standing;
  Array<Branch> branches;
  Array<PlacedBlock> best;
  Array<PlacedBlock> current;  ///< The load that ruin and recreate has last accepted.
  Array<int> distances;        ///< The distance of each of its blocks from the ruin.
};

/// How much memory a construction takes.
struct BuilderBytes {
  BuilderBytes(const Tables& tables, const TableCapacity& capacity) {
    Arenas arenas{capacity, Arena(), Arena()};
    const BuilderTables laid_out(arenas, tables);
    saved = arenas.saved.bytes();
    scratch = arenas.scratch.bytes();
  }

  /// The saved arena is there twice.
  [[nodiscard]] std::size_t all() const { return std::size_t{2} * saved + scratch; }

  int saved = 0;
  int scratch = 0;
};

/// Where the arrays of a construction are. It is worked out once, for any number of jobs.
struct BuilderMemory {
  BuilderMemory() = default;
  /// `memory` has room for BuilderBytes::all().
  BuilderMemory(const Tables& tables, const TableCapacity& capacity, std::byte* memory)
      : capacity(capacity), saved_bytes(BuilderBytes(tables, capacity).saved) {
    Arenas arenas{capacity, Arena(memory, &saved), Arena(memory + 2 * saved_bytes, &scratch)};
    const BuilderTables laid_out(arenas, tables);
  }

  TableCapacity capacity;
  int saved_bytes = 0;  ///< The backup of the saved arena follows it.
  ArrayStarts saved{};
  ArrayStarts scratch{};
};

template <class Team>
class Builder : BuilderTables {
 public:
  /// It works so many bytes further on than `memory` says.
  TRIMPACK_HD Builder(const Context<Team>& job, const BuilderMemory& memory, std::uint32_t shift = 0)
      : Builder(job, memory, shift, {memory.capacity, {memory.saved, shift}, {memory.scratch, shift}}) {}

  TRIMPACK_INLINE BuildResult run(List<PlacedBlock> start) {
    const BuildTask& task = job_.task;
    if (start.size > memory_.capacity.placements) return {Build::overflow, Full::placements};
    job_.team.solo([&] { standing[0] = {{Build::done}, Random32(task.seed), start.size}; });
    job_.team.each(start.size, [&](int n) {
      current[n] = start[n];
      distances[n] = 0;
    });
    while (true) {
      restore();
      branch_out();
      if (load.full != 0) return {Build::overflow, load.full};
      BuildResult result = standing[0].result;
      if (is_stopped_) result.status = Build::stopped;
      if (is_stopped_ || result.work >= task.budget || result.score >= task.enough) return result;
      ruin();
    }
  }

  /// Copies out the job's branches after run(), and its best load if that is worth returning.
  TRIMPACK_HD void hand_over(const BuildResult& result, Branch* to_branches, PlacedBlock* to_best) const {
    copy(job_.team, result.branches, branches, to_branches);
    copy(job_.team, result.placements_returned(job_.task), best, to_best);
  }

 private:
  /// The distance of a block that is taken out.
  static constexpr int ruined = INT32_MAX;

  TRIMPACK_HD Builder(const Context<Team>& job, const BuilderMemory& memory, std::uint32_t shift,
                      Arenas arenas)
      : BuilderTables(arenas, job.tables), job_(job), memory_(memory), shift_(shift) {}

  /// Puts in the fixed cargo, and puts back the current load, except what is ruined, or no longer fits or
  /// stands.
  TRIMPACK_INLINE void restore() {
    const List<PlacedBlock> fixed = job_.tables.fixed;
    load.begin(job_);
    for (int n = -fixed.size; true; ++n) {
      if (n == 0) load.add_obstacles(job_);
      if (n == standing[0].current_count || is_interrupted(n)) return;
      const PlacedBlock placed = n < 0 ? fixed[fixed.size + n] : current[n];
      if (n < 0 || (distances[n] != ruined && job_.task.frame.contains(job_.tables.box_of(placed))))
        load.place(job_, placed, n < 0 ? PartialLoad::Mode::force : PartialLoad::Mode::keep);
    }
  }

  /// Marks the blocks nearest to a random place, or to a random line or plane through it.
  TRIMPACK_HD void ruin() {
    const auto& [team, tables, index, task] = job_;
    Random32 random = standing[0].random;
    const int blocks = standing[0].current_count;
    std::array<float, 3> place{};
    std::array<float, 3> weight{};
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      place[k] = real(task.frame.low[k]) +
                 real(task.frame.size(k)) * clamped(random.uniform(-0.2F, 1.2F), 0.0F, 1.0F);
      const float root = random.uniform(0.2F, 1);
      weight[k] = root * root * root;
    }
    team.each(blocks, [&](int n) {
      const Cuboid box = tables.box_of(current[n]);
      float sum = 0;
      TRIMPACK_UNROLL
      for (int k = 0; k < 3; ++k) {
        const float apart = real(box.low[k] + box.size(k) / 2) - place[k];
        sum += weight[k] * apart * apart;
      }
      distances[n] = bits_as<int>(sum);
    });
    const int count = 1 + convert<int>(task.ruin_size * random.exponential());
    for (int n = 0; n < lesser(count, blocks); ++n) {
      const int nearest = team.least(blocks, [&](const auto& at) { return at(distances); });
      team.each_lane(blocks, [&](const auto& at) {
        at.store(distances, at(distances) == nearest ? ruined : at(distances));
      });
    }
    team.solo([&] { standing[0].random = random; });
    load.work += (5 + count / 8) * blocks;
  }

  /// Completes the load once for each of the task's next moves.
  TRIMPACK_INLINE void branch_out() {
    const auto& [team, tables, index, task] = job_;
    team.solo([&] { standing[0].salt = standing[0].random.bits(); });
    const int found = find_moves(task.first_branch + task.branches, true);
    const int count = greater(found - task.first_branch, 0);
    team.each(count, [&](int n) { branches[n].move = moves.best[task.first_branch + n].placement; });
    team.solo([&] { standing[0].result.branches = 0; });
    if (found == 0) judge();
    const PartialLoad fork = load;
    if (count > 1) copy_saved(0, memory_.saved_bytes);
    for (int n = 0; n < count && load.full == 0 && !is_stopped_; ++n) {
      if (n > 0) {
        copy_saved(memory_.saved_bytes, 0);
        load = fork;
        load.work = 0;
      }
      complete(branches[n].move);
      const float score = judge();
      team.solo([&] {
        branches[n].score = score;
        branches[n].contents = load.contents();
        standing[0].result.branches = n + 1;
      });
    }
    team.solo([&] { standing[0].result.work += load.work; });
    load.work = 0;
  }

  /// Copies between the saved arena and its backup, which are at these offsets.
  TRIMPACK_HD void copy_saved(int from, int to) const {
    std::byte* const first = memory_.saved[0] + shift_;
    job_.team.copy_aligned(memory_.saved_bytes, first + from, first + to);
  }

  /// Takes a move, and then the best one until there is none.
  TRIMPACK_INLINE void complete(PlacedBlock move) {
    for (int done = 0; !is_interrupted(done); ++done) {
      // The rules rarely refuse what has passed the quick tests, so they are asked about other moves only
      // then.
      const bool refused = !load.place(job_, move, PartialLoad::Mode::keep);
      if (find_moves(1, refused) == 0) return;
      move = moves.best[0].placement;
    }
  }

  /// Ranks the moves into the next space that takes any.
  TRIMPACK_PHASE int find_moves(int most, bool strict) {
    if (load.pieces() == job_.index.pieces || job_.index.lightest > job_.index.payload - load.mass())
      return 0;
    const std::uint32_t salt = standing[0].salt + (static_cast<std::uint32_t>(load.count) << 20U);
    while (!load.spaces.empty() && load.full == 0) {
      const int row = load.spaces.nearest(job_.team);
      load.work = lesser(load.work, most_work) + 30 + load.spaces.rows() / 4;
      const bool is_last_stop = load.stop_row() == job_.index.last_stop_row;
      if (!is_last_stop &&
          (load.spaces.is_postponed(row) || !load.stock.has_any(job_.team, job_.index, load.stop_row()))) {
        load.begin_next_stop(job_);
        continue;
      }
      const int found = MoveRanker(job_, load, moves, row, most, strict, salt).run();
      if (found > 0) return found;
      is_last_stop ? load.spaces.remove(job_.team, row) : load.spaces.postpone(job_.team, row);
    }
    return 0;
  }

  /// Scores the finished load, and keeps it if it is the best, or good enough to go on from.
  TRIMPACK_PHASE float judge() {
    const BuildTask& task = job_.task;
    const float score = score_of(job_, load);
    const int fixed = job_.tables.fixed.size;
    const int count = greater(load.count - fixed, 0);
    Standing now = standing[0];
    BuildResult& result = now.result;
    ++result.loads;
    result.work = lesser(result.work, most_work) + lesser(load.work + 100 + 3 * count, most_work);
    load.work = 0;
    if (score >= result.score) {
      result.score = score;
      result.placements = count;
      copy(job_.team, result.placements_returned(task), load.placements + fixed, best);
    }
    if (task.budget > 0 && score >= now.current_score - task.temperature * now.random.exponential()) {
      now.current_score = score;
      now.current_count = count;
      copy(job_.team, count, load.placements + fixed, current);
    }
    job_.team.solo([&] { standing[0] = now; });
    return score;
  }

  /// Only a job that is long by itself looks at the clock.
  TRIMPACK_HD bool is_interrupted(int moves_done) {
    constexpr int moves_between_looks = 64;
    if (moves_done % moves_between_looks == moves_between_looks - 1) {
      load.work = lesser(load.work, most_work);
      is_stopped_ = is_stopped_ || job_.team.is_interrupted();
    }
    return is_stopped_;
  }

  static constexpr int most_work = 1 << 29;

  const Context<Team>& job_;
  const BuilderMemory& memory_;
  std::uint32_t shift_;
  bool is_stopped_ = false;
};

}  // namespace trimpack::kernels
