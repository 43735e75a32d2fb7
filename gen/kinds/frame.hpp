// The registers that the kinds of unit put around their logic.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// What a frame's registers take off the period that is left for logic.
inline double frame_delay_ps(const Target& target) {
    // Without clock gates, there is a multiplexer before each register.
    return target.clock_gates ? 0 : 2 * target.technology.gate_delay_ps;
}

/// The fewest registers that get a clock gate; more than any unit has if there are no gates.
std::size_t least_gated_registers(const Target& target);

inline Block control_block() { return {"control", "The handshake's valid bits and enables"}; }

class Frame {
public:
    Frame(Builder& b, const Target& target) : b_(b), least_gated_(least_gated_registers(target)) {}

    Word flip_flops(int count);
    /// Without a clock gate, registers that need not keep their value just take a new one.
    void load(const Word& registers, const Word& data, Signal enable, bool must_keep = true);
    Word hold(const Block& block, const Word& data, Signal enable, bool must_keep = true);
    /// The same for the rank at the end of a stage.
    Word rank(int stage, const Word& data, Signal enable, bool must_keep);
    /// One bit is not worth a clock gate.
    Signal control(Signal data, Signal enable);

private:
    Builder& b_;
    std::size_t least_gated_;
};

} // namespace flmagen
