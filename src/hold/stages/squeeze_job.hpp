// From layouts to the whole-number grid that shrink and separate works on, and back.
#pragma once

#include "backend/jobs.hpp"
#include "model/objective.hpp"

namespace trimpack::stages {

/// Unless `timed`, the seconds become a count of line searches, so that the job repeats.
Squeeze squeeze_job(const Instance& instance, const Layout& layout, double seconds, bool timed,
                    std::uint32_t seed);

void read_back(const Instance& instance, const Squeeze& job, Layout& layout);

}  // namespace trimpack::stages
