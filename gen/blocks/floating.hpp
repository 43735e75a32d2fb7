// Floating-point sums and products, exact until they are rounded.
#pragma once

#include "flma/block.hpp"
#include "gen/blocks/float_words.hpp"

namespace flmagen {

inline Block significands_block() { return {"multiply", "Significand multiplier"}; }
inline Block compare_block() { return {"compare", "Operand swap and exponent difference"}; }

/// Multiplies two significands, giving the significand of flma::float_term.
RawProduct raw_float_product(Builder& b, Choices& choices, const flma::ProductShape& shape,
                             const Word& left, const Word& right);
/// The normalized product of two packed words. It is not rounded: it keeps all the multiplier's
/// bits.
Unpacked float_product(Builder& b, Choices& choices, FloatLayout layout,
                       const flma::ProductShape& shape, const Word& left, const Word& right);

/// Adds two floats, whose fractions may differ in width. Rounding the result to any width up to the
/// wider operand's gives the same as rounding the exact sum. Either both operands must be
/// normalized, or both must be words of one layout.
Unpacked float_sum(Builder& b, Choices& choices, Unpacked x, Unpacked y);

/// Rounds, checks the range and packs.
Word float_result(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& value);

/// A running sum stays unpacked in the accumulator's loop, with its flags stored beside its fields.
/// That keeps the late and glitchy range check out of the fraction's path, and `empty` need only
/// clear the flags.
int running_sum_bits(flma::Layout layout);
Unpacked running_value(flma::Layout layout, const Word& sum);
Word running_sum(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& term,
                 const Word& sum, Signal empty);

/// `exponent` minus `count`: the exponent after normalization has shifted out `count` leading
/// zeros.
Word lowered(Builder& b, Adder adder, const Word& exponent, const Word& count);

} // namespace flmagen
