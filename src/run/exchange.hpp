// A run over many ranks. Rank r takes every K-th start from r, and never waits for another. The others report
// their records and best plans to rank 0, which keeps the store and passes its own best plans on.
#pragma once

#include "run/cluster.hpp"
#include "search/search.hpp"

namespace trimpack {

class Exchange final : public Companion {
 public:
  /// Agrees on the starts with the other ranks, and sets this rank's share of them.
  /// `fingerprint` must be the same on every rank, or this throws InputError.
  Exchange(Cluster& cluster, const Options& options, const std::string& fingerprint, Assignment& assignment);

  void after_round(std::vector<Record>& records, Archive& archive, Stop& stop) override;
  /// Waits for the other ranks. On rank 0, their last records also go to `recorder`, if there is one, and
  /// what they have done is added to `usage`.
  void finish(Archive& archive, Usage& usage, Stop& stop, Companion* recorder);

 private:
  struct Letter;

  [[nodiscard]] bool is_root() const { return place_.rank == 0; }
  void post(const Letter& letter);
  void add_news(Letter& letter, const Archive& archive);
  void read_mail(std::vector<Record>& records, Archive& archive, Stop& stop);

  Cluster& cluster_;
  Cluster::Place place_;
  bool shares_layouts_;
  int awaited_;  ///< Ranks that have not said goodbye.
  double last_letter_ = 0;
  bool told_to_stop_ = false;
  Usage others_usage_;
  std::vector<Record> unsent_;
  std::vector<std::int64_t> sent_plans_;
};

}  // namespace trimpack
