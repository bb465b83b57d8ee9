#include "starts/menu.hpp"

namespace trimpack::starts {

Menu::Menu(const Instance& instance, const Catalog& catalog, const Recipe& recipe, const Goal& goal)
    : longest_(catalog.room), users_(instance.kinds.size()) {
  const std::vector<double> appetite = appetites(instance, recipe, goal);
  for (const Block& block : catalog.blocks) {
    const auto available = [&](const Need& need) { return need.count <= goal.counts[need.kind]; };
    if (block.looseness > recipe.looseness || !std::ranges::all_of(block.needs, available)) continue;
    double appeal = 0;
    for (const Need& need : block.needs)
      appeal += need.count * instance.kinds[need.kind].volume * appetite[need.kind];
    entries_.push_back({block.size,
                        block.pieces > 1 ? appeal * std::pow(block.pieces, -recipe.crowd_power) : appeal,
                        &block});
  }
  std::ranges::stable_sort(entries_, std::greater<>(), &Entry::appeal);

  words_ = (entries_.size() + 63) / 64;
  by_size_.resize(words_ * 3 * levels);
  for (int i = 0; i < std::ssize(entries_); ++i) {
    for (int k = 0; k < 3; ++k) {
      by_size_[(k * levels + level(k, entries_[i].size[k])) * words_ + i / 64] |= std::uint64_t{1}
                                                                                  << (i % 64);
    }
    for (const Need& need : entries_[i].block->needs) users_[need.kind].push_back({need.count, i});
  }
  for (std::size_t row = 0; row < std::size_t{3} * levels; ++row) {
    if (row % levels == 0) continue;
    for (std::size_t word = 0; word < words_; ++word)
      by_size_[row * words_ + word] |= by_size_[(row - 1) * words_ + word];
  }
  for (std::vector<User>& users : users_) std::ranges::sort(users, {}, &User::needs);
}

Stock Menu::full_stock() const {
  Stock stock(words_, ~std::uint64_t{0});
  if (entries_.size() % 64 != 0) stock.back() >>= 64 - entries_.size() % 64;
  return stock;
}

void Menu::deplete(Stock& stock, int kind, int was, int left) const {
  const std::vector<User>& users = users_[kind];
  for (auto user = std::ranges::upper_bound(users, left, {}, &User::needs);
       user != users.end() && user->needs <= was; ++user) {
    stock[user->entry / 64] &= ~(std::uint64_t{1} << (user->entry % 64));
  }
}

}  // namespace trimpack::starts
