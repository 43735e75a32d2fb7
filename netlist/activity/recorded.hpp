// Prices transitions that another simulator recorded, as they stand.
#pragma once

#include "netlist/activity/vcd.hpp"
#include "netlist/sim/state.hpp"

namespace flmagen {

/// The channel that each net is followed on, if it has one.
using NetChannels = std::vector<std::optional<std::size_t>>;

NetChannels follow_nets(VcdReader& vcd, const NetSources& sources);
StartLevels start_levels(const VcdReader& vcd, const NetChannels& channels);

/// An output's transition is charged to the last input that turned the cell's function that way.
class RecordedActivity {
public:
    /// The reader must have been started.
    RecordedActivity(const CellTables& tables, const VcdReader& vcd, NetChannels channels);

    /// Takes in what the reader has just read, as far as it lies before `until`.
    void advance(Tick until);
    Activity take_activity() { return state_.tally.take(state_.tables); }

    /// The gates' delays so far as a share of the library's, or nothing if no gate has switched.
    /// Each counts from the last change of any of the gate's inputs.
    [[nodiscard]] std::optional<double> delay_share() const {
        return library_ticks_ > 0 ? std::optional(recorded_ticks_ / library_ticks_) : std::nullopt;
    }

private:
    using Causes = std::array<liberty::ByEdge<std::uint16_t>, liberty::max_outputs>;

    void count(std::uint32_t index);

    const VcdReader& vcd_;
    NetChannels channels_;
    SimulationState state_;
    std::vector<Causes> causes_;   ///< By instance: the outcome that last asked for each edge.
    std::vector<Tick> last_input_; ///< By instance: when an input last changed.
    double recorded_ticks_ = 0;
    double library_ticks_ = 0;
};

} // namespace flmagen
