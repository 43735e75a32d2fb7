// The first half of exp: the digits, and the residual L that they leave.
#pragma once

#include "flma/shift_add.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

struct ExpDigits {
    Word digits; ///< For n = 0 .. I-1.
    Word residual;
};

/// `largest` bounds x, which lets L narrow at each step.
ExpDigits find_exp_digits(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x,
                          const Integer& largest);

} // namespace flmagen
