// The construction kernel: builds or rebuilds loads, block by block, into maximal free spaces.
#pragma once

#include "kernels/load/moves.hpp"
#include "kernels/load/score.hpp"

namespace trimpack::kernels {

/// Where a job's arrays are.
struct BuildData {
  List<Placement> start;
  Placement* best = nullptr;   ///< With room for the capacity's placements.
  Branch* branches = nullptr;  ///< With room for the task's.
};

/// The tables of one construction, laid out in its arenas.
struct BuilderTables {
  TRIMPACK_HD BuilderTables(Arenas& arenas, const Tables& tables)
      : load(arenas, tables),
        moves(arenas, tables),
        first_moves(arenas.scratch.array<Placement>(arenas.capacity.moves)),
        current(arenas.scratch.array<Placement>(arenas.capacity.placements)),
        distances(arenas.scratch.array<int>(arenas.capacity.placements)) {}

  Load load;
  MoveTables moves;
  Array<Placement> first_moves;
  Array<Placement> current;  ///< The load that ruin and recreate has last accepted.
  Array<int> distances;      ///< Of its blocks from the ruin.
};

/// How much memory a construction takes.
struct BuilderBytes {
  TRIMPACK_HD BuilderBytes(const Tables& tables, const Capacity& capacity) {
    Arenas arenas{capacity, Arena(), Arena()};
    const BuilderTables laid_out(arenas, tables);
    saved = arenas.saved.bytes();
    working = saved + arenas.scratch.bytes();
  }

  int saved = 0;    ///< The first part of the working memory, and the size of its backup.
  int working = 0;  ///< On a GPU, this is what goes into shared memory.
};

struct BuilderMemory {
  Capacity capacity;
  std::byte* working = nullptr;
  std::byte* backup = nullptr;
  int saved_bytes = 0;
};

template <class Team>
class Builder : BuilderTables {
 public:
  TRIMPACK_HD Builder(const Context<Team>& job, const BuildData& data, const BuilderMemory& memory)
      : Builder(job, data, memory,
                {memory.capacity, Arena(memory.working), Arena(memory.working, memory.saved_bytes)}) {}

  TRIMPACK_INLINE BuildResult run() {
    const BuildTask& task = job_.task;
    if (data_.start.size > memory_.capacity.placements) return {Build::overflow, Full::placements};
    copy(job_.team, data_.start.size, data_.start.data, current);
    job_.team.each(current_count_, [&](int n) { distances[n] = 0; });
    result_.status = Build::done;
    while (true) {
      restore();
      branch_out();
      if (load.full != 0) return {Build::overflow, load.full};
      if (result_.status != Build::done || result_.work >= task.budget || result_.score >= task.enough)
        return result_;
      ruin();
    }
  }

 private:
  /// The distance of a block that is taken out.
  static constexpr int ruined = INT32_MAX;

  TRIMPACK_HD Builder(const Context<Team>& job, const BuildData& data, const BuilderMemory& memory,
                      Arenas arenas)
      : BuilderTables(arenas, job.tables),
        job_(job),
        data_(data),
        memory_(memory),
        random_(job.task.seed),
        current_count_(data.start.size) {}

  /// Puts in the fixed cargo, and puts back the current load, except what is ruined, or no longer fits or
  /// stands.
  TRIMPACK_INLINE void restore() {
    const List<Placement> fixed = job_.tables.fixed;
    load.begin(job_);
    for (int n = -fixed.size; true; ++n) {
      if (n == 0) load.add_obstacles(job_);
      if (n == current_count_ || is_interrupted(n)) return;
      const Placement placed = n < 0 ? fixed[fixed.size + n] : current[n];
      if (n < 0 || (distances[n] != ruined && job_.task.frame.contains(job_.tables.box_of(placed))))
        load.place(job_, placed, n < 0 ? Load::Mode::force : Load::Mode::keep);
    }
  }

  /// Marks the blocks nearest to a random place, or to a random line or plane through it.
  TRIMPACK_HD void ruin() {
    const auto& [team, tables, index, task] = job_;
    std::array<float, 3> place{};
    std::array<float, 3> weight{};
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      place[k] = real(task.frame.low[k]) +
                 real(task.frame.size(k)) * clamped(random_.uniform(-0.2F, 1.2F), 0.0F, 1.0F);
      const float root = random_.uniform(0.2F, 1);
      weight[k] = root * root * root;
    }
    team.each(current_count_, [&](int n) {
      const Cuboid box = tables.box_of(current[n]);
      float sum = 0;
      TRIMPACK_UNROLL
      for (int k = 0; k < 3; ++k) {
        const float apart = real(box.low[k] + box.size(k) / 2) - place[k];
        sum += weight[k] * apart * apart;
      }
      distances[n] = bits_as<int>(sum);
    });
    const int count = 1 + convert<int>(task.ruin_size * random_.exponential());
    for (int n = 0; n < lesser(count, current_count_); ++n) {
      const int nearest = team.least(current_count_, [&](const auto& at) { return at(distances); });
      team.each_lane(current_count_, [&](const auto& at) {
        at.store(distances, at(distances) == nearest ? ruined : at(distances));
      });
    }
    load.work += (5 + count / 8) * current_count_;
  }

