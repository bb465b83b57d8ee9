#include "search/ledger.hpp"

namespace trimpack {

Ledger::Ledger(Share share, std::int64_t wanted)
    : share_(std::move(share)), wanted_(wanted), next_(share_.first) {
  skip_done();
}

void Ledger::skip_done() {
  while (next_ < std::ssize(share_.done) && share_.done[next_]) next_ += share_.step;
}

std::vector<std::int64_t> Ledger::claim(int count, bool takes_over) {
  std::vector<std::int64_t> indices;
  for (auto open = open_.begin();
       takes_over && !has_new() && open != open_.end() && std::ssize(indices) < count; ++open)
    indices.push_back(*open);
  while (has_new() && std::ssize(indices) < count) {
    open_.insert(open_.end(), indices.emplace_back(next_));
    next_ += share_.step;
    skip_done();
  }
  return indices;
}

bool Ledger::close(std::int64_t index) { return open_.erase(index) > 0; }

}  // namespace trimpack
