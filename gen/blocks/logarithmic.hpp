// The circuits for FLMA's operations, bit-exact with flma::Arithmetic.
#pragma once

#include "flma/format.hpp"
#include "gen/blocks/unpacked.hpp"

namespace flmagen {

/// Carries a full fraction into the exponent: a fraction of K or more becomes 0, and the exponent
/// is incremented. K is flma::octave, the fraction's steps from one power of two to the next.
Unpacked carried(Builder& b, Choices& choices, flma::Layout layout, Unpacked x);

struct FractionSum {
    Word fraction; ///< Below K.
    Signal carry;  ///< The carry into the exponent.
};
FractionSum fraction_sum(Builder& b, Choices& choices, flma::Layout layout, const Word& x,
                         const Word& y);

/// These three check the range, so the exponent of each result fits the layout.
Unpacked log_product(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                     const Unpacked& y);
Unpacked log_quotient(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& x,
                      const Unpacked& y);
Unpacked log_square_root(Builder& b, Choices& choices, flma::Layout layout, Unpacked x);

/// The log-to-linear conversion p(). Its result has F + alpha fraction bits.
Unpacked to_linear(Builder& b, Choices& choices, const flma::Format& format, Unpacked x);
/// The exponential of the sum of two fractions, as flma::Arithmetic::exp_of_sum gives it.
RawProduct raw_log_product(Builder& b, Choices& choices, const flma::Format& format, const Word& x,
                           const Word& y);
/// Multiplies two log words, and converts the product to linear by p(). It uses the extended-range
/// exp if the format asks for it.
Unpacked linear_product(Builder& b, Choices& choices, const flma::Format& format, const Word& left,
                        const Word& right);
/// The linear-to-log conversion q(). The input's fraction may have any width.
Unpacked to_log(Builder& b, Choices& choices, const flma::Format& format, Unpacked x);
/// Adds or subtracts two log words in the linear domain: q(p(x) +- p(y)).
Word log_sum(Builder& b, Choices& choices, const flma::Format& format, const Word& x, const Word& y,
             Signal subtract);

} // namespace flmagen
