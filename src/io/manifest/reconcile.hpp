// Holds the cargo that has been read against the manifest's own totals. They settle what a title leaves open,
// and a difference that remains gets a warning.
#pragma once

#include "io/manifest/totals.hpp"

namespace trimpack::io {

struct Reconciliation {
  Warnings warnings;
  int differences = 0;               ///< How many of pieces, mass and volume differ from what is stated.
  bool has_masses_of_lines = false;  ///< The totals have shown that the masses are those of whole lines.
};

/// Drops entries that give the list again, and corrects counts and masses where the totals prove them wrong.
Reconciliation reconcile(std::vector<Entry>& entries, const std::vector<Section>& sections,
                         const Figures& figures, const ReadOptions& options);

}  // namespace trimpack::io
