// The linearization of the paper's models.
#include "paper/formulate.hpp"
#include "paper/settle.hpp"
#include "search/linearization.hpp"

namespace trimpack {
namespace {

class Descents final : public Linearization {
 public:
  Descents(const Instance& instance, Strategy strategy)
      : instance_(instance), formulation_(instance, strategy) {}

  [[nodiscard]] std::vector<Arrival> run(std::vector<Layout> layouts, Round& round,
                                         const Stop& stop) const override {
    std::vector<Descent> descents(layouts.size());
    round.on_host(layouts.size(), [&](int n) {
      if (!formulation_.is_as_in_paper()) std::ranges::stable_sort(layouts[n], {}, &Piece::kind);
      descents[n] = formulation_.descent_from(layouts[n]);
    });
    run_batch(round.backend, descents, stop);
    std::vector<Arrival> arrivals(layouts.size());
    round.on_host(layouts.size(), [&](int n) {
      Descent& descent = descents[n];
      if (descent.finished() || n < round.threads) settle(descent, layouts[n]);
      arrivals[n] = {.layout = std::move(layouts[n]),
                     .steps = descent.course.steps,
                     .seconds = descent.seconds,
                     .has_converged = descent.course.status == kernels::Status::converged,
                     .cut_short = !descent.finished()};
    });
    return arrivals;
  }

 private:
  void settle(Descent& descent, Layout& layout) const {
    spread_out(descent.program->view(), descent.z);
    formulation_.read_back(descent.z, layout);
    clear_hard_sides(instance_, layout);
  }

  const Instance& instance_;
  Formulation formulation_;
};

}  // namespace

std::unique_ptr<Linearization> make_descents(const Instance& instance, const Options& options) {
  return std::make_unique<Descents>(instance, options.strategy);
}

}  // namespace trimpack
