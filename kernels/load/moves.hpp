// Which blocks go best into one space, and where in it. Blocks are scored in batches, one in each lane.
#pragma once

#include "kernels/load/surroundings.hpp"

namespace trimpack::kernels {

struct Move {
  PlacedBlock placement;
  float score;  ///< The score is a logarithm, so its factors add up.
};

/// Which blocks a space may take.
struct alignas(16) Sieve {
  std::array<int, 4> rows;  ///< A block has to be in all of these rows of the index.
  Int3 room;                ///< A block is no larger than this.
};

/// The moves into a space that the rules have refused.
struct Refusals {
  int count = 0;
  float last_appeal = 0;
};

/// The memory in which moves are ranked.
struct MoveTables {
  /// Blocks are scored once this many are listed. A word of the index may add 32 more.
  static constexpr int batch = 16;
  static constexpr int most_corners = 16;

  TRIMPACK_HD MoveTables(Arenas& arenas, const Tables& tables)
      : best(arenas.scratch.array<Move>(arenas.capacity.moves)),
        sieve(arenas.scratch.array<Sieve>(1)),
        refusals(arenas.scratch.array<Refusals>(1)),
        entries(arenas.scratch.array<int>(batch + 2 * widest_team)),
        trials(arenas.scratch.table<int, 8>(2 * widest_team)),
        figures(arenas.scratch.table<float, 8>(2 * widest_team)),
        corners(arenas.scratch.array<Int2>(most_corners)),
        around(arenas, tables) {}

  Array<Move> best;
  Array<Sieve> sieve;
  Array<Refusals> refusals;
  Array<int> entries;
  Table<int, 8> trials;     ///< The lower corners and the sizes of the blocks on trial.
  Table<float, 8> figures;  ///< The appeal, base, mass, density and score of each block on trial.
  Array<Int2> corners;
  Surroundings around;
};

template <class Team>
class MoveRanker {
 public:
  /// Unless `strict`, the moves have passed only quick tests, and the load may still refuse them.
  TRIMPACK_HD MoveRanker(const Context<Team>& job, PartialLoad& load, const MoveTables& memory, int space_row,
                         int most, bool strict, std::uint32_t salt)
      : job_(job),
        load_(load),
        memory_(memory),
        row_(space_row),
        space_(load.spaces.box(space_row)),
        most_(most),
        strict_(strict),
        salt_(salt),
        is_raised_(job.tables.gravity() && space_.low[2] > 0),
        best_bonus_(level_bonus() + most_steering()) {}

  /// Returns how many moves there are in `best`.
  TRIMPACK_INLINE int run() {
    const auto& [team, tables, index, task] = job_;
    team.solo([&] {
      memory_.sieve[0] = sieve();
      memory_.refusals[0] = {};
    });
    load_.work += 60 + index.words / 8;
    for (int word = 0; word < index.words;) {
      word = list_batch(word);
      if (listed_ > 0) score_batch();
    }
    return found_;
  }

 private:
  enum Figure : std::uint8_t { appeal, base, mass, density, score };
  static constexpr float hopeless = -1e9F;
  /// After so many refusals by the rules, blocks are only sampled, each this much less appealing than the
  /// last.
  static constexpr int many_refusals = 48;
  static constexpr float sampling_step = 0.2F;

  [[nodiscard]] TRIMPACK_HD Rect footing() const { return load_.spaces.footing(row_); }
  [[nodiscard]] TRIMPACK_HD bool at_high_end(int k) const { return (high_ends_ >> k & 1) != 0; }

  [[nodiscard]] TRIMPACK_HD Sieve sieve() const {
    const auto& [team, tables, index, task] = job_;
    Int3 room = space_.size();
    TRIMPACK_UNROLL
    for (int k = 0; k < 2; ++k) {
      const float longest = is_raised_ ? Support::longest_base(tables, footing().size(k)) : real(room[k]);
      room[k] = longest < real(room[k]) ? convert<int>(longest) : room[k];
    }
    return {{load_.stop_row() + (space_.low[2] > 0 ? Index::raised_row : Index::all_row),
             index.size_row(tables, 0, room[0]), index.size_row(tables, 1, room[1]),
             index.size_row(tables, 2, room[2])},
            room};
  }

