// The search for a shipment.
#pragma once

#include "search/search.hpp"

namespace trimpack::shipment {

/// It keeps so many plans. Throws InputError if `options.without` names no stage of it.
std::unique_ptr<Search> make_search(const Problem& problem, const Options& options, Backends backends,
                                    std::size_t plans);

}  // namespace trimpack::shipment
