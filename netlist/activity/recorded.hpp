// Computes the energy of the transitions that another simulator recorded, without simulating again.
#pragma once

#include "netlist/activity/vcd.hpp"
#include "netlist/sim/state.hpp"

namespace flmagen {

/// For each net, the index of its VcdReader channel, if the dump has the net.
using NetChannels = std::vector<std::optional<std::size_t>>;

NetChannels follow_nets(VcdReader& vcd, const NetSources& sources);
StartLevels start_levels(const VcdReader& vcd, const NetChannels& channels);

/// An output transition is attributed to the last input transition that moved the cell's function
/// to that value.
class RecordedActivity {
public:
    /// The reader must have been started.
    RecordedActivity(const CellTables& tables, const VcdReader& vcd, NetChannels channels);

    /// Counts the transitions that the reader has just read, up to but not including `until`.
    void advance(Tick until);
    Activity take_activity() { return state_.tally.take(state_.tables); }

    /// The ratio of the gate delays in the dump so far to the library's, or nothing if no gate has
    /// switched. Each delay is measured from the last change of any of the gate's inputs.
    [[nodiscard]] std::optional<double> delay_share() const {
        return library_ticks_ > 0 ? std::optional(recorded_ticks_ / library_ticks_) : std::nullopt;
    }

private:
    using Causes = std::array<liberty::ByEdge<std::uint16_t>, liberty::max_outputs>;

    void count(std::uint32_t index);

    const VcdReader& vcd_;
    NetChannels channels_;
    SimulationState state_;
    /// For each instance and output edge, the outcome of the last input transition that causes that
    /// edge.
    std::vector<Causes> causes_;
    std::vector<Tick> last_input_; ///< When an input of each instance last changed.
    double recorded_ticks_ = 0;
    double library_ticks_ = 0;
};

} // namespace flmagen
