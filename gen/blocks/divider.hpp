// Digit-recurrence dividers, one bit of the quotient for each row.
#pragma once

#include "gen/blocks/adders.hpp"

namespace flmagen {

enum class Recurrence { restoring, non_restoring };

/// floor(dividend / divisor), which must fit in `bits`; all ones if the divisor is 0.
Word divide(Builder& b, Adder adder, Recurrence recurrence, const Word& dividend,
            const Word& divisor, int bits);

} // namespace flmagen
