// A formula's value at every word of a fixed-point operand.
#pragma once

#include "gen/fitting/expression.hpp"
#include "gen/formats/fixed_format.hpp"

namespace flmagen {

struct Truths {
    FixedLayout operand;
    FixedLayout result;
    /// In ulps of the result, from the least operand up.
    std::vector<double> steps;

    /// The word of the least operand. XOR with it turns a word into its place in `steps`.
    [[nodiscard]] std::int64_t least_word() const {
        return operand.top == FixedLayout::Top::sign ? std::int64_t{1} << (operand.bits - 1) : 0;
    }
    [[nodiscard]] double operand_at(std::int64_t place) const;
    /// The ends of the result's range, in ulps.
    [[nodiscard]] std::int64_t lowest() const {
        return result.top == FixedLayout::Top::sign ? -(std::int64_t{1} << (result.bits - 1)) : 0;
    }
    [[nodiscard]] std::int64_t highest() const {
        return lowest() + (std::int64_t{1} << result.bits) - 1;
    }
};

/// Throws InputError, which names the input, for a value that is no number, or that lies `reach`
/// ulps or more outside the result's range.
Truths truths_of(const Expression& formula, FixedLayout operand, FixedLayout result, double reach);

} // namespace flmagen
