#include "proof/exact/branch.hpp"

#include "proof/exact/narrowing.hpp"

namespace trimpack::proof {
namespace {

/// Returns a piece and all that could trade places with it and leave the branch the same. Whatever has been
/// tried with the one need not be tried with the others.
Set twins_of(const Branch& branch, int piece) {
  const Cargo& cargo = *branch.cargo;
  Set twins = 0;
  for (int other = 0; other < cargo.count(); ++other) {
    if (cargo.crates[other].kind != cargo.crates[piece].kind) continue;
    Set differences = 0;
    for (int k = 0; k < 3; ++k) {
      differences |= branch.apart[k][piece] ^ branch.apart[k][other];
      differences |= branch.abreast[k][piece] ^ branch.abreast[k][other];
    }
    if ((differences & ~only(piece) & ~only(other)) == 0 && branch.turns[other] == branch.turns[piece])
      twins |= only(other);
  }
  return twins;
}

/// Returns a piece that has to be given its turn before the next pair is decided, or −1.
int piece_to_turn(const Branch& branch, const Narrowing::Choice& choice) {
  const Set next =
      choice.first < 0 ? all_below(branch.cargo->count()) : only(choice.first) | only(choice.second);
  for (const int piece : Members{next}) {
    if (!std::has_single_bit(branch.turns[piece])) return piece;
  }
  return -1;
}

// These two take one alternative out of a branch, and return it.

Branch split_off_turn(Branch& rest, int piece) {
  Branch taken = rest;
  taken.turns[piece] = only(*Members{rest.turns[piece]});
  for (const int twin : Members{twins_of(rest, piece)}) rest.turns[twin] &= ~taken.turns[piece];
  return taken;
}

Branch split_off_pair(Branch& rest, const Narrowing& narrowing) {
  const auto [first, second, axis] = narrowing.choice();
  Branch taken = rest;
  narrowing.set_apart(taken, narrowing.choice());
  const Set seconds = twins_of(rest, second);
  for (const int a : Members{twins_of(rest, first)}) {
    for (const int b : Members{seconds & ~only(a)}) relate(rest.abreast[axis], a, b);
  }
  return taken;
}

}  // namespace

Branch::Branch(const Cargo& cargo) : cargo(&cargo) {
  for (int piece = 0; piece < cargo.count(); ++piece) {
    const std::vector<Cargo::Turn>& own = cargo.crates[piece].turns;
    turns[piece] = all_below(static_cast<int>(own.size()));
    for (int k = 0; k < 3; ++k) {
      const auto edge = [k](const Cargo::Turn& turn) { return turn.size[k]; };
      length[k] = std::max(length[k], edge(std::ranges::min(own, {}, edge)));
    }
  }
}

Exploration explore(std::vector<Branch>& open, double cutoff, std::int64_t most_work) {
  Exploration found;
  // What has made the orders of a leaf too dear was mostly decided long before. So on the way back from one,
  // branches are ordered too, until one passes.
  bool comes_from_leaf = true;
  while (!open.empty() && found.work < most_work) {
    Branch& branch = open.back();
    Narrowing narrowing(branch, cutoff);
    const bool is_alive = narrowing.run() && (!comes_from_leaf || narrowing.order());
    const int to_turn = is_alive ? piece_to_turn(branch, narrowing.choice()) : -1;
    const bool is_leaf = is_alive && to_turn < 0 && narrowing.choice().first < 0;
    if (is_leaf && narrowing.order()) {
      found.best = narrowing.leaf();
      cutoff = cutoff_to_beat(found.best.cost);
    }
    found.work += narrowing.work();
    if (is_alive) comes_from_leaf = is_leaf;
    if (!is_alive || is_leaf) {
      open.pop_back();
    } else {
      open.push_back(to_turn < 0 ? split_off_pair(branch, narrowing) : split_off_turn(branch, to_turn));
    }
  }
  return found;
}

}  // namespace trimpack::proof
