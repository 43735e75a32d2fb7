// Read-only memories in gates.
#pragma once

#include "gen/blocks/choices.hpp"

namespace flmagen {

/// Entry i is at the address `first + i`, in two's complement. Other addresses are don't-cares.
struct RomContents {
    std::vector<Integer> entries;
    int width = 0;
    int first = 0;
};

/// Builds a ROM. The choice called `name` selects a multiplexer tree or a "quiet" ROM, which is a
/// one-hot decoder and an OR plane.
Word rom(Builder& b, Choices& choices, const std::string& name, const Word& address,
         const RomContents& contents);

} // namespace flmagen
