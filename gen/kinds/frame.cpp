#include "gen/kinds/frame.hpp"

#include "netlist/pipeline/registers.hpp"

namespace flmagen {

Word Frame::flip_flops(int count) {
    Word word(count);
    for (Signal& bit : word) bit = b_.flip_flop();
    return word;
}

void Frame::load(const Word& registers, const Word& data, Signal enable, bool must_keep) {
    const Signal clock = clock_gates_ ? b_.clock_gate(enable) : high;
    for (std::size_t i = 0; i < registers.size(); ++i)
        b_.connect(registers[i],
                   clock_gates_ || !must_keep ? data[i] : b_.mux(enable, data[i], registers[i]),
                   clock);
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
