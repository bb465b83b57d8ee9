// The search for a shipment.
#pragma once

#include "search/searcher.hpp"

namespace trimpack::shipment {

/// It keeps so many plans. Throws InputError if `options.without` names no stage of it.
std::unique_ptr<Searcher> make_search(const Problem& problem, const Options& options, Backends backends,
                                      std::size_t plans);

}  // namespace trimpack::shipment
