// Read-only memories in gates.
#pragma once

#include "gen/blocks/choices.hpp"

namespace flmagen {

/// Entry i is at the address `first + i`, in two's complement. Other addresses give any word.
struct RomContents {
    std::vector<Integer> entries;
    int width = 0;
    int first = 0;
};

/// A quiet ROM or a tree of multiplexers, as the choice of that name has it.
Word rom(Builder& b, Choices& choices, const std::string& name, const Word& address,
         const RomContents& contents);

} // namespace flmagen
