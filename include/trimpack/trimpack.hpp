// The whole public API.
#pragma once

#include "trimpack/io.hpp"
#include "trimpack/plan.hpp"
#include "trimpack/problem.hpp"
#include "trimpack/solve.hpp"
