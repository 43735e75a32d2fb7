// Adders, subtractors and comparators. With a constant operand, constant folding removes every full
// adder.
#pragma once

#include "base/flags.hpp"
#include "gen/blocks/word.hpp"

namespace flmagen {

/// The adder architectures, from the smallest to the fastest.
enum class Adder {
    ripple,
    variable_block, ///< Carry-increment, with ripple blocks that grow towards the top.
    sparse_prefix,  ///< Brent-Kung prefix tree.
    prefix,         ///< Sklansky prefix tree.
};
inline constexpr int adder_kinds = 4;
/// The architectures under the names that users write, in the order of the enum.
const NamedValues<Adder>& named_adders();
const std::vector<std::string>& adder_names();

/// The sum is one bit wider than the wider operand.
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

/// Rounds off the low `count` bits, to nearest with ties to even. The result's top bit is the carry
/// out.
Word round_even(Builder& b, Adder kind, const Word& x, int count);

/// The carry into each bit of x + y + carry, and out of the last.
Word carries(Builder& b, Adder kind, const Word& x, const Word& y, Signal carry);

} // namespace flmagen
