// The frame: the registers, with their enables or clock gates, around a unit's logic.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

/// The part of the clock period that the registers' enables take away from the logic.
inline double frame_delay_ps(const Target& target) {
    // Without clock gates, there is a multiplexer before each register.
    return target.clock_gates ? 0 : 2 * target.technology.gate_delay_ps;
}

/// The smallest register bank for which a clock gate saves energy. It is SIZE_MAX if clock gating
/// is off.
std::size_t least_gated_registers(const Target& target);

inline Block control_block() { return {"control", "Valid bits and register enables"}; }

class Frame {
public:
    Frame(Builder& b, const Target& target) : b_(b), least_gated_(least_gated_registers(target)) {}

    Word flip_flops(int count);
    /// Connects the registers to load `data` on `enable`. If the bank gets no clock gate and
    /// `must_keep` is false, it loads in every cycle, which saves the multiplexers.
    void load(const Word& registers, const Word& data, Signal enable, bool must_keep = true);
    Word hold(const Block& block, const Word& data, Signal enable, bool must_keep = true);
    /// Like `hold`, for the pipeline registers at the end of a stage.
    Word rank(int stage, const Word& data, Signal enable, bool must_keep);
    /// A control flip-flop with an enable multiplexer, since one bit is not worth a clock gate.
    Signal control(Signal data, Signal enable);

private:
    Builder& b_;
    std::size_t least_gated_;
};

} // namespace flmagen
