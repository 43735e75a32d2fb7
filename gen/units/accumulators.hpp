// The block accumulator's parameters and frame, which flma-dot and float-dot share.
#pragma once

#include "gen/blocks/block_sum.hpp"
#include "gen/kinds/dot_frame.hpp"

namespace flmagen {

std::vector<Flag> block_parameters();
/// Refuses them where there is no block accumulator.
void forbid_block_parameters(const Parameters& given);

/// What the two families do differently, in the model and in gates.
struct BlockFamily {
    std::function<flma::BlockTerm(const Integer&, const Integer&)> term;
    std::function<Integer(const flma::BlockSum&)> word;
    /// From the two words' fractions.
    std::function<RawProduct(Builder&, Choices&, const Word&, const Word&)> multiply;
    std::function<Word(Builder&, Choices&, const Unpacked&)> convert;
    bool slow_conversion = false;
};

/// Gives the unit its parameters, its model and its output `overflow`.
DotParts use_block_accumulator(const Parameters& given, flma::Layout layout,
                               const BlockFamily& family, Unit& unit);

} // namespace flmagen
