#include "kernels/cpu/on_core.hpp"

#include "kernels/cpu/simd_team.hpp"
#include "kernels/jostle/jostler.hpp"
#include "kernels/squeeze/squeezer.hpp"

namespace trimpack::kernels {

// `flatten` inlines the lanes' small operations, which would else be calls with vectors in memory.
template <int Width>
[[gnu::flatten]] BuildResult build_on_core(const Tables& tables, const Index& index, const BuildTask& task,
                                           const BuildData& data, const BuilderMemory& memory,
                                           const Stop& stop) {
  const SimdTeam<Width> team(stop);
  const Context<SimdTeam<Width>> job{team, tables, index, task};
  Builder builder(job, memory);
  const BuildResult result = builder.run(data.start);
  builder.hand_over(result, data.branches, data.best);
  return result;
}

template <int Width>
[[gnu::flatten]] SqueezeState squeeze_on_core(const SqueezeTask& task, const SqueezeMemory& memory,
                                              SqueezeState state, std::int64_t slice, const Stop& stop) {
  const SimdTeam<Width> team(stop);
  Squeezer(team, task, memory, state).run(slice);
  return state;
}

template <int Width>
[[gnu::flatten]] JostleState jostle_on_core(const JostleTask& task, const JostleMemory& memory,
                                            JostleState state, int slice, const Stop& stop) {
  const SimdTeam<Width> team(stop);
  Jostler(team, task, memory, state).run(slice);
  return state;
}

template JostleState jostle_on_core<TRIMPACK_LANES>(const JostleTask&, const JostleMemory&, JostleState, int,
                                                    const Stop&);
template BuildResult build_on_core<TRIMPACK_LANES>(const Tables&, const Index&, const BuildTask&,
                                                   const BuildData&, const BuilderMemory&, const Stop&);
template SqueezeState squeeze_on_core<TRIMPACK_LANES>(const SqueezeTask&, const SqueezeMemory&, SqueezeState,
                                                      std::int64_t, const Stop&);

}  // namespace trimpack::kernels
