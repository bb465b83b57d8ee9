// What the crew has to know of each piece, in the words of both the workbook and the report.
#pragma once

#include "trimpack/plan.hpp"

namespace trimpack::io {

class Remarks {
 public:
  /// The problem must outlive this.
  explicit Remarks(const Problem& problem);

  [[nodiscard]] std::string on(const Item& item, const Placement& piece) const;

 private:
  const Problem& problem_;
  double tolerance_;
};

}  // namespace trimpack::io
