#include "model/validate_axles.hpp"

#include "model/checks.hpp"

namespace trimpack {

void validate_axles(const Hold& hold) {
  using namespace checks;
  const std::vector<Axle>& axles = hold.axles;
  check_number(hold.kingpin, "hold.kingpin");
  require(!hold.kingpin || axles.size() == 3, "hold.kingpin",
          fmt::format("a semi-trailer needs three axles, two of its tractor and one of its own, not {}",
                      axles.size()));
  require(hold.kingpin || axles.empty() || axles.size() == 2, "hold.axles",
          fmt::format("a vehicle without a kingpin needs two axles, not {}; a group of axles is one entry",
                      axles.size()));
  double shares = 0;
  for (std::size_t n = 0; n < axles.size(); ++n) {
    const Axle& axle = axles[n];
    const std::string place = fmt::format("hold.axles[{}]", n);
    require(!axle.id.empty(), place + ".id", "must not be empty");
    require(&*std::ranges::find(axles, axle.id, &Axle::id) == &axle, place + ".id",
            fmt::format("\"{}\" repeats an id", axle.id));
    check_number(axle.at, place + ".at");
    require(n == 0 || axle.at > axles[n - 1].at + 1 / limits::magnitude, place + ".at",
            "the axles are out of order; list them from front to rear, with rising x");
    check_number(axle.empty, place + ".empty", Sign::not_negative);
    check_number(axle.max_mass, place + ".max_mass", Sign::positive);
    require(axle.empty <= axle.max_mass, place + ".empty",
            fmt::format("axle {} bears {:g} with no cargo, which is over its max_mass of {:g}", axle.id,
                        axle.empty, axle.max_mass));
    check_number(axle.min_share, place + ".min_share", Sign::not_negative);
    shares += axle.min_share;
    require(shares <= 1 + 1e-12, place + ".min_share",
            "the least shares add up to more than 1; write 25 % as 0.25");
  }
  require(!hold.kingpin || (*hold.kingpin > axles.front().at && *hold.kingpin < axles.back().at),
          "hold.kingpin", "must lie between the first axle and the last");
}

}  // namespace trimpack
