// Combinational loops, such as a latch of two gates: where they close, and how they are held still.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// Input pins without which the netlist has no combinational loop.
std::vector<PinRef> loop_closing_pins(const Netlist& netlist);

/// Marks those pins as `loop_pins`.
void mark_loops(Netlist& netlist);
bool has_loops(const Netlist& netlist);

/// A copy in which every loop is held, since the pin that closes it is tied low.
Netlist with_loops_held(Netlist netlist);

/// A loop that did not settle. Tying `pin` to a constant holds it.
struct Oscillation : InputError {
    Oscillation(const Netlist& netlist, PinRef pin);

    PinRef pin;
};

} // namespace flmagen
