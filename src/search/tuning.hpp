// The parameters of the search, each with the reason for its value. They are not public API.
//
// `bench/run.sh tuning` varies them by name with no new build. cmake/list_tuning.cmake finds those names in
// these headers, so each parameter has to stand on a line of its own.
#pragma once

#include "search/tuning/building.hpp"
#include "search/tuning/discs.hpp"
#include "search/tuning/flight.hpp"
#include "search/tuning/hold.hpp"
#include "search/tuning/jostle.hpp"
#include "search/tuning/loop.hpp"
#include "search/tuning/proof.hpp"
#include "search/tuning/shipment.hpp"
#include "search/tuning/walls.hpp"

namespace trimpack {

struct Tuning {
  LoopTuning hold_loop;
  LoopTuning shipment_loop = loop_of_a_shipment;
  SelfChecks checks;
  StageShares shares;
  BlockTuning blocks;
  GoalTuning goal;
  FrameTuning frames;
  GreedyTuning greedy;
  BeamTuning beam;
  CeilingTuning ceiling;
  RuinTuning ruin;
  RebuildTuning rebuild;
  WallTuning walls;
  RegionTuning regions;
  RestartTuning restart;
  SqueezeTuning squeeze;
  LeapTuning leaps;
  JostleTuning jostle;
  JostleManner jostle_manner;
  AssembleTuning assemble;
  RowTuning rows;
  NestTuning nest;
  ProofTuning proof;
  BalanceTuning balance;
  StowTuning stow;
  ShipmentShares shipment_shares;
  FillerTuning filler;
  SequenceTuning sequence;
  ReachTuning reach;
  SwapTuning swaps;
  ColumnTuning columns;
  RegroupTuning regroup;
  TogetherTuning together;
  BundleTuning bundles;
  LevelTuning level;
  FinishTuning finish;
  StowageTuning stowage;
  AnnealTuning anneal;
  BallastTuning ballast;
  HostWork host_work;
};

}  // namespace trimpack
