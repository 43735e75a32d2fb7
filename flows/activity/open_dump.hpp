// A value change dump that has been matched to a netlist, and is read a window at a time.
#pragma once

#include "flows/activity/options.hpp"
#include "netlist/activity/recorded.hpp"

namespace flmagen {

inline constexpr Tick end_of_time = Tick{1} << 57;
/// Inputs that change within 1 / skew_share of a cycle belong to the same operation.
inline constexpr Tick skew_share = 8;

struct OpenDump {
    using Changes = std::vector<std::vector<Tick>>;

    /// Opens the dump, and reads its initial values. `scale` is the ticks per time unit of the
    /// dump; without it, a scale is chosen that can resolve fractions of a unit.
    OpenDump(const RecordingOptions& options, const Netlist& netlist, std::optional<double> scale,
             bool ports_only);

    [[nodiscard]] const VcdReader::Channel& channel(NetId net) const {
        return vcd.channels[channels[net].value_or(0)];
    }
    /// The times of a clock's rising edges in the batch just read. Without a clock, the times at
    /// which any input changes.
    [[nodiscard]] std::vector<Tick> edges(std::size_t clock = 0) const;
    [[nodiscard]] Changes port_changes() const;
    /// How many changes to read and simulate at a time.
    [[nodiscard]] std::size_t window() const;
    /// The time that --from or --to gives, or `otherwise` if its text is empty.
    [[nodiscard]] Tick tick_of(const std::string& text, const char* flag, double ps_per_unit,
                               Tick otherwise) const;

    VcdReader vcd;
    NetSources sources;
    std::vector<NetId> ports;        ///< The input nets, in the simulator's order.
    std::vector<std::size_t> clocks; ///< The clocks' indices in `ports`.
    bool clocked;
    double ticks_per_unit;
    bool holds_every_net = false;
    bool counted = false; ///< Whether all nets' toggles are counted, with no replay.
    NetChannels channels;
};

/// Groups the times that fall `within` ticks of a group's start, and returns each group's start.
/// `last_start` is the start of the previous group, or 0.
std::vector<Tick> bunched(std::vector<Tick> times, Tick within, Tick last_start);

} // namespace flmagen
