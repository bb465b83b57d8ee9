#include "hold/stages/nest_context.hpp"

#include <utility>

#include "hold/balance/push.hpp"
#include "hold/balance/rearrange.hpp"
#include "hold/blocks/block_index.hpp"
#include "hold/stages/frames.hpp"
#include "proof/hold_bounds.hpp"

namespace trimpack::stages {

NestContext::NestContext(const blocks::Catalog& catalog, std::size_t most_bodies)
    : instance(catalog.instance),
      stacker(catalog),
      fixed_cargo_(std::make_shared<Layout>(instance.fixed_layout())),
      most_bodies_(most_bodies) {
  for (int number = 0; const Kind& kind : instance.kinds) {
    double& volume = stacker.takes(number++) ? volume_of_discs_ : volume_of_others_;
    volume += kind.fixed.empty() ? kind.loadable() * kind.volume : 0;
  }
}

Vec3 NestContext::ideal_frame(double cover) const {
  const Vec3 size = ideal_size(instance, instance.mass, instance.volume / cover,
                               least_extents(instance, blocks::all_pieces(instance)));
  return {instance.room.size(0), size[1], size[2]};
}

discs::Recipe NestContext::varied_recipe(const Vec3& frame, Random& random) {
  return {.frame = frame,
          .first_cover = std::min(random.uniform(0.6, 1.4), 1.0),
          .chance_of_rows = std::min(random.uniform(0, 2), 1.0),
          .noise = std::max(random.uniform(-0.3, 0.5), 0.0)};
}

JudgedNest NestContext::build(std::shared_ptr<const Layout> base, const discs::Recipe& recipe,
                              Random& random) const {
  if (!base) base = fixed_cargo_;
  const std::vector<int> loaded = instance.counts_in(*base);
  std::vector<discs::Offer> offers;
  offers.reserve(loaded.size());
  for (int kind = 0; kind < std::ssize(loaded); ++kind)
    offers.push_back({kind, instance.kinds[kind].loadable() - loaded[kind], instance.kinds[kind].value});
  return judge(discs::build_nest(stacker, std::move(base), std::move(offers), recipe, random));
}

JudgedNest NestContext::judge(discs::Nest nest) const {
  Layout layout = discs::to_layout(stacker, nest);
  const Tally tally(instance, layout);
  const Tally pushed = pushed_to_target(instance, tally);
  const Rank rank(instance, pushed);
  return {
      std::move(nest), std::move(layout), tally, {rank.worth - window_excess(instance, pushed), rank.cost}};
}

std::unique_ptr<discs::Hopper> NestContext::hopper_from(const discs::Nest& nest, bool scatters,
                                                        Random random) const {
  if (nest.towers.empty()) return nullptr;
  const std::size_t most_mobile = std::min(instance.tuning.nest.most_mobile, most_bodies_ * 2 / 3);
  auto hopper = std::make_unique<discs::Hopper>(stacker, nest, most_mobile, scatters, random);
  return std::cmp_less_equal(hopper->bodies(), most_bodies_) ? std::move(hopper) : nullptr;
}

Start NestContext::start_from(const JudgedNest& nest, std::int64_t index, Random random) const {
  Start start{.index = index, .layout = nest.layout};
  retrim(instance, start.layout, random);
  return start;
}

void NestContext::offer(JudgedNest nest) {
  if (nest.layout.empty() || !nest.merit.better_than(best_.merit)) return;
  best_ = std::move(nest);
  is_news_ = true;
}

std::vector<Start> NestContext::publish(Round& round) {
  std::vector<Start> starts;
  for (const std::int64_t index : round.claim(std::exchange(is_news_, false) ? 1 : 0))
    starts.push_back(start_from(best_, index, round.stream_of(index)));
  return starts;
}

void run_descents(std::vector<Descent>& jobs, Round& round) {
  run_batch(round.backend, jobs, round.stop);
  for (const Descent& job : jobs)
    round.work +=
        std::int64_t{round.tuning.nest.work_for_a_step} * (job.course.steps + 1) * job.program->shape.boxes;
}

}  // namespace trimpack::stages
