// The shift-and-add exponential with an Euler step.
#pragma once

#include "flma/shift_add.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

/// e^x as 2^doubled (1 + fraction), as flma::Exp::normalized gives it.
struct NormalizedExp {
    Signal doubled;
    Word fraction;
};

NormalizedExp normalized_exp(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x);

/// Bit-exact with flma::Exp.
Word exponential(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x);

} // namespace flmagen
