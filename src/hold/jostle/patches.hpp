// Jostling for many loads side by side, such as the regions of a large load or the holds of a shipment.
#pragma once

#include "hold/stages/patchwork.hpp"

namespace trimpack::stages {

/// Jostling a patch takes far longer than rebuilding it. So this jostles only now and then, and pays each
/// time off with a share of the stage's other work. It then costs no more than that, however seldom it
/// succeeds.
class PatchJostler {
 public:
  /// Takes its share of the work that the patches have had. If that pays off its debt, it tries to get one
  /// more piece into some of them. They must have been put back.
  void run(const blocks::Catalog& catalog, std::span<Patch> patches, double work_done, Round& round,
           Random& random);

 private:
  double debt_ = 0;
};

}  // namespace trimpack::stages
