// FLMA's operations, with the bits of flma::Arithmetic.
#pragma once

#include "flma/format.hpp"
#include "gen/blocks/unpacked.hpp"

namespace flmagen {

/// A fraction of K or more becomes 0, and raises the exponent.
Unpacked carried(Builder& b, Choices& choices, flma::Layout layout, Unpacked x);

struct FractionSum {
    Word fraction; ///< Below K.
    Signal carry;  ///< Into the exponent.
};
FractionSum fraction_sum(Builder& b, Choices& choices, flma::Layout layout, const Word& x,
                         const Word& y);

/// Every result has its exponent within range.
Unpacked log_product(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                     const Unpacked& y);
Unpacked log_quotient(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                      const Unpacked& y);
Unpacked log_square_root(Builder& b, Choices& choices, flma::Layout layout, Unpacked x);

/// p(), with F + alpha bits of fraction.
Unpacked to_linear(Builder& b, Choices& choices, const flma::Format& format, Unpacked x);
/// flma::Arithmetic::exp_of_sum of two fractions.
RawProduct raw_log_product(Builder& b, Choices& choices, const flma::Format& format, const Word& x,
                           const Word& y);
/// p() of the product of two words, extended if the format is.
Unpacked linear_product(Builder& b, Choices& choices, const flma::Format& format, const Word& left,
                        const Word& right);
/// q(), from a fraction of any width.
Unpacked to_log(Builder& b, Choices& choices, const flma::Format& format, Unpacked x);
/// q(p(x) + p(y)) of two words, or the same for their difference.
Word log_sum(Builder& b, Choices& choices, const flma::Format& format, const Word& x, const Word& y,
             Signal subtract);

} // namespace flmagen
