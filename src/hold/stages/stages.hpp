// All the stages for one hold. docs/method.md says what each is for.
#pragma once

#include "hold/stages/build_context.hpp"
#include "hold/stages/nest_context.hpp"

namespace trimpack::proof {
class Prover;
}

namespace trimpack::stages {

/// The items' own starting centres. Throws InputError if they will not do.
std::unique_ptr<HoldStage> make_given(const Instance& instance);
/// Independent starts for `load`: each is a short search of its own.
std::unique_ptr<HoldStage> make_restart(const blocks::Catalog& catalog);
/// Makes independent starts for a large load, each from a few designs of walls.
std::unique_ptr<HoldStage> make_wall_restart(const blocks::Catalog& catalog);
/// Makes independent starts for a load of discs alone, each from a short chain of hops.
std::unique_ptr<HoldStage> make_nest_restart(const NestContext& nests);

std::unique_ptr<HoldStage> make_walls(BuildContext& context, bool is_helper);
std::unique_ptr<HoldStage> make_regions(BuildContext& context);
std::unique_ptr<HoldStage> make_greedy(BuildContext& context);
std::unique_ptr<HoldStage> make_beam(BuildContext& context);
std::unique_ptr<HoldStage> make_rebuild(BuildContext& context);
std::unique_ptr<HoldStage> make_jostle(BuildContext& context);
std::unique_ptr<HoldStage> make_sections(BuildContext& context);
std::unique_ptr<HoldStage> make_assemble(BuildContext& context);
std::unique_ptr<HoldStage> make_layers(BuildContext& context);
std::unique_ptr<HoldStage> make_rows(BuildContext& blocks, NestContext& nests);
std::unique_ptr<HoldStage> make_nest(NestContext& nests);

/// Elites with pieces swapped or moved, parts mirrored, or walls reordered.
std::unique_ptr<HoldStage> make_hop(const Instance& instance);
/// Makes the stage that sends elites through shrink and separate.
std::unique_ptr<HoldStage> make_squeeze(const Instance& instance);
/// Makes the stage that runs the exact search. It has nothing to do without a prover.
std::unique_ptr<HoldStage> make_prove(const Instance& instance, proof::Prover* prover);

}  // namespace trimpack::stages
