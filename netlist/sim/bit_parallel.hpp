// Zero-delay simulation of thousands of copies of a graph at once, one in each bit of a vector.
#pragma once

#include "netlist/graph/graph.hpp"
#include "netlist/sim/rows.hpp"

namespace flmagen {

class BitSimulator {
public:
    static constexpr std::size_t lanes = 2048;

    explicit BitSimulator(const Graph& graph);

    /// Row r is lane r % lanes in cycle r / lanes, so the count must be a multiple of `lanes`.
    /// Flip-flops start at zero and keep their state from one call to the next.
    Rows run(const Rows& inputs);

    struct alignas(64) Plane {
        std::array<std::uint64_t, lanes / 64> words;
    };
    /// One gate to evaluate. Each operand is twice a plane's index, plus one if it is inverted.
    struct Operation {
        Gate gate;
        std::array<std::uint32_t, 3> operands;
        std::array<std::uint32_t, 2> results;
    };

private:
    std::vector<Operation> program_;
    std::vector<Operation> clock_edge_;
    std::vector<std::uint32_t> inputs_;
    std::vector<std::uint32_t> outputs_;
    std::vector<Plane> planes_;
};

} // namespace flmagen
