// Cargo whose pieces match each other is put together into one solid block. Most cargo does not, which shows
// after a few short tries, and the stage then retires.
#include "hold/jostle/turns.hpp"
#include "hold/patterns/assembly.hpp"
#include "hold/stages/patchwork.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class Assemble final : public HoldStage {
 public:
  explicit Assemble(BuildContext& context) : context_(context) {}

  [[nodiscard]] std::string_view name() const override { return "assemble"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    const bool suits = instance_.freedoms.mix_blocks && instance_.freedoms.move_whole[0] &&
                       !instance_.is_over_payload() && instance_.pieces <= tuning_.most_pieces &&
                       instance_.volume <= instance_.room.volume() * (1 + 1e-9);
    return suits && !elites.empty() && patience_ > 0 ? tuning_.share : 0;
  }

  std::vector<Start> propose(const Elites& /*elites*/, Round& round) override {
    if (pieces_.empty()) prepare();
    std::vector<PlacedBlocks> loads;
    while (patience_ > 0 && loads.size() < tuning_.most_loads && round.has_time()) {
      const std::int64_t before = assembly_ ? assembly_->comparisons() : 0;
      if (!assembly_) begin(round.random);
      if (assembly_->parts() > 1) assembly_->step(round.random);
      const std::int64_t work =
          round.tuning.host_work.comparison * (assembly_->comparisons() - before + std::ssize(pieces_));
      round.work += work;
      patience_ -= static_cast<double>(work);
      if (assembly_->parts() == 1) loads.push_back(blocks_at(turns_.cargo(), assembly_->berths()));
      if (assembly_->parts() == 1 || is_stuck()) end();
    }
    // Putting a load back takes longer than assembling a small one.
    patience_ -= static_cast<double>(loads.size()) * tuning_.patience / 100;
    for (const BuiltLoad& load : put_back(context_.catalog, std::move(loads), round)) {
      if (!load.placements) continue;
      found_.offer(load);
      if (context_.offer(load)) patience_ = tuning_.patience;
    }
    return context_.publish(found_, round);
  }

 private:
  void prepare() {
    for (int kind = 0; kind < std::ssize(instance_.kinds); ++kind) {
      if (!context_.catalog.singles_of_kind[kind].empty())
        pieces_.insert(pieces_.end(), instance_.kinds[kind].loadable(), {turns_.first_of(kind)});
    }
    if (pieces_.size() < 2) patience_ = 0;
    longest_ = longest_edges();
  }

  /// Tries take turns at close, usual and loose matches.
  void begin(Random& random) {
    const double tolerance = tuning_.tolerance * std::array{1.0, 0.0, 2.0, 1.0}.at(tries_++ % 4);
    assembly_.emplace(turns_.cargo().turns, pieces_,
                      patterns::Assembly::Terms{longest_, tolerance, !instance_.freedoms.ignore_gravity},
                      random);
    fewest_parts_ = assembly_->parts();
    idle_steps_ = 0;
  }

  /// Returns the edges of the solid block that would cost least, with some room to spare.
  [[nodiscard]] kernels::Int3 longest_edges() const {
    Vec3 edges{};
    const auto volume_at = [&](double cost) {
      for (int k = 0; k < 3; ++k)
        edges[k] = std::min(instance_.room.size(k), cost / std::max(instance_.extent_weight(k), 1e-100));
      return edges[0] * edges[1] * edges[2];
    };
    for (double cost = 1e-110; volume_at(cost) < instance_.volume && cost < 1e100;)
      cost *= volume_at(2 * cost) < instance_.volume ? 2 : 1.01;
    kernels::Int3 longest{};
    for (int k = 0; k < 3; ++k) {
      const double wanted = std::min(tuning_.spare_length * edges[k], instance_.room.size(k));
      longest[k] = wanted < instance_.room.size(k) ? context_.catalog.grid.cells(wanted)
                                                   : context_.catalog.tables->scalars.room[k];
    }
    return longest;
  }

  /// The more of the pieces have come together, the longer a try may go on without a gain.
  bool is_stuck() {
    idle_steps_ = assembly_->parts() < fewest_parts_ ? 0 : idle_steps_ + 1;
    fewest_parts_ = std::min(fewest_parts_, assembly_->parts());
    return idle_steps_ > std::ssize(pieces_) * (is_promising() ? tuning_.steps_for_a_piece : 1);
  }

  [[nodiscard]] bool is_promising() const {
    return fewest_parts_ <= tuning_.promising_parts * static_cast<double>(pieces_.size());
  }

  void end() {
    if (!is_promising()) patience_ -= tuning_.patience / tuning_.most_vain_tries;
    assembly_.reset();
  }

  BuildContext& context_;
  const Instance& instance_ = context_.instance;
  const AssembleTuning& tuning_ = instance_.tuning.assemble;
  TurnLister turns_{context_.catalog};
  std::vector<kernels::Berth> pieces_;
  kernels::Int3 longest_{};
  std::optional<patterns::Assembly> assembly_;
  BestLoads found_;
  double patience_ = tuning_.patience;  ///< The work that is left before the stage retires.
  int tries_ = 0;
  int fewest_parts_ = 0;
  int idle_steps_ = 0;
};

}  // namespace

std::unique_ptr<HoldStage> make_assemble(BuildContext& context) {
  return std::make_unique<Assemble>(context);
}

}  // namespace trimpack::stages
