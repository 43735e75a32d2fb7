// Floating-point sums and products, exact until they are rounded.
#pragma once

#include "flma/block.hpp"
#include "gen/blocks/float_words.hpp"

namespace flmagen {

inline Block significands_block() { return {"multiply", "Multiplies the significands"}; }
inline Block compare_block() { return {"compare", "Orders the operands and finds their distance"}; }

/// flma::float_term's significand, from two significands.
RawProduct raw_float_product(Builder& b, Choices& choices, const flma::ProductShape& shape,
                             const Word& left, const Word& right);
/// Of two words, normalized, with all its bits.
Unpacked float_product(Builder& b, Choices& choices, FloatLayout layout,
                       const flma::ProductShape& shape, const Word& left, const Word& right);

/// The fractions may differ in width. The result rounds as the exact sum would, to any width up to
/// the wider operand's. Either both operands are normalized, or both are words of one layout.
Unpacked float_sum(Builder& b, Choices& choices, Unpacked x, Unpacked y);

/// Rounds, checks the range and packs.
Word float_result(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& value);

/// A sum that goes round a loop stays unpacked, with its flags beside its fields. That keeps the
/// late and glitchy range check away from the fraction, and `empty` need only clear the flags.
int running_sum_bits(flma::Layout layout);
Unpacked running_value(flma::Layout layout, const Word& sum);
Word running_sum(Builder& b, Choices& choices, flma::Layout layout, const Unpacked& term,
                 const Word& sum, Signal empty);

/// The exponent of a value whose leading one has moved down `count` places from `exponent`.
Word lowered(Builder& b, Adder adder, const Word& exponent, const Word& count);

} // namespace flmagen
