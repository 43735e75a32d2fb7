// Powers and roots of log words for a fixed n, bit-exact with flma::Arithmetic::power.
#pragma once

#include "gen/blocks/unpacked.hpp"

namespace flmagen {

/// x^n and the nth root of x. n must not be 0.
Unpacked log_power(Builder& b, Choices& choices, flma::Layout layout, Unpacked x, int n);
Unpacked log_root(Builder& b, Choices& choices, flma::Layout layout, Unpacked x, int n);

} // namespace flmagen
