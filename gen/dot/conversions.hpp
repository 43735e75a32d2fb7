// The conversions of a finished sum to a log word and to a float.
#pragma once

#include "gen/dot/parts.hpp"

namespace flmagen {

/// q(), which is slow.
std::shared_ptr<const Conversion> conversion_to_log(const flma::Format& format);

/// Rounds to nearest even.
std::shared_ptr<const Conversion> conversion_to_float(FloatLayout layout);

} // namespace flmagen
