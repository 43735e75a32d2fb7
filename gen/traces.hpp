// Cycles of inputs for a design, with the outputs that its model expects.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// One operation a cycle. The first `warm_up` are not measured.
Trace pipeline_trace(const Unit& unit, const Design& design, const std::vector<Values>& operations,
                     std::size_t warm_up);

struct Term {
    Values operands;
    bool last = false;
    int idle_before = 0;       ///< Cycles with `valid` low.
    bool reset_before = false; ///< Drops all that is under way.
};

/// Starts with a reset, offers each term until it is taken, and ends when all is done.
Trace dot_trace(const Unit& unit, const Design& design, const std::vector<Term>& terms,
                std::size_t warm_up);

/// Corner and typical operands; for a dot unit, also gaps, resets and vectors of every short
/// length.
Trace checking_trace(const Unit& unit, const Design& design, Random& random,
                     std::size_t operations);

/// The cycles from the start of one vector of N terms to the next, back to back.
int cycles_per_vector(const Unit& unit, const Design& design);

} // namespace flmagen
