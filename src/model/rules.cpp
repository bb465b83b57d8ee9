#include "model/rules.hpp"

#include "kernels/load/load.hpp"

namespace trimpack {

std::vector<double> traits_of(const Item& item) { return kernels::Rules::traits_of(item); }

Freedoms freedoms_of(const Instance& instance) {
  Freedoms freedoms;
  kernels::Rules::for_each_in_force(instance, [&]<class Rule> { Rule::restrict(instance, freedoms); });
  return freedoms;
}

}  // namespace trimpack
