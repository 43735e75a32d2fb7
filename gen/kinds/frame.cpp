#include "gen/kinds/frame.hpp"

#include "netlist/pipeline/registers.hpp"

#include <cmath>

namespace flmagen {

std::size_t least_gated_registers(const Target& target) {
    // The planner does not know how often a register bank is enabled, so it assumes this share of
    // the cycles.
    constexpr double open_share = 0.5;
    const Technology& technology = target.technology;
    if (!target.clock_gates) return SIZE_MAX;
    if (technology.gate_branch_fj == 0) return 0;
    // The clock gate's latch costs as much clock energy as a register. Each gated register saves
    // the clock energy of its idle cycles. It also saves an enable multiplexer, whose inputs and
    // output would switch in about half of the enabled cycles.
    const GateCost& mux = technology[Gate::mux];
    const double cost_fj = technology.register_clock_fj + open_share * technology.gate_branch_fj;
    const double saving_fj = (1 - open_share) * technology.register_clock_fj +
                             open_share * (2 * mux.pin_fj + mux.output_fj[0]) / 2;
    return static_cast<std::size_t>(std::ceil(cost_fj / saving_fj));
}

Word Frame::flip_flops(int count) {
    Word word(count);
    for (Signal& bit : word) bit = b_.flip_flop();
    return word;
}

void Frame::load(const Word& registers, const Word& data, Signal enable, bool must_keep) {
    const bool is_gated = registers.size() >= least_gated_;
    const Signal clock = is_gated ? b_.clock_gate(enable) : high;
    for (std::size_t i = 0; i < registers.size(); ++i)
        b_.connect(registers[i],
                   is_gated || !must_keep ? data[i] : b_.mux(enable, data[i], registers[i]), clock);
}

Word Frame::hold(const Block& block, const Word& data, Signal enable, bool must_keep) {
    b_.begin_block(block);
    Word registers = flip_flops(width_of(data));
    load(registers, data, enable, must_keep);
    return registers;
}

Signal Frame::control(Signal data, Signal enable) {
    const Signal bit = b_.flip_flop();
    b_.connect(bit, b_.mux(enable, data, bit));
    return bit;
}

Word Frame::rank(int stage, const Word& data, Signal enable, bool must_keep) {
    return hold(stage_block(stage), data, enable, must_keep);
}

} // namespace flmagen
