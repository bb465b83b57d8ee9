// The search for a shipment.
#pragma once

#include "search/search.hpp"

namespace trimpack::shipment {

/// The problem must be valid, and outlive the search. Throws InputError if `without` names no stage of it.
std::unique_ptr<Search> make_search(const Problem& problem, const SearchSetup& setup);

}  // namespace trimpack::shipment
