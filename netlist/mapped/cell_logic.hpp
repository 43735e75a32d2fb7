// Builds a cell's Liberty expressions from gates.
#pragma once

#include "netlist/graph/builder.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// The operations that liberty::Expression::fold needs to build one instance's logic as gates.
class CellLogic {
public:
    /// `nets` is indexed by NetId, and must hold the signals of the instance's inputs.
    CellLogic(Builder& b, const Instance& instance, const Word& nets, Signal stored = low);

    [[nodiscard]] Signal output(std::size_t index) const;
    /// Returns `low` for an expression that the cell does not have.
    [[nodiscard]] Signal operator()(const liberty::Expression& expression) const {
        return expression.empty() ? low : expression.fold(*this);
    }

    [[nodiscard]] Signal variable(int index) const { return variables_[index]; }
    static Signal constant(bool value) { return Signal::constant(value); }
    static Signal invert(Signal a) { return !a; }
    [[nodiscard]] Signal both(Signal x, Signal y) const { return b_.both(x, y); }
    [[nodiscard]] Signal either(Signal x, Signal y) const { return b_.either(x, y); }
    [[nodiscard]] Signal differ(Signal x, Signal y) const { return b_.differ(x, y); }

private:
    Builder& b_;
    const liberty::Cell& cell_;
    std::array<Signal, 32> variables_{};
};

} // namespace flmagen
