// The parts of a dot unit on integers.
#pragma once

#include "gen/dot/parts.hpp"

namespace flmagen {

struct IntegerDot {
    int operand_bits = 8;
    bool sign_and_magnitude = false; ///< Otherwise the operands are in two's complement.
    int missing_columns = 0;         ///< The low columns that a truncated multiplier leaves out.
    int sum_bits = 32;               ///< Includes the missing columns, which stay zero.
    int lanes = 1;

    [[nodiscard]] FixedLayout sum() const { return {sum_bits, 0, FixedLayout::Top::sign}; }
    [[nodiscard]] std::shared_ptr<const Product> product() const;
    [[nodiscard]] std::shared_ptr<const Accumulator> accumulator() const;
};

} // namespace flmagen
