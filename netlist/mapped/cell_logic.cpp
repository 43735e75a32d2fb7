#include "netlist/mapped/cell_logic.hpp"

#include "liberty/catalog.hpp"

namespace flmagen {

CellLogic::CellLogic(Builder& b, const Instance& instance, const Word& nets, Signal stored)
    : b_(b), cell_(*instance.cell) {
    for (std::size_t i = 0; i < instance.inputs.size(); ++i)
        variables_[i] = nets[instance.inputs[i]];
    variables_[liberty::stored_variable] = stored;
    variables_[liberty::stored_inverse_variable] = !stored;
}

/// Three-input XORs, majorities and multiplexers are recognised by their truth tables. Each becomes
/// one node, where its sum of products would take several.
Signal CellLogic::output(std::size_t index) const {
    constexpr liberty::Truth parity = 0x96;
    constexpr liberty::Truth majority = 0xe8;
    constexpr liberty::Truth selection = 0xca;
    constexpr liberty::Truth all_rows = 0xff;
    const auto& in = variables_;
    if (!cell_.stores() && cell_.inputs.size() == 3) {
        const liberty::Truth truth = liberty::truth_of(cell_, index);
        if (truth == parity || truth == (parity ^ all_rows))
            return b_.full_adder(in[0], in[1], in[2]).sum.inverted_if(truth != parity);
        if (truth == majority || truth == (majority ^ all_rows))
            return (cell_.outputs.size() == 2 ? b_.full_adder(in[0], in[1], in[2]).carry
                                              : b_.majority(in[0], in[1], in[2]))
                .inverted_if(truth != majority);
        if (truth == selection) return b_.mux(in[2], in[1], in[0]);
    }
    return (*this)(cell_.outputs[index].function);
}

} // namespace flmagen
