// Log words, whose fraction is the logarithm of the significand.
#pragma once

#include "flma/floating.hpp"
#include "gen/formats/format.hpp"

namespace flmagen {

Format log_format(flma::Layout layout);

} // namespace flmagen
