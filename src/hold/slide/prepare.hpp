// What is done to a load before it slides.
#pragma once

#include "hold/slide/rows.hpp"

namespace trimpack::slide {

/// Changes moves along an axis until they keep these rows and travels.
void keep_rows(const Instance& instance, const std::vector<Row>& rows, const std::vector<Interval>& travels,
               std::vector<double>& moves);

/// Moves all loose cargo as one towards the target, as far as walls and obstacles allow.
void push_to_target(const Instance& instance, Layout& layout);

/// Pushes pieces out of each other and into the hold, each by the shortest way. Only a start that the user
/// has given can need that, and it may be beyond help.
void untangle(const Instance& instance, Layout& layout);

}  // namespace trimpack::slide
