// The conversions of a finished sum, or of any other number, to each kind of word.
#pragma once

#include "flma/format.hpp"
#include "gen/dot/parts.hpp"

namespace flmagen {

/// q(), which is slow.
std::shared_ptr<const Conversion> conversion_to_log(const flma::Format& format);

/// Rounds to nearest even. With `is_wiring`, the accumulator sums in this very format.
std::shared_ptr<const Conversion> conversion_to_float(FloatLayout layout, bool is_wiring = false);

/// Rounds to nearest even, and saturates. With `is_wiring`, the accumulator sums in this very
/// format, and wraps.
std::shared_ptr<const Conversion> conversion_to_fixed(FixedLayout layout, bool is_wiring = false);

} // namespace flmagen
