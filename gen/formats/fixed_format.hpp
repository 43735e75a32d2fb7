// Words without an exponent: plain bits, and fixed-point numbers.
#pragma once

#include "gen/formats/format.hpp"

namespace flmagen {

struct FixedLayout {
    enum class Top { plain, sign, hidden_one };

    int bits = 1;
    int fraction_bits = 0;
    /// A sign is in two's complement. With a hidden one, the value is 1 more than the bits say.
    Top top = Top::plain;
};

Format fixed_format(FixedLayout layout);

/// An unsigned integer, whose typical words are uniform. A negative number may be written for its
/// two's complement.
Format integer_format(int bits);

} // namespace flmagen
