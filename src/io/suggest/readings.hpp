// Finds the flags with which a manifest that has been refused can be read. It tries the remedies of each
// doubt in turn, by reading the manifest with them, so that it offers nothing that it has not seen work.
#pragma once

#include <functional>

#include "io/manifest/manifest.hpp"

namespace trimpack::io {

/// Reads the manifest with some options. It may throw InputError, or return doubts.
using Trial = std::function<Manifest(const ReadOptions&)>;

struct PossibleReading {
  std::vector<Flag> flags;
  double oddness_of_flags = 0;
  double oddness = 0;  ///< That of the flags and of the cargo together.
  Manifest manifest;
};

struct Readings {
  /// The readings that are about as plausible as the best. Each has passed the whole trial.
  std::vector<PossibleReading> plausible;
  bool are_too_many = false;  ///< So many are plausible, or would have to be tried, that none is offered.
  std::string obstacle;       ///< What has stopped the first reading that failed.
};

/// `on_sample` reads only the first rows, which have so many cells. `whole` does all that the command would
/// do.
Readings find_readings(const ReadOptions& options, std::size_t sample_cells, const Trial& on_sample,
                       const Trial& whole);

}  // namespace trimpack::io
