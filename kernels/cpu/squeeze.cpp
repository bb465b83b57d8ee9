#include "kernels/cpu/squeeze.hpp"

#include "kernels/cpu/simd_team.hpp"
#include "kernels/squeeze/squeezer.hpp"

namespace trimpack::kernels {

template <int Width>
[[gnu::flatten]] SqueezeState squeeze_on_core(const SqueezeTask& task, const SqueezeMemory& memory,
                                              SqueezeState state, std::int64_t slice, const Stop& stop) {
  const SimdTeam<Width> team(stop);
  Squeezer(team, task, memory, state).run(slice);
  return state;
}

template SqueezeState squeeze_on_core<TRIMPACK_LANES>(const SqueezeTask&, const SqueezeMemory&, SqueezeState,
                                                      std::int64_t, const Stop&);

}  // namespace trimpack::kernels
