// An order of the binding rows that keeps the factor of their Gram matrix sparse.
//
// Rows are the edges of the contact graph. Eliminating those between two nodes joins them into a cluster, and
// their columns of the factor have an entry for each row that still touches it. So the clusters are joined
// first that have the fewest edges afterwards.
#pragma once

#include <array>
#include <climits>
#include <numeric>
#include <span>
#include <vector>

#include "kernels/portable.hpp"

namespace trimpack::kernels {

class EliminationOrder {
 public:
  using Edge = std::array<int, 2>;

  /// The ground is a node that joins nothing, and only ever the second of an edge.
  void find(std::span<const Edge> edges, int nodes, int ground) {
    // An entry of a sparse column costs about as much as this many of a dense one.
    constexpr int dense_advantage = 5;
    begin(edges, nodes, ground);
    for (int limit = 2; dense_advantage * limit <= std::ssize(edges) - std::ssize(order_);
         limit += 1 + limit / 4) {
      std::erase_if(open_, [&](int cluster) {
        while (clusters_[cluster].least_union <= limit) {
          const int partner = best_partner(cluster);
          if (clusters_[cluster].least_union <= limit) absorb(cluster, partner);
        }
        return clusters_[cluster].edges == 0;
      });
    }
    for (int edge = 0; edge < std::ssize(edges); ++edge) {
      if (is_eliminated_[edge] == 0) order_.push_back(edge);
    }
  }

  /// The edges whose columns are worth keeping sparse, in order, and then the others.
  [[nodiscard]] std::span<const int> order() const { return order_; }
  /// For each of the sparse ones, about how many entries it will have.
  [[nodiscard]] std::span<const int> column_lengths() const { return lengths_; }

 private:
  struct Cluster {
    int edges = 0;
    int first_end = -1;
    int least_union =
        0;           ///< The edges that it would have with its best partner, when that was last looked for.
    int shared = 0;  ///< This is a workspace, and means nothing between calls.
  };
  /// Ends 2e and 2e + 1 are those of edge e.
  struct End {
    int next = -1;  ///< The next member of its cluster.
    int far_node = 0;
  };

  void begin(std::span<const Edge> edges, int nodes, int ground) {
    clusters_.assign(nodes, {});
    open_.resize(nodes);
    std::iota(open_.begin(), open_.end(), 0);
    ends_.resize(2 * edges.size());
    is_eliminated_.assign(edges.size(), 0);
    order_.clear();
    lengths_.clear();
    for (int edge = 0; edge < std::ssize(edges); ++edge) {
      const auto [a, b] = edges[edge];
      if (b == ground) {
        eliminate(edge, 0);
        continue;
      }
      ends_[2 * edge].far_node = b;
      ends_[2 * edge + 1].far_node = a;
      attach(2 * edge, clusters_[a]);
      attach(2 * edge + 1, clusters_[b]);
    }
  }

  void attach(int end, Cluster& cluster) {
    ends_[end].next = cluster.first_end;
    cluster.first_end = end;
    ++cluster.edges;
  }

  void eliminate(int edge, int length) {
    lengths_.push_back(length);
    is_eliminated_[edge] = 1;
    order_.push_back(edge);
  }

  int best_partner(int own) {
    Cluster& cluster = clusters_[own];
    int best = -1;
    int least = INT_MAX / 2;
    for (int end = cluster.first_end; end >= 0; end = ends_[end].next) {
      Cluster& other = clusters_[ends_[end].far_node];
      const int growth = other.edges - 2 * ++other.shared;
      best = growth < least ? ends_[end].far_node : best;
      least = lesser(least, growth);
    }
    for (int end = cluster.first_end; end >= 0; end = ends_[end].next)
      clusters_[ends_[end].far_node].shared = 0;
    cluster.least_union = cluster.edges + least;
    return best;
  }

  void absorb(int own, int partner) {
    Cluster& cluster = clusters_[own];
    for (int* link = &cluster.first_end; *link >= 0;) {
      if (ends_[*link].far_node != partner) {
        link = &ends_[*link].next;
        continue;
      }
      eliminate(*link / 2, --cluster.edges + clusters_[partner].edges - 1);
      *link = ends_[*link].next;
    }
    for (int end = clusters_[partner].first_end, next = 0; end >= 0; end = next) {
      next = ends_[end].next;
      if (ends_[end].far_node == own) continue;
      ends_[end ^ 1].far_node = own;
      attach(end, cluster);
    }
    clusters_[partner] = {};
  }

  std::vector<Cluster> clusters_;
  std::vector<End> ends_;
  std::vector<int> open_;  ///< The clusters that may still grow.
  std::vector<char> is_eliminated_;
  std::vector<int> order_;
  std::vector<int> lengths_;
};

}  // namespace trimpack::kernels
