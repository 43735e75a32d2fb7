// A formula's value at every word of a fixed-point operand.
#pragma once

#include "gen/fitting/expression.hpp"
#include "gen/formats/fixed_format.hpp"

namespace flmagen {

struct Truths {
    FixedLayout operand;
    FixedLayout result;
    /// The true values in ulps of the result, in ascending order of the operand.
    std::vector<double> steps;

    /// The word of the lowest operand. XOR with it turns a word into its index in `steps`.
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

/// Evaluates the formula on every input. Throws InputError, which names the input, if a value is
/// not finite, or lies `reach` ulps or more outside the result's range.
Truths truths_of(const Expression& formula, FixedLayout operand, FixedLayout result, double reach);

} // namespace flmagen
