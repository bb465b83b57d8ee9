// Puts the ULDs of a flight on their positions for every leg, and rebuilds those that cannot be placed.
#pragma once

#include "shipment/stages/filler.hpp"

namespace trimpack::shipment {

/// Gives verified loads routes within every limit. Where it finds none, it takes out what costs least to
/// leave, and offers that to the places where it does no harm. If even that fails, it names the limit.
/// It searches longer where only trim and moves keep them from beating a rival.
std::optional<std::string> stow(Shipment& shipment, const Rank& rival, const Filler& filler, Round& round);

}  // namespace trimpack::shipment
