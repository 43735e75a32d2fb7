// The cells of one loop through registers, and their nets, numbered from zero.
#pragma once

#include "netlist/sim/cell_tables.hpp"

namespace flmagen {

struct LoopCells {
    /// `instances` are one of CellTables::groups, whose order the members keep.
    LoopCells(const Netlist& netlist, const std::vector<std::uint32_t>& instances);

    struct Net {
        NetId id = 0;
        std::optional<PinRef> driver;  ///< None if the net enters from outside.
        std::vector<PinRef> readers{}; ///< By their place in `members`.
        /// Several on a bus, where `driver` is the last to act.
        std::vector<std::uint32_t> drivers{};
    };
    struct Member {
        std::uint32_t instance = 0;
        std::uint32_t inputs = 0;
        std::uint32_t outputs = 0;
        std::uint32_t first_net = 0; ///< Its outputs follow each other.
        /// The pins through which a loop can run by itself: `loop_pins`, and a register's other
        /// than its clock.
        std::uint32_t may_feed_back = 0;
    };

    std::vector<Net> nets; ///< Those that enter come first.
    std::uint32_t entering = 0;
    std::vector<Member> members;
};

} // namespace flmagen
