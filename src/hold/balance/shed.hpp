// The last resort for a load that is out of balance: pieces come off its top, on the heavy side.
#pragma once

#include "model/objective.hpp"

namespace trimpack {

/// Until the centre of gravity is inside its window, or nothing is left.
void shed_to_window(const Instance& instance, Layout& layout);

/// A partial load that is far off target loses more in rank than some pieces are worth. This sheds just
/// those, and returns the rest if that gains any rank.
std::optional<Layout> shed_to_trim(const Instance& instance, const Layout& layout);

}  // namespace trimpack
