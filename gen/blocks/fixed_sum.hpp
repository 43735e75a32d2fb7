// Sums in two's complement, with the bits of flma::Elma, and their way back to a float.
#pragma once

#include "flma/elma.hpp"
#include "gen/blocks/unpacked.hpp"

namespace flmagen {

inline Block add_term_block() { return {"add", "Adds the term to the sum"}; }

/// An accumulator's bits, and its overflow flag above them.
Word fixed_sum(Builder& b, Choices& choices, flma::Layout layout, flma::Window window,
               const Unpacked& term, const Word& sum);
Unpacked fixed_to_float(Builder& b, Choices& choices, flma::Layout layout, flma::Window window,
                        const Word& sum);

} // namespace flmagen
