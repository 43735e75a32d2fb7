// The fixed accumulator's circuits for any number of lanes.
#pragma once

#include "flma/elma.hpp"
#include "gen/blocks/block_lanes.hpp"

namespace flmagen {

class FixedLanes {
public:
    /// A product is its significand times 2^(exponent + unit), for an exponent from 0 to `largest`.
    struct Products {
        int significand_bits;
        int unit;
        int largest;
    };
    FixedLanes(flma::Window window, Products products);

    /// A term starts with so many bits: whether it adds to the sum, and whether it overflows.
    static constexpr int flag_bits = 2;

    Word term(Builder& b, Choices& choices, const ProductHead& head, const Word& significand) const;
    /// The sum has the flag `overflow` on top.
    Word accumulate(Builder& b, Choices& choices, const std::vector<Word>& terms,
                    const Word& sum) const;

private:
    int significand_bits_;
    int least_exponent_; ///< A term below it lies wholly under the window. Shifts count from it.
    int dropped_;        ///< The bits of a shifted significand that lie under the window.
    int term_bits_;      ///< Those that can lie within it.
    int shift_bits_;
};

} // namespace flmagen
