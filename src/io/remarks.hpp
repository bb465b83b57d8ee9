// What the crew has to know of each piece, in the words of both the workbook and the report.
#pragma once

#include "model/shipment.hpp"

namespace trimpack::io {

class Remarks {
 public:
  /// The problem must outlive this.
  explicit Remarks(const Problem& problem);

  /// The piece must be of an item of the problem.
  [[nodiscard]] std::string on(const Placement& piece) const;

 private:
  const Problem& problem_;
  Directory directory_;
  double tolerance_;
};

}  // namespace trimpack::io
