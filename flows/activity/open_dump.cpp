#include "flows/activity/open_dump.hpp"

#include "base/text.hpp"
#include "flows/tools/fst.hpp"
#include "netlist/sim/timed.hpp"

#include <algorithm>
#include <span>

namespace flmagen {

namespace {

/// The most ticks per time unit. It resolves three decimals of a unit, and still does not overflow
/// on a dump that counts its steps in seconds.
constexpr double finest_scale = 1000;

} // namespace

OpenDump::OpenDump(const RecordingOptions& options, const Netlist& netlist,
                   std::optional<double> scale, bool ports_only)
    : vcd(open_dump(options.file)), sources(match_nets(netlist, vcd.names(), options.scope)),
      ports(simulated_bits(netlist)), clocked(!netlist.clock_nets().empty()),
      ticks_per_unit(scale.value_or(std::clamp(vcd.unit_ps() * ticks_per_ps, 1.0, finest_scale))) {
    for (const NetId net : netlist.clock_nets())
        clocks.push_back(std::ranges::find(ports, net) - ports.begin());
    for (const auto [hidden, output] : recorded_nets(netlist)) {
        if (!sources.source[hidden])
            Location{vcd.names().file, sources.line}.refuse(
                "the scope {} lacks {}, which a macro with no function drives; dump that net "
                "too",
                quote(sources.scope), quote(netlist.net_names[output]));
    }
    holds_every_net = sources.covered == sources.needed &&
                      netlist.nets() > first_net + ports.size() + all_bits(netlist.outputs).size();
    counted = holds_every_net && !ports_only && !options.replay;
    NetSources followed = sources;
    if (!counted) {
        followed.source.assign(netlist.nets(), std::nullopt);
        for (const auto& nets : {ports, all_bits(netlist.outputs)})
            for (const NetId net : nets) followed.source[net] = sources.source[net];
    }
    channels = follow_nets(vcd, followed);
    vcd.start(ticks_per_unit);
}

std::vector<Tick> OpenDump::edges(std::size_t clock) const {
    std::vector<Tick> times;
    for (const NetId net :
         clocked ? std::span(ports).subspan(clocks[clock], 1) : std::span(ports)) {
        const VcdReader::Channel& port = channel(net);
        for (std::size_t i = 0; i < port.changes.size(); ++i)
            if (!clocked || (port.changes.size() - i) % 2 == (port.level ? 1 : 0))
                times.push_back(port.changes[i]);
    }
    std::ranges::sort(times);
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
}

OpenDump::Changes OpenDump::port_changes() const {
    Changes changes;
    for (const NetId net : ports) changes.push_back(channel(net).changes);
    return changes;
}

std::size_t OpenDump::window() const {
    // Counting visits every channel once a window, so a window holds many changes for each.
    constexpr std::size_t least_counted = 1 << 18;
    constexpr std::size_t counted_per_channel = 32;
    // In a replay each port change causes many internal transitions, so a small window keeps the
    // waveforms small in memory.
    constexpr std::size_t replayed_per_port = 16;
    return counted ? std::max(least_counted, counted_per_channel * channels.size())
                   : replayed_per_port * (ports.size() + 1);
}

Tick OpenDump::tick_of(const std::string& text, const char* flag, double ps_per_unit,
                       Tick otherwise) const {
    if (text.empty()) return otherwise;
    const std::optional<double> time_ps = time_in_ps(text);
    const std::optional<std::int64_t> units = to_integer(text);
    if (!time_ps && units.value_or(-1) < 0)
        throw InputError("--{} must be a time with a unit, as in 100ns, or a count of the dump's "
                         "own units, not {}",
                         flag, quote(text));
    const double after_first =
        (time_ps ? *time_ps / vcd.unit_ps() : static_cast<double>(units.value_or(0))) -
        static_cast<double>(vcd.first_time());
    return std::min(end_of_time, 1 + to_ticks(after_first * ps_per_unit));
}

std::vector<Tick> bunched(std::vector<Tick> times, Tick within, Tick last_start) {
    std::erase_if(times, [&](Tick time) {
        if (last_start != 0 && time - last_start <= within) return true;
        last_start = time;
        return false;
    });
    return times;
}

} // namespace flmagen
