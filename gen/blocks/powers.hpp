// Powers and roots of log words for a fixed n, with the bits of flma::Arithmetic::power.
#pragma once

#include "gen/blocks/unpacked.hpp"

namespace flmagen {

/// n is not 0.
Unpacked log_power(Builder& b, Choices& choices, flma::Layout layout, Unpacked x, int n);
Unpacked log_root(Builder& b, Choices& choices, flma::Layout layout, Unpacked x, int n);

} // namespace flmagen
