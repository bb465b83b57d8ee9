// Where cartons of one kind do not all go in, this looks for a layer with more of them, and stacks it in
// tiers.
#include "hold/blocks/block_maker.hpp"
#include "hold/jostle/turns.hpp"
#include "hold/patterns/layer.hpp"
#include "hold/stages/patchwork.hpp"
#include "hold/stages/stages.hpp"

namespace trimpack::stages {
namespace {

class Layers final : public HoldStage {
 public:
  explicit Layers(BuildContext& context) : context_(context) {
    const auto& singles = context.catalog.singles_of_kind;
    const auto is_loose = [](const std::vector<int>& blocks) { return !blocks.empty(); };
    if (std::ranges::count_if(singles, is_loose) != 1) return;
    TurnLister lister(context.catalog);
    lister.first_of(static_cast<int>(std::ranges::find_if(singles, is_loose) - singles.begin()));
    const JostledCargo& carton = lister.cargo();
    const kernels::Int3& room = tables_.scalars.room;
    for (std::size_t n = 0; n < carton.turns.size(); ++n) {
      const kernels::Turn& turn = carton.turns[n];
      const auto [length, width, height] = turn.shape.pitch;
      const auto is_known = [&](const Lie& lie) { return size_of(lie.along) == turn.shape.pitch; };
      if (length <= width || turn.crossed < 0 || std::ranges::any_of(lies_, is_known)) continue;
      lies_.push_back({carton.blocks[n], carton.blocks[turn.crossed],
                       blocks::most_layers(context.instance, turn.shape, room[2]),
                       patterns::LayerSearch({room[0], room[1]}, {length, width})});
    }
  }

  [[nodiscard]] std::string_view name() const override { return "layers"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    if (elites.empty() || is_compacting(elites)) return 0;
    const auto is_open = [&](const Lie& lie) { return could_gain(lie, elites); };
    return std::ranges::any_of(lies_, is_open) ? context_.instance.tuning.shares.layers : 0;
  }

  std::vector<Start> propose(const Elites& elites, Round& round) override {
    std::vector<PlacedBlocks> loads;
    for (bool is_open = true; is_open && loads.empty() && round.has_time();) {
      is_open = false;
      for (Lie& lie : lies_) {
        if (!could_gain(lie, elites)) continue;
        is_open = true;
        // So many cuts take some milliseconds.
        constexpr std::int64_t slice = 100'000;
        std::int64_t budget = slice;
        const auto layer = lie.search.find(wanted_of(lie, elites), budget);
        round.work += round.tuning.host_work.cut * (slice - budget + 1);
        if (!layer) continue;
        lie.found = static_cast<int>(layer->size());
        loads.push_back(in_tiers(lie, *layer));
      }
    }
    for (const BuiltLoad& load : put_back(context_.catalog, std::move(loads), round)) {
      if (!load.placements) continue;
      found_.offer(load);
      context_.offer(load);
    }
    return context_.publish(found_, round);
  }

 private:
  /// One way for the cartons to lie, with the blocks of a carton along the hold and across it.
  struct Lie {
    int along = 0;
    int across = 0;
    int tiers = 0;
    patterns::LayerSearch search;
    int found = 0;  ///< The cartons of its best layer.
  };

  [[nodiscard]] kernels::Int3 size_of(int block) const { return tables_.blocks[block].size; }

  [[nodiscard]] static int wanted_of(const Lie& lie, const Elites& elites) {
    return std::max(static_cast<int>(elites[0].layout->size()) / lie.tiers, lie.found) + 1;
  }

  [[nodiscard]] bool could_gain(const Lie& lie, const Elites& elites) const {
    const double mass =
        context_.instance.mass / context_.instance.pieces * static_cast<double>(elites[0].layout->size() + 1);
    return wanted_of(lie, elites) <= lie.search.upper_bound() && mass <= context_.instance.payload &&
           lie.tiers * wanted_of(lie, elites) <= context_.instance.tuning.shares.most_cartons_in_layers;
  }

  [[nodiscard]] PlacedBlocks in_tiers(const Lie& lie, std::span<const kernels::Rect> layer) const {
    PlacedBlocks load;
    for (int tier = 0; tier < lie.tiers; ++tier) {
      for (const kernels::Rect& carton : layer)
        load.push_back({carton.size(0) > carton.size(1) ? lie.along : lie.across,
                        {carton.low[0], carton.low[1], tier * size_of(lie.along)[2]}});
    }
    load.resize(std::min(load.size(), context_.instance.pieces - tables_.fixed.size()));
    return load;
  }

  BuildContext& context_;
  const OwnedTables& tables_ = *context_.catalog.tables;
  std::vector<Lie> lies_;
  BestLoads found_;
};

}  // namespace

std::unique_ptr<HoldStage> make_layers(BuildContext& context) { return std::make_unique<Layers>(context); }

}  // namespace trimpack::stages