  [[nodiscard]] TRIMPACK_HD float level_bonus() const {
    return job_.tables.gravity() ? rough_log2(1 + job_.task.weights.level_bonus) : 0;
  }
  [[nodiscard]] TRIMPACK_HD bool steers() const { return job_.task.aim[0].steers || job_.task.aim[1].steers; }
  [[nodiscard]] TRIMPACK_HD float tilt(int k) const { return load_.balance.tilt(k); }
  [[nodiscard]] TRIMPACK_HD float most_steering() const {
    return steers() ? std::fabs(tilt(0)) + std::fabs(tilt(1)) : 0;
  }

  [[nodiscard]] TRIMPACK_HD bool is_worth_going_on(int entry) const {
    if (found_ < most_) return load_.full == 0;
    return job_.index.size_and_appeal[entry].appeal + best_bonus_ > to_beat_ &&
           tried_ < job_.task.weights.candidates * most_;
  }

  /// Lists blocks that are in stock and pass the sieve, from a word of the index on. Returns the word at
  /// which the next batch begins.
  TRIMPACK_HD int list_batch(int first_word) {
    const std::array<int, 4> rows = memory_.sieve[0].rows;
    const Index& index = job_.index;
    const std::array masks{index.row(rows[0]), index.row(rows[1]), index.row(rows[2]), index.row(rows[3])};
    const auto candidates = [&](const auto& at) {
      return at(load_.stock.entries()) & at(masks[0]) & at(masks[1]) & at(masks[2]) & at(masks[3]);
    };
    int next_word = index.words;
    job_.team.for_nonzero(first_word, index.words, candidates, [&](int word, int bits) {
      if (listed_ == 0 && !is_worth_going_on(32 * word)) return false;
      listed_ += job_.team.list_bits(bits, 32 * word, memory_.entries + listed_);
      if (listed_ < MoveTables::batch) return true;
      next_word = word + 1;
      return false;
    });
    return next_word;
  }

  TRIMPACK_INLINE void score_batch() {
    const Team& team = job_.team;
    load_.work += 30 + 2 * listed_;
    team.each_lane(listed_, [&](const auto& at) { read_blocks(at); });
    const auto is_hopeful = [&](const auto& at) {
      return at(memory_.figures[appeal]) + best_bonus_ > to_beat_;
    };
    if (!team.for_matches(listed_, is_hopeful, [](int) { return false; })) {
      if (corners_ == 0) look_around();
      tried_ += listed_;
      for (int n = 0; n < corners_; ++n) {
        put_at(memory_.corners[n]);
        if (is_raised_ && job_.tables.limits_stacking) strike_out_misfits();
        team.each_lane(listed_, [&](const auto& at) { at.store(memory_.figures[score], score_of(at)); });
        load_.work += 30 + (8 + listed_) * (8 + memory_.around.neighbours() + memory_.around.tops()) / 4;
        take_best();
      }
    }
    listed_ = 0;
  }

  template <class At>
  TRIMPACK_HD void read_blocks(const At& at) const {
    const auto& [team, tables, index, task] = job_;
    const auto entry = at.index() < listed_ ? at(memory_.entries) : memory_.entries[0];
    // A gather is slow, and many problems limit no mass.
    const bool mass_counts = index.payload < unlimited || tables.limits_bearing;
    const auto block_mass = mass_counts ? at.gather(index.mass.data, entry) : at.all(0);
    const Int3 room = memory_.sieve[0].room;
    auto fits = block_mass <= index.payload - load_.mass();
    const auto size_and_appeal = at.gather_four_words(index.size_and_appeal.data, entry);
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      at.store(memory_.trials[3 + k], size_and_appeal[k]);
      fits = fits & (size_and_appeal[k] <= room[k]);
    }
    auto block_appeal = bits_as<float>(size_and_appeal[3]);
    if (task.weights.noise > 0)
      block_appeal -= task.weights.noise * uniform_at(bits_as<unsigned>(entry) + salt_);
    at.store(memory_.figures[appeal], fits ? block_appeal : hopeless);
    if (steers()) at.store(memory_.figures[density], at.gather(index.density.data, entry));
    if (!is_raised_) return;
    at.store(memory_.figures[base], at.gather(index.base.data, entry));
    at.store(memory_.figures[mass], real(block_mass));
  }

