// What is known of a design beside its logic, from whatever source.
#pragma once

#include "flma/integer.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// A register is known by its output: a net of a netlist, or a wire of a graph.
using RegisterId = std::uint32_t;

/// The values that a data input takes, both ends included.
struct InputRange {
    std::string port;
    flma::Integer least;
    flma::Integer most;
};

/// An input that is active only at the start.
struct Reset {
    std::string port;
    bool active_level = true;
};

struct Wires {
    double per_pin_ff = 0; ///< For each pin that a net drives.
};

struct Constraints {
    double period_ps = 0;
    Wires wires{};
    /// The registers whose paths have several cycles, and how many.
    std::map<RegisterId, int> multi_cycle{};
    std::vector<InputRange> ranges{};
    std::vector<Reset> resets{};

    /// For the same netlist with other numbers for its nets.
    [[nodiscard]] Constraints renumbered(const std::vector<NetId>& numbers) const {
        Constraints moved = *this;
        moved.multi_cycle.clear();
        for (const auto& [net, cycles] : multi_cycle) moved.multi_cycle[numbers[net]] = cycles;
        return moved;
    }

    /// The cycles that the paths from a cell have.
    [[nodiscard]] int cycles_from(const Instance& instance) const {
        for (const NetId net : instance.outputs)
            if (const auto found = multi_cycle.find(net); found != multi_cycle.end())
                return found->second;
        return 1;
    }
};

} // namespace flmagen
