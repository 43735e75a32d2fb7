// Unrolled hyperbolic CORDIC.
#pragma once

#include "flma/cordic.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

/// These are bit-exact with flma::CordicExp and flma::CordicLog.
Word cordic_exp(Builder& b, Choices& choices, const flma::Cordic& at, const Word& x);
Word cordic_log(Builder& b, Choices& choices, const flma::Cordic& at, const Word& x);

} // namespace flmagen
