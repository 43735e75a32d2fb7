// The state of a timed simulation, which its engines share.
#pragma once

#include "netlist/sim/activity.hpp"
#include "netlist/sim/waves.hpp"

namespace flmagen {

enum class Delays { library, zero };

/// When an output toggles in response to a cause at `now`, if it last toggled at `last`. This is
/// the pulse narrowing of reference.cpp.
inline std::int64_t narrowed_time(std::int64_t now, std::int64_t delay, std::int64_t last) {
    return std::min(now + delay, 2 * now + 1 - last);
}

struct SimulationState {
    /// Inputs and registers start at zero unless `start` names them.
    SimulationState(const CellTables& tables, Delays delays, const StartLevels& start);

    /// An output transition that is scheduled but has not happened. With inertial delay, a net has
    /// at most one.
    struct Pending {
        Tick time = 0;     ///< 0 for none.
        Quanta energy = 0; ///< Charged when it happens.
    };

    const CellTables& tables;
    bool has_delays;
    const std::vector<CellTables::Delays>& delays;
    Tick begin = 0; ///< The start of the current window.
    Tick end = 0;
    std::vector<std::uint8_t> levels;
    std::vector<std::uint16_t> cell_states;
    std::vector<Pending> pending;
    /// The time of each net's last transition before those that are being computed.
    std::vector<std::int64_t> last_moved;
    Waves waves;
    Tally tally;
    /// The simulation's cost so far, in units of one transition in WaveMerger. It tracks the
    /// running time, but is the same on any machine.
    std::uint64_t work = 0;

    /// Whether the net has zero delay. A transition on it is then cancelled by a second cause at
    /// the very same time.
    [[nodiscard]] bool is_instant(NetId net) const {
        return !has_delays || tables.wiring.carries_clock[net];
    }
    /// Tells a three-state cell the level of its net.
    void hold_level(std::uint32_t instance, bool level);
    void open_window(Tick until);
    /// Resizes the state after nets or instances have been added to the netlist.
    void make_room(std::size_t nets, std::size_t instances);
    /// Takes a net back to the start of the first window, so that it can be simulated again.
    void restart(NetId net, bool level);
    [[nodiscard]] bool level_before(NetId net, Tick time) const;
    /// Stores and counts a net's transitions in this window, and updates its level. Call it once
    /// for each net and window.
    void record(NetId net, std::span<const Tick> times);
    /// Like `record`, for `count` times that have already been written at Waves::room.
    void record_from_room(NetId net, std::size_t count);
};

} // namespace flmagen