  /// Gathers what is needed once any block fits: neighbours, supports, and the corners to try.
  TRIMPACK_HD void look_around() {
    const auto& [team, tables, index, task] = job_;
    const Rect ground = footing();
    const auto bit = [&](int k, int low, int high) {
      return Anchor(task, k, low, high).at_high_end ? 1 << k : 0;
    };
    high_ends_ = bit(0, ground.low[0], ground.high[0]) | bit(1, ground.low[1], ground.high[1]) |
                 bit(2, space_.low[2], space_.high[2]);
    memory_.around.find_neighbours(job_, load_, space_);
    load_.work += 80 + load_.count / 2 + 10 * memory_.around.neighbours();
    if (is_raised_ && tables.support < 1) add_corner(space_.base());
    add_corner(footing());
    if (is_raised_) memory_.around.find_tops(job_, load_, space_, [&](const Rect& top) { add_corner(top); });
    if (tables.limits_profile()) add_stations();
  }

  [[nodiscard]] TRIMPACK_HD Int2 corner_of(const Rect& rect) const {
    const Rect inside = rect.meet(space_.base());
    return {at_high_end(0) ? inside.high[0] : inside.low[0], at_high_end(1) ? inside.high[1] : inside.low[1]};
  }

  TRIMPACK_HD void add_corner(const Rect& rect) {
    constexpr int most_on_tops = 6;
    const Int2 corner = corner_of(rect);
    bool is_new = corners_ < most_on_tops;
    for (int n = 0; n < corners_; ++n)
      is_new = is_new && (memory_.corners[n][0] != corner[0] || memory_.corners[n][1] != corner[1]);
    if (is_new) append_corner(corner);
  }

  TRIMPACK_HD void append_corner(const Int2& corner) {
    job_.team.solo([&] { memory_.corners[corners_] = corner; });
    ++corners_;
  }

  TRIMPACK_HD void add_stations() {
    constexpr int most_stations = 8;
    const int direction = at_high_end(0) ? -1 : 1;
    const Int2 first = corner_of(footing());
    const int length = footing().size(0);
    const int end = direction * first[0] + length;
    for (int x = direction * first[0]; x < end;) {
      x = lesser(
          end, load_.profile.next_station(job_.team, job_.tables, x + 1 + length / most_stations, direction));
      append_corner({direction * x, first[1]});
    }
  }

