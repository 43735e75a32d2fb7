// Adders, subtractors and comparators. A constant operand folds away every full adder.
#pragma once

#include "base/flags.hpp"
#include "gen/blocks/word.hpp"

namespace flmagen {

/// From the smallest to the fastest.
enum class Adder {
    ripple,
    variable_block, ///< Carry-increment, with ripple blocks that grow towards the top.
    sparse_prefix,  ///< Brent and Kung's tree.
    prefix,         ///< Sklansky's tree.
};
inline constexpr int adder_kinds = 4;
/// As users write them, in that order.
const NamedValues<Adder>& named_adders();
const std::vector<std::string>& adder_names();

/// One bit wider than the wider operand.
Word add(Builder& b, Adder kind, const Word& x, const Word& y, Signal carry = low);

struct Difference {
    Word bits; ///< As wide as the wider operand.
    Signal borrow;
};
Difference subtract(Builder& b, Adder kind, const Word& x, const Word& y);

/// x - y if `minus`, else x + y, wrapped to x's width.
Word add_or_subtract(Builder& b, Adder kind, const Word& x, const Word& y, Signal minus);

Signal at_least(Builder& b, Adder kind, const Word& x, const Word& y);
Word increment(Builder& b, Adder kind, const Word& x, Signal carry);

/// Drops `count` bits, to nearest with ties to even; the top bit is the carry out.
Word round_even(Builder& b, Adder kind, const Word& x, int count);

/// The carry into each bit of x + y + carry, and out of the last.
Word carries(Builder& b, Adder kind, const Word& x, const Word& y, Signal carry);

} // namespace flmagen
