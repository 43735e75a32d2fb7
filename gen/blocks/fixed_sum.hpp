// Two's complement accumulation, bit-exact with flma::Elma, and conversion of the sum to a float.
#pragma once

#include "flma/elma.hpp"
#include "gen/blocks/unpacked.hpp"

namespace flmagen {

inline Block add_term_block() { return {"add", "Accumulator adder"}; }

/// Adds a term to the sum. `sum` and the result both have the overflow flag as their top bit.
Word fixed_sum(Builder& b, Choices& choices, flma::Layout layout, flma::Window window,
               const Unpacked& term, const Word& sum);
Unpacked fixed_to_float(Builder& b, Choices& choices, flma::Layout layout, flma::Window window,
                        const Word& sum);

} // namespace flmagen
