// A value change dump that has been matched to a netlist, and is read a window at a time.
#pragma once

#include "flows/activity/options.hpp"
#include "netlist/activity/recorded.hpp"

namespace flmagen {

inline constexpr Tick end_of_time = Tick{1} << 57;
/// Inputs that change within one part in so many of a cycle belong to one operation.
inline constexpr Tick skew_share = 8;

struct OpenDump {
    using Changes = std::vector<std::vector<Tick>>;

    /// Reads the values of the first time. Without a `scale` in ticks for each of the dump's units,
    /// it takes one that keeps fractions of a unit apart.
    OpenDump(const RecordingOptions& options, const Netlist& netlist, std::optional<double> scale,
             bool ports_only);

    [[nodiscard]] const VcdReader::Channel& channel(NetId net) const {
        return vcd.channels[channels[net].value_or(0)];
    }
    /// In what was just read: a clock's rising edges, or else each time at which an input changes.
    [[nodiscard]] std::vector<Tick> edges(std::size_t clock = 0) const;
    [[nodiscard]] Changes port_changes() const;
    /// How many changes to read and simulate at a time.
    [[nodiscard]] std::size_t window() const;
    /// The time that --from or --to gives, or `otherwise` if its text is empty.
    [[nodiscard]] Tick tick_of(const std::string& text, const char* flag, double ps_per_unit,
                               Tick otherwise) const;

    VcdReader vcd;
    NetSources sources;
    std::vector<NetId> ports;        ///< As the simulator takes them.
    std::vector<std::size_t> clocks; ///< Their places among those.
    bool clocked;
    double ticks_per_unit;
    bool holds_every_net = false;
    bool counted = false; ///< Whether every net is followed, so that none is replayed.
    NetChannels channels;
};

/// The first of each bunch of times. `last_start` is that of the bunch before, or 0.
std::vector<Tick> bunched(std::vector<Tick> times, Tick within, Tick last_start);

} // namespace flmagen
