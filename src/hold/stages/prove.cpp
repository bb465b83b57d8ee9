// Gives the exact search of a small load its share of the time, and hands on those of its layouts that happen
// to keep every rule.
#include "hold/slide/prepare.hpp"
#include "hold/stages/stages.hpp"
#include "proof/exact/prover.hpp"
#include "search/planning.hpp"
#include "verify/verify.hpp"

namespace trimpack::stages {
namespace {

class Prove final : public HoldStage {
 public:
  Prove(const Instance& instance, proof::Prover* prover) : instance_(instance), prover_(prover) {}

  [[nodiscard]] std::string_view name() const override { return "prove"; }
  [[nodiscard]] double prior(const Elites& elites) const override {
    if (prover_ == nullptr || elites.empty() || !prover_->has_work(Tally(instance_, *elites[0].layout).value))
      return 0;
    const ProofTuning& tuning = instance_.tuning.proof;
    return tuning.share *
           std::pow(tuning.share_for_a_piece, std::max(instance_.pieces - tuning.few_pieces, 0));
  }

  std::vector<Start> propose(const Elites& elites, Round& round) override {
    const Tally best(instance_, *elites[0].layout);
    std::optional<Layout> found;
    do {
      prover_->notice(best.value, objective(instance_, best));
      if (!prover_->has_work(best.value)) break;
      if (auto layout = prover_->step(round); layout && is_valid(*layout)) found = std::move(layout);
    } while (round.has_time());
    if (!found) return {};
    std::vector<Start> starts;
    for (const std::int64_t index : round.claim(1)) starts.push_back({index, *found});
    return starts;
  }

 private:
  /// Moves the layout to its target first.
  [[nodiscard]] bool is_valid(Layout& layout) const {
    if (instance_.has_fixed_cargo()) return false;
    slide::push_to_target(instance_, layout);
    return Verifier(instance_.problem).check(to_plan(instance_, layout), Standard::loadable).valid();
  }

  const Instance& instance_;
  proof::Prover* prover_;
};

}  // namespace

std::unique_ptr<HoldStage> make_prove(const Instance& instance, proof::Prover* prover) {
  return std::make_unique<Prove>(instance, prover);
}

}  // namespace trimpack::stages
