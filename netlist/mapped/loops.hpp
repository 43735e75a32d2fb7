// Finds and breaks combinational loops, such as a latch made of two gates.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// A set of input pins whose removal leaves the netlist with no combinational loop.
std::vector<PinRef> loop_closing_pins(const Netlist& netlist);

/// Marks those pins as `loop_pins`.
void mark_loops(Netlist& netlist);
bool has_loops(const Netlist& netlist);

/// Returns a copy in which every loop is broken, by tying the pin that closes it low.
Netlist with_loops_held(Netlist netlist);

/// The error for a loop that did not settle. Tying `pin` to a constant breaks the loop.
struct Oscillation : InputError {
    Oscillation(const Netlist& netlist, PinRef pin);

    PinRef pin;
};

} // namespace flmagen
