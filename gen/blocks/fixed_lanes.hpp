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

    /// A term's low bits are two flags: whether it adds to the sum, and whether it overflows.
    static constexpr int flag_bits = 2;

    Word term(Builder& b, Choices& choices, const ProductHead& head, const Word& significand) const;
    /// The sum's top bit is the overflow flag.
    Word accumulate(Builder& b, Choices& choices, const std::vector<Word>& terms,
                    const Word& sum) const;

private:
    int significand_bits_;
    /// A term with a smaller exponent lies wholly below the window. Shift amounts count from it.
    int least_exponent_;
    int dropped_;   ///< The number of a shifted significand's bits that lie below the window.
    int term_bits_; ///< The number of its bits that can lie within the window.
    int shift_bits_;
};

} // namespace flmagen
