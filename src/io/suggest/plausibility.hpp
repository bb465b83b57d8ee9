// How likely a reading of a manifest is to be the right one, by what it makes of the cargo.
#pragma once

#include "io/manifest/manifest.hpp"

namespace trimpack::io {

/// Returns how unusual such cargo would be: its sizes, its density, whether it suits the hold if there is
/// one, and whether it has the totals that the manifest states. Oddness is the negative logarithm of a rough
/// chance, so oddnesses add up, and one more makes a reading about three times less likely.
double oddness_of(const Manifest& manifest);

}  // namespace trimpack::io
