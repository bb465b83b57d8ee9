#include "search/ledger.hpp"
#include "tests/support/catch.hpp"

namespace trimpack::test {
namespace {

TEST_CASE("The ledger skips what is done, and lets the cores take over what is open", "[search]") {
  using Indices = std::vector<std::int64_t>;
  Ledger ledger({.first = 1, .step = 2, .done = {false, false, false, true}}, 10);
  CHECK(ledger.claim(3, false) == Indices{1, 5, 7});
  CHECK(ledger.claim(3, true) == Indices{9});
  CHECK(ledger.close(9));
  CHECK(ledger.close(5));
  CHECK(ledger.claim(3, false).empty());
  CHECK(ledger.claim(3, true) == Indices{1, 7});
  CHECK(ledger.close(7));
  CHECK_FALSE(ledger.close(7));
  CHECK(ledger.has_open());
}

}  // namespace
}  // namespace trimpack::test
