#include "kernels/cuda/slide_kernel.hpp"

#include "kernels/cuda/block_team.hpp"
#include "kernels/slide/slider.hpp"

namespace trimpack::gpu {

/// See kernels/slide/slider.hpp. A piece always belongs to the same thread.
class SlideTeam {
 public:
  TRIMPACK_DEVICE explicit SlideTeam(const Block& block) : team_(block) {}

  template <class Body>
  TRIMPACK_DEVICE void each(int count, const Body& body) const {
    team_.each(count, body);
  }

  template <class Value>
  [[nodiscard]] TRIMPACK_DEVICE double least(int count, const Value& value) const {
    return team_.least(count, HUGE_VAL, value);
  }

  template <class Value>
  [[nodiscard]] TRIMPACK_DEVICE std::int64_t sum(int count, const Value& value) const {
    return team_.sum(count, value);
  }

  /// The method of Bellman and Ford: each round looks one piece further.
  TRIMPACK_DEVICE void spread(const kernels::SlideMemory& memory, int side, double* distances) const {
    const int* const first = memory.first_leads(1 - side);
    double* const next = memory.move();
    const auto is_lowered = [&](int i) {
      double distance = distances[i];
      for (int n = first[i]; n < first[i + 1]; ++n)
        distance = lesser(distance, distances[memory.leads[n].piece] + memory.leads[n].slack);
      next[i] = distance;
      return distance < distances[i] ? 1 : 0;
    };
    for (int lowered = 1; lowered > 0;) {
      lowered = team_.sum(memory.pieces, is_lowered);
      team_.sync();
      each(memory.pieces, [&](int i) { distances[i] = next[i]; });
      team_.sync();
    }
  }

 private:
  BlockTeam team_;
};

struct SlideLoads {
  const SlideSlot* slots;

  TRIMPACK_DEVICE_INLINE void operator()(const Block& block) const {
    const SlideSlot slot = slots[block.index()];
    const SlideTeam team(block);
    kernels::Slider(team, slot.task, slot.memory).run();
  }
};

cudaError_t launch_slides(const SlideSlot* slots, int blocks, int threads) {
  return launch(SlideLoads{slots}, blocks, threads, BlockTeam::shared_bytes);
}

}  // namespace trimpack::gpu
