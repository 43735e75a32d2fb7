// The cells of one loop through registers, and their nets, numbered from zero.
#pragma once

#include "netlist/sim/cell_tables.hpp"

namespace flmagen {

struct LoopCells {
    /// `instances` is one of CellTables::groups. `members` has the same order.
    LoopCells(const Netlist& netlist, const std::vector<std::uint32_t>& instances);

    struct Net {
        NetId id = 0;
        std::optional<PinRef> driver;  ///< None if the net enters from outside.
        std::vector<PinRef> readers{}; ///< Each `instance` here is an index in `members`.
        /// A three-state bus has several drivers, and `driver` is then the last one to act.
        std::vector<std::uint32_t> drivers{};
    };
    struct Member {
        std::uint32_t instance = 0;
        std::uint32_t inputs = 0;
        std::uint32_t outputs = 0;
        /// The index in `nets` of its first output; the others follow.
        std::uint32_t first_net = 0;
        /// A mask of the pins through which a loop can oscillate without a clock: `loop_pins`, and
        /// a register's non-clock pins.
        std::uint32_t may_feed_back = 0;
    };

    std::vector<Net> nets; ///< The first `entering` of them are driven from outside the loop.
    std::uint32_t entering = 0;
    std::vector<Member> members;
};

} // namespace flmagen