  /// Puts each block with its corner there, or as near as the space and the contour allow.
  TRIMPACK_HD void put_at(const Int2& corner) {
    const auto& [team, tables, index, task] = job_;
    const Cuboid& box = space_;
    const auto& trials = memory_.trials;
    const auto may_rise = [&](auto entry_word, auto entry) {
      return ((entry_word >> (entry & 31)) & 1) != 0;
    };
    const int* const raised = index.row(Index::raised_row);
    team.each_lane(listed_, [&](const auto& at) {
      TRIMPACK_UNROLL
      for (int k = 0; k < 2; ++k) {
        const auto size = at(trials[3 + k]);
        at.store(trials[k], at_high_end(k) ? greater(corner[k] - size, box.low[k])
                                           : lesser(box.high[k] - size, corner[k]));
      }
      auto z = at.all(box.low[2]);
      if (at_high_end(2)) {
        const auto entry = at.index() < listed_ ? at(memory_.entries) : 0;
        z = may_rise(at.gather(raised, entry >> 5), entry) ? box.high[2] - at(trials[5]) : z;
      }
      at.store(trials[2], z);
      at.store(memory_.figures[score], at(memory_.figures[appeal]));
    });
    if (is_inside_contour(tables, box)) return;
    load_.work += 20 * listed_ * tables.contour.size;
    team.each(listed_, [&](int n) {
      if (memory_.figures[score][n] + best_bonus_ <= to_beat_) return;
      const int entry = memory_.entries[n];
      Cuboid trial =
          Cuboid::at({trials[0][n], trials[1][n], trials[2][n]}, {trials[3][n], trials[4][n], trials[5][n]});
      if (!slide_inside_contour(tables, box, !tables.gravity() && may_rise(raised[entry >> 5], entry), trial))
        memory_.figures[score][n] = hopeless;
      for (int k = 0; k < 3; ++k) trials[k][n] = trial.low[k];
    });
  }

  /// Strikes out the blocks that may not rest on what is under them. Where stacking is limited, each block
  /// is a single brick.
  TRIMPACK_HD void strike_out_misfits() {
    const auto& [team, tables, index, task] = job_;
    const auto& trials = memory_.trials;
    load_.work += listed_ * (2 + memory_.around.tops());
    team.each(listed_, [&](int n) {
      if (memory_.figures[score][n] + best_bonus_ <= to_beat_) return;
      const Brick& brick = tables.bricks_of(index.block[memory_.entries[n]])[0];
      const Rect base{{trials[0][n], trials[1][n]},
                      {trials[0][n] + trials[3][n] - tables.gap, trials[1][n] + trials[4][n] - tables.gap}};
      const auto takes_it = [&](int stack) {
        return load_.stacking.takes(stack, tables.shapes[brick.shape], brick.count[2]);
      };
      if (!memory_.around.all_under(load_.stacks, base, takes_it)) memory_.figures[score][n] = hopeless;
    });
  }

  /// Exact where it is more than `to_beat_`. Lanes that are all behind that skip the rest.
  template <class At>
  [[nodiscard]] TRIMPACK_HD auto score_of(const At& at) const {
    const auto& [team, tables, index, task] = job_;
    auto sum = at.index() < listed_ ? at(memory_.figures[score]) : hopeless;
    const auto from = [&](int k) { return real(at(memory_.trials[k]) - space_.low[k]); };
    const auto size = [&](int k) { return real(at(memory_.trials[3 + k])); };
    const Trial<decltype(sum)> trial{{from(0), from(1), from(2)}, {size(0), size(1), size(2)}};
    if (is_raised_) {
      const auto stands =
          memory_.around.may_stand(tables, trial, at(memory_.figures[base]), at(memory_.figures[mass]));
      sum = stands ? sum : hopeless;
    }
    if (!at.any(sum + best_bonus_ > to_beat_)) return sum;
    if (steers()) {
      TRIMPACK_UNROLL
      for (int k = 0; k < 2; ++k) {
        const auto middle = real(at(memory_.trials[k])) + 0.5F * trial.size[k];
        sum -= tilt(k) * Balance::lever(tables, task, k, middle) * at(memory_.figures[density]);
      }
    }
    constexpr float least_contact = 0.01F;
    const auto contact = tables.gravity() ? memory_.around.template contact<true>(trial)
                                          : memory_.around.template contact<false>(trial);
    if (tables.gravity())
      sum += lesser(rough_log2(1.0F + task.weights.level_bonus * contact.level), level_bonus());
    sum += task.weights.contact_power * lesser(rough_log2(greater(contact.covered, least_contact)), 0.0F);
    if (!at.any(sum > to_beat_)) return sum;
    return sum + task.weights.loss_power * lesser(rough_log2(kept_share(at, trial)), 0.0F);
  }

