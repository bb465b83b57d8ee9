#include "hold/portfolio.hpp"

#include "hold/stages/built_starts.hpp"
#include "paper/uniform.hpp"

namespace trimpack {
namespace {

std::size_t most_bodies_for(const Options& options) {
  const bool is_dense =
      options.backend == BackendKind::cpu_dense || options.backend == BackendKind::cuda_dense;
  // A dense back end keeps a number for each pair of pairs.
  return is_dense ? 30 : 400;
}

}  // namespace

HoldPortfolio::HoldPortfolio(Search& search, const Instance& instance,
                             const std::optional<blocks::Catalog>& catalog, proof::Prover* prover,
                             bool is_helper)
    : search_(search), instance_(instance), pipeline_(instance, search.options(), search.rejections()) {
  add_stages(catalog, prover, is_helper);
  std::vector<std::string_view> names;
  if (instance.is_load()) names.push_back(slide_stage);
  // The same options serve loads with discs and without.
  if (instance_.is_load() && !instance_.has_discs()) names.insert(names.end(), {"rows", "nest"});
  for (const auto& stage : stages_) names.push_back(stage->name());
  require_known_stages(search.options(), names);
  std::erase_if(stages_, [&](const auto& stage) { return is_left_out(search.options(), stage->name()); });
  if (std::ranges::none_of(stages_, [](const auto& stage) { return stage->prior({}) > 0; }))
    throw InputError("without: no stage is left that can make a first layout");
}

void HoldPortfolio::add_stages(const std::optional<blocks::Catalog>& catalog, proof::Prover* prover,
                               bool is_helper) {
  using namespace stages;
  const Strategy strategy = search_.options().strategy;
  if (instance_.is_load() && catalog) nests_.emplace(*catalog, most_bodies_for(search_.options()));
  if (strategy == Strategy::given) {
    stages_.push_back(make_given(instance_));
  } else if (!instance_.is_load()) {
    stages_.push_back(make_uniform(instance_));
    if (catalog) {
      context_.emplace(*catalog);
      stages_.push_back(make_built_starts(instance_, catalog->instance, make_walls(*context_, is_helper)));
      for (const auto make : {make_greedy, make_beam, make_regions, make_assemble})
        stages_.push_back(make_built_starts(instance_, catalog->instance, make(*context_)));
    }
  } else if (strategy == Strategy::multistart && nests_->has_only_discs() && instance_.has_discs()) {
    stages_.push_back(make_nest_restart(*nests_));
  } else if (strategy == Strategy::multistart) {
    stages_.push_back(whole_share_of(instance_) > 0.5 ? make_restart(*catalog) : make_wall_restart(*catalog));
  } else {
    context_.emplace(*catalog);
    if (instance_.has_discs()) {
      stages_.push_back(make_rows(*context_, *nests_));
      stages_.push_back(make_nest(*nests_));
    }
    stages_.push_back(make_walls(*context_, is_helper));
    for (const auto make : {make_greedy, make_beam, make_rebuild, make_regions, make_jostle, make_sections,
                            make_assemble, make_layers})
      stages_.push_back(make(*context_));
  }
  if (strategy != Strategy::automatic) return;
  stages_.push_back(make_squeeze(instance_));
  stages_.push_back(make_hop(instance_));
  if (instance_.is_load()) stages_.push_back(make_prove(instance_, prover));
}

const Elites& HoldPortfolio::catch_up(Round& round) {
  elites_ = search_.elites();
  if (context_) {
    context_->suit_to(round.lanes, round.lines());
    context_->catch_up(elites_);
  }
  return elites_;
}

std::vector<Outcome> HoldPortfolio::settle(std::vector<Start> starts, const HoldStage& /*stage*/,
                                           Round& round, const Stop& stop) {
  if (context_) context_->add_work(round.work);
  const double seconds = round.watch.seconds() * round.threads;
  for (Start& start : starts) {
    if (start.seconds == 0) start.seconds = seconds / static_cast<double>(starts.size());
  }
  return pipeline_.run(std::move(starts), round, stop);
}

double HoldPortfolio::closing_seconds(double limit, double settling_seconds) const {
  if (!context_) return 0;
  return std::min(instance_.tuning.hold_loop.closing_settlings * settling_seconds, limit / 2);
}

}  // namespace trimpack
