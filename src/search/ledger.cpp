#include "search/ledger.hpp"

namespace trimpack {

Ledger::Ledger(Assignment assignment, std::int64_t wanted)
    : assignment_(std::move(assignment)), wanted_(wanted), next_(assignment_.first) {
  skip_done();
}

void Ledger::skip_done() {
  while (next_ < std::ssize(assignment_.done) && assignment_.done[next_]) next_ += assignment_.step;
}

std::vector<std::int64_t> Ledger::claim(int count, bool takes_over) {
  std::vector<std::int64_t> indices;
  for (auto open = open_.begin();
       takes_over && !has_new() && open != open_.end() && std::ssize(indices) < count; ++open)
    indices.push_back(*open);
  while (has_new() && std::ssize(indices) < count) {
    open_.insert(open_.end(), indices.emplace_back(next_));
    next_ += assignment_.step;
    skip_done();
  }
  return indices;
}

bool Ledger::close(std::int64_t index) { return open_.erase(index) > 0; }

}  // namespace trimpack