  /// The share of the space that rows of pieces can still reach, once the block is in.
  template <class At, class Floats>
  [[nodiscard]] TRIMPACK_HD Floats kept_share(const At& at, const Trial<Floats>& trial) const {
    const Tables& tables = job_.tables;
    Floats kept = at.all(1.0F);
    Floats whole = kept;
    TRIMPACK_UNROLL
    for (int k = 0; k < 3; ++k) {
      const float length = real(k < 2 ? footing().size(k) : space_.size(k));
      const Floats rest = greater(length - trial.size[k], 0.0F);
      const auto row = lesser(convert<int>(rest * tables.row_scale[k] + 0.01F), tables.rows[k].size - 1);
      kept *= trial.size[k] + lesser(at.gather(tables.rows[k].data, row), rest);
      whole *= trial.size[k] + rest;
    }
    return kept / whole;
  }

  /// Moves the batch's best trials into the list.
  TRIMPACK_INLINE void take_best() {
    const Team& team = job_.team;
    const auto scores = memory_.figures[score];
    const auto sort_key = [](auto value) { return bits_as<int>(top_score - value); };
    while (true) {
      const int key = team.least(
          listed_, [&](const auto& at) { return at(scores) > to_beat_ ? sort_key(at(scores)) : INT32_MAX; });
      if (key == INT32_MAX) return;
      int n = 0;
      team.for_matches(
          listed_, [&](const auto& at) { return (at(scores) > to_beat_) & (sort_key(at(scores)) == key); },
          [&](int row) {
            n = row;
            return false;
          });
      const int entry = memory_.entries[n];
      const auto& trials = memory_.trials;
      const Move move{{job_.index.block[entry], {trials[0][n], trials[1][n], trials[2][n]}}, scores[n]};
      if (is_allowed(move, job_.index.size_and_appeal[entry].appeal)) {
        insert(move);
        if (most_ == 1) return;
      }
      team.solo([&] { scores[n] = hopeless; });
    }
  }

  TRIMPACK_INLINE bool is_allowed(const Move& move, float block_appeal) {
    if (!strict_) return true;
    const auto [refusals, last_refused] = memory_.refusals[0];
    const bool samples = refusals >= many_refusals && block_appeal != last_refused;
    if (samples && block_appeal > last_refused - sampling_step) return false;
    if (load_.place(job_, move.placement, PartialLoad::Mode::test)) return true;
    job_.team.solo([&] { memory_.refusals[0] = {memory_.refusals[0].count + 1, block_appeal}; });
    return false;
  }

  /// The list is in order, and has each block once.
  TRIMPACK_HD void insert(const Move& move) {
    const Array<Move> best = memory_.best;
    load_.work += 20 + 2 * found_;
    found_ = job_.team.solo([&] {
      int slot = corners_ > 1 ? 0 : found_;
      while (slot < found_ && best[slot].placement.block != move.placement.block) ++slot;
      if (slot < found_ && best[slot].score >= move.score) return found_;
      const int count = slot == found_ ? lesser(found_ + 1, most_) : found_;
      for (slot = lesser(slot, most_ - 1); slot > 0 && best[slot - 1].score < move.score; --slot)
        best[slot] = best[slot - 1];
      best[slot] = move;
      return count;
    });
    if (found_ == most_) to_beat_ = best[most_ - 1].score;
  }

  /// No score is higher: appeal is at most 0, and the bonuses are small.
  static constexpr float top_score = 16;

  const Context<Team>& job_;
  PartialLoad& load_;
  MoveTables memory_;
  int row_;  ///< The row of the space that is being filled.
  Cuboid space_;
  int most_;
  bool strict_;
  std::uint32_t salt_;
  bool is_raised_;
  float best_bonus_;
  int high_ends_ = 0;  ///< Has a bit for each axis on which the space is filled from its upper end.
  int corners_ = 0;
  int listed_ = 0;
  int tried_ = 0;
  int found_ = 0;
  float to_beat_ = hopeless / 2;
};

}  // namespace trimpack::kernels
