#include "search/tuning.hpp"

#include <cstdlib>
#include <string_view>

#include "model/instance.hpp"

namespace trimpack {
namespace {

SelfChecks default_checks() {
#ifdef NDEBUG
  const char* const wanted = std::getenv("TRIMPACK_CHECKS");
  const std::string_view level = wanted == nullptr ? "" : wanted;
  return {level == "verifier" || level == "all", level == "all"};
#else
  return {true, true};
#endif
}

}  // namespace

const Tuning& default_tuning() {
  static const Tuning tuning{.checks = default_checks()};
  return tuning;
}

}  // namespace trimpack