  /// Completes the load once for each of the task's next moves.
  TRIMPACK_INLINE void branch_out() {
    const auto& [team, tables, index, task] = job_;
    salt_ = random_.bits();
    const int end = find_moves(task.first_branch + task.branches, true);
    team.each(end, [&](int n) { first_moves[n] = moves.best[n].placement; });
    if (end == 0) judge();
    const Load fork = load;
    if (end > task.first_branch + 1) copy_bytes(memory_.working, memory_.backup);
    result_.branches = 0;
    for (int n = task.first_branch; n < end && load.full == 0 && result_.status == Build::done; ++n) {
      if (n > task.first_branch) {
        copy_bytes(memory_.backup, memory_.working);
        load = fork;
        load.work = 0;
      }
      const Placement move = first_moves[n];
      complete(move);
      const Branch branch{move, judge(), load.contents()};
      team.solo([&] { data_.branches[result_.branches] = branch; });
      ++result_.branches;
    }
    result_.work += load.work;
    load.work = 0;
  }

  TRIMPACK_HD void copy_bytes(const std::byte* from, std::byte* to) const {
    job_.team.copy_words(memory_.saved_bytes / 4, from, to);
  }

  /// Takes a move, and then the best one until there is none.
  TRIMPACK_INLINE void complete(Placement move) {
    for (int done = 0; !is_interrupted(done); ++done) {
      // The rules rarely refuse what has passed the quick tests, so they are asked about other moves only
      // then.
      const bool refused = !load.place(job_, move, Load::Mode::keep);
      if (find_moves(1, refused) == 0) return;
      move = moves.best[0].placement;
    }
  }

  /// Ranks the moves into the next space that takes any.
  TRIMPACK_PHASE int find_moves(int most, bool strict) {
    if (load.pieces == job_.index.pieces || job_.index.lightest > job_.index.payload - load.mass) return 0;
    const std::uint32_t salt = salt_ + (static_cast<std::uint32_t>(load.count) << 20U);
    while (!load.spaces.empty() && load.full == 0) {
      const int row = load.spaces.nearest(job_.team);
      load.work = lesser(load.work, most_work) + 30 + load.spaces.rows() / 4;
      const bool is_last_stop = load.stop_row() == job_.index.last_stop_row;
      if (!is_last_stop &&
          (load.spaces.is_postponed(row) || !load.stock.has_any(job_.team, job_.index, load.stop_row()))) {
        load.begin_next_stop(job_);
        continue;
      }
      const int found = MoveRanker(job_, load, moves, load.spaces.get(row), most, strict, salt).run();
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
    ++result_.loads;
    result_.work = lesser(result_.work, most_work) + lesser(load.work + 100 + 3 * count, most_work);
    load.work = 0;
    if (score >= result_.score) {
      result_.score = score;
      result_.placements = count;
      if (score > task.to_beat) copy(job_.team, count, load.placements + fixed, data_.best);
    }
    if (task.budget > 0 && score >= current_score_ - task.temperature * random_.exponential()) {
      current_score_ = score;
      current_count_ = count;
      copy(job_.team, count, load.placements + fixed, current);
    }
    return score;
  }

  /// Only a job that is long by itself looks at the clock.
  TRIMPACK_HD bool is_interrupted(int moves_done) {
    constexpr int moves_between_looks = 64;
    if (moves_done % moves_between_looks == moves_between_looks - 1) {
      load.work = lesser(load.work, most_work);
      if (job_.team.is_interrupted()) result_.status = Build::stopped;
    }
    return result_.status != Build::done;
  }

  static constexpr int most_work = 1 << 29;

  const Context<Team>& job_;
  BuildData data_;
  BuilderMemory memory_;
  Random32 random_;
  BuildResult result_;
  std::uint32_t salt_ = 0;
  int current_count_;
  float current_score_ = -1e9F;
};

}  // namespace trimpack::kernels
