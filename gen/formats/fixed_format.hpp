// Words without an exponent: plain bits, and fixed-point numbers.
#pragma once

#include "gen/formats/exact.hpp"
#include "gen/formats/format.hpp"

namespace flmagen {

struct FixedLayout {
    enum class Top { plain, sign, sign_and_magnitude, hidden_one };

    int bits = 1;
    int fraction_bits = 0;
    /// `sign` means two's complement. With `hidden_one`, the value is 1 plus the unsigned value of
    /// the bits.
    Top top = Top::plain;

    bool operator==(const FixedLayout&) const = default;

    template <class T>
    [[nodiscard]] Exact<T> decode(const T& word) const {
        const T top_bit = flma::gated(flma::bit(word, bits - 1), flma::power_of_two<T>(bits - 1));
        switch (top) {
        case Top::sign: return exact_of<T>(word - 2 * top_bit, -fraction_bits);
        case Top::sign_and_magnitude:
            return exact_of<T>(top_bit != 0 ? T(top_bit - word) : word, -fraction_bits);
        case Top::hidden_one:
            return exact_of<T>(word + flma::power_of_two<T>(fraction_bits), -fraction_bits);
        default: return exact_of(word, -fraction_bits);
        }
    }
};

Format fixed_format(FixedLayout layout);

/// An unsigned integer, whose typical random words are uniformly distributed. A user may write a
/// negative number, which stands for its two's complement.
Format integer_format(int bits);

} // namespace flmagen
