// The conversions of a finished sum, or of any other number, to each kind of word.
#pragma once

#include "flma/format.hpp"
#include "gen/dot/parts.hpp"

namespace flmagen {

/// Converts to a log word with q(), which runs as a multicycle path in a dot unit.
std::shared_ptr<const Conversion> conversion_to_log(const flma::Format& format);

/// Rounds to nearest even. `is_wiring` says that the accumulator already sums in this format, so
/// that no rounding logic is needed.
std::shared_ptr<const Conversion> conversion_to_float(FloatLayout layout, bool is_wiring = false);

/// Rounds to nearest even, and saturates. `is_wiring` says that the accumulator already sums in
/// this format; the result then wraps instead.
std::shared_ptr<const Conversion> conversion_to_fixed(FixedLayout layout, bool is_wiring = false);

} // namespace flmagen
