// The state of a timed simulation, which its engines share.
#pragma once

#include "netlist/sim/activity.hpp"
#include "netlist/sim/waves.hpp"

namespace flmagen {

enum class Delays { library, zero };

/// When an output moves for a cause at `now`, if it last moved at `last`: see reference.cpp.
inline std::int64_t narrowed_time(std::int64_t now, std::int64_t delay, std::int64_t last) {
    return std::min(now + delay, 2 * now + 1 - last);
}

struct SimulationState {
    /// Inputs and registers start at zero unless `start` names them.
    SimulationState(const CellTables& tables, Delays delays, const StartLevels& start);

    /// An output's transition that is due but has not happened. With inertia there is at most one.
    struct Pending {
        Tick time = 0;     ///< 0 for none.
        Quanta energy = 0; ///< Charged when it happens.
    };

    const CellTables& tables;
    bool has_delays;
    const std::vector<CellTables::Delays>& delays;
    Tick begin = 0; ///< Of the window in hand.
    Tick end = 0;
    std::vector<std::uint8_t> levels;
    std::vector<std::uint16_t> cell_states;
    std::vector<Pending> pending;
    std::vector<std::int64_t> last_moved; ///< Of each net, before what is being worked out.
    Waves waves;
    Tally tally;
    /// What the simulation has cost so far, in units of one transition of the merger. It follows
    /// the running time, and is the same on any machine.
    std::uint64_t work = 0;

    /// Whether the net follows its cause at once. A transition at the very time of the next cause
    /// is then undone by it.
    [[nodiscard]] bool is_instant(NetId net) const {
        return !has_delays || tables.wiring.carries_clock[net];
    }
    /// Tells a three-state cell the level of its net.
    void hold_level(std::uint32_t instance, bool level);
    void open_window(Tick until);
    /// For a netlist that has grown.
    void make_room(std::size_t nets, std::size_t instances);
    /// Takes a net back to the start of the first window, so that it can be simulated again.
    void restart(NetId net, bool level);
    [[nodiscard]] bool level_before(NetId net, Tick time) const;
    /// Enters a net's transitions in this window, once, and moves its level on.
    void record(NetId net, std::span<const Tick> times);
    /// The same for times that are in the waves' room already.
    void record_from_room(NetId net, std::size_t count);
};

} // namespace flmagen
