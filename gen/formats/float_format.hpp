// Floating-point words, with or without subnormals and infinities.
#pragma once

#include "gen/formats/exact.hpp"
#include "gen/formats/format.hpp"

namespace flmagen {

/// A sign, E bits of biased exponent and F bits of fraction.
struct FloatLayout {
    int E = 8;
    int F = 23;
    /// Without subnormals, an exponent field of 0 means zero, and a result that rounds to less than
    /// the smallest normal number is flushed to zero.
    bool subnormals = false;
    /// Without infinities, as in the OCP's E4M3, the top exponent holds finite numbers too, and
    /// only an exponent and fraction of all ones is NaN. An overflow then gives NaN.
    bool infinities = true;
    bool saturates = false; ///< Whether an overflow gives the largest number instead.

    [[nodiscard]] flma::Layout fields() const { return {E, F}; }
    [[nodiscard]] int bits() const { return fields().bits(); }
    [[nodiscard]] int bias() const { return fields().bias(); }
    /// The largest exponent field of a finite number.
    [[nodiscard]] int top_field() const { return fields().special() - int{infinities}; }
    /// Whether flma::Floating implements this layout: no subnormals, no saturation, and with
    /// infinities.
    [[nodiscard]] bool is_plain() const { return *this == FloatLayout{E, F}; }
    bool operator==(const FloatLayout&) const = default;

    /// The words of the largest number and of NaN. Both are positive.
    template <class T>
    [[nodiscard]] T largest() const {
        return (T(top_field() + 1) << F) - (infinities ? 1 : 2);
    }
    template <class T>
    [[nodiscard]] T nan() const {
        return largest<T>() + 1 + flma::gated(infinities, flma::power_of_two<T>(F - 1));
    }

    /// The magnitude of a normal number has F + 1 bits, and that of a subnormal one fewer.
    template <class T>
    [[nodiscard]] Exact<T> decode(const T& word) const {
        const flma::Fields<T> x = flma::unpack(fields(), word);
        if (x.exponent == 0)
            return {subnormals && x.fraction != 0 ? flma::Class::finite : flma::Class::zero,
                    x.negative, 1 - bias() - F, x.fraction};
        const flma::Class kind = infinities                                ? x.kind
                                 : flma::low_bits(word, E + F) == nan<T>() ? flma::Class::nan
                                                                           : flma::Class::finite;
        return {kind, x.negative, x.exponent - bias() - F, x.fraction + flma::power_of_two<T>(F)};
    }

    /// Rounds to nearest, with ties to even.
    template <class T>
    [[nodiscard]] T encode(const Exact<T>& x) const {
        if (x.kind == flma::Class::nan) return nan<T>();
        T sign = T(int{x.negative}) << (E + F);
        if (x.kind == flma::Class::zero) return sign;
        if (x.is_finite()) {
            const T word = unbounded_word(x);
            if (word <= largest<T>()) return sign | word;
        }
        if (saturates && (x.is_finite() || !infinities)) return sign | largest<T>();
        return sign | T(largest<T>() + 1); // infinity, or else a NaN that keeps the sign
    }

private:
    /// Encodes a finite number's magnitude. On an overflow, the result exceeds the largest finite
    /// word.
    template <class T>
    [[nodiscard]] T unbounded_word(const Exact<T>& x) const {
        const int field = subnormals ? std::max(1, x.top() + bias()) : x.top() + bias();
        if (field > top_field()) return largest<T>() + 1;
        const int dropped = field - bias() - F - x.exponent;
        if (field < 0 || dropped > flma::bit_length(x.magnitude)) return 0;
        // The leading one adds 1 to the field, and so does a carry out of the rounding.
        const T word =
            T(field - 1) * flma::power_of_two<T>(F) + flma::round_even(x.magnitude, dropped);
        return flma::gated(subnormals || word >= flma::power_of_two<T>(F), word);
    }
};

Format float_format(FloatLayout layout);

} // namespace flmagen
