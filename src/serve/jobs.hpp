// The jobs of one server, and the requests about them. docs/workbench.md describes each request.
#pragma once

#include "io/files.hpp"
#include "serve/job.hpp"

namespace trimpack::serve {

class Jobs {
 public:
  static constexpr int most_running = 4;
  /// With more than this, the oldest job that has ended is forgotten.
  static constexpr std::size_t most_kept = 50;

  ~Jobs();

  /// Returns the new job's id.
  std::string submit(const nlohmann::json& request);
  void resume(const std::string& id, const nlohmann::json& request);
  /// Throws a Refusal if there is no such job.
  [[nodiscard]] std::shared_ptr<Job> find(const std::string& id) const;
  [[nodiscard]] io::Json list() const;
  [[nodiscard]] io::Json compare(const std::vector<std::string>& ids) const;

 private:
  /// The lock must be held.
  void require_room() const;

  io::TemporaryFolder stores_;
  mutable std::mutex guard_;
  std::vector<std::pair<std::string, std::shared_ptr<Job>>> jobs_;  ///< The oldest comes first.
  int last_number_ = 0;
};

}  // namespace trimpack::serve
