// The first half of the shift-and-add exp: it finds the digits and the final residual L.
#pragma once

#include "flma/shift_add.hpp"
#include "gen/blocks/choices.hpp"

namespace flmagen {

struct ExpDigits {
    Word digits; ///< For n = 0 .. I-1.
    Word residual;
};

/// `largest` is an upper bound on x, which lets L lose top bits at each step.
ExpDigits find_exp_digits(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x,
                          const Integer& largest);

} // namespace flmagen
