#include <ranges>

#include "verify/rules.hpp"

namespace trimpack::verifier {

void check_stacking(const Cargo& cargo, Verdict& verdict) {
  Gauge height(verdict, "layers", "pieces");
  // Each piece has the length of the longest chain that goes up from it.
  std::vector<int> layers(cargo.pieces.size(), 1);
  for (const int number : std::views::reverse(cargo.from_floor_up)) {
    const Loaded& piece = cargo.pieces[number];
    const Item& item = *piece.item;
    if (item.max_layers) height.at_most(item.id, layers[number], *item.max_layers, 0);
    for (const Contact& contact : piece.rests_on) {
      const Item& below = *cargo.pieces[contact.below].item;
      const auto refuse = [&](std::string_view cause) {
        verdict.faults.push_back(fmt::format("{}: rests on {}, which is {}", item.id, below.id, cause));
      };
      if (!below.stackable) refuse("not stackable");
      if (below.fragile && !item.fragile) refuse("fragile");
      if (below.stack_class != item.stack_class) refuse("of another stacking class");
      layers[contact.below] = std::max(layers[contact.below], layers[number] + 1);
    }
  }
}

}  // namespace trimpack::verifier
