// What is known of a design beside its logic, from whatever source.
#pragma once

#include "flma/integer.hpp"
#include "netlist/mapped/clocks.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// A register is known by its output: a net of a netlist, or a wire of a graph.
using RegisterId = std::uint32_t;

/// The values that a data input takes, both ends included.
struct InputRange {
    std::string port; ///< Or one bit of it, as in a Reset.
    flma::Integer least;
    flma::Integer most;
    bool yields_to_vectors = false; ///< Otherwise a column for the port is refused.
};

/// An input that is active only at the start.
struct Reset {
    std::string port;
    bool active_level = true;
};

/// Buffers that a layout will put on a net: a tree on a clock, and hold buffers on data.
struct AddedBuffers {
    std::size_t count = 0;
    double toggle_fj = 0; ///< Of them all, for each transition of the net.
    double leakage_pw = 0;
};

struct Wires {
    enum class Source { none, wire_cap, placement, spef, sdc };

    Source source = Source::none;
    double per_pin_ff = 0; ///< For each pin on a net that has no load of its own.
    std::vector<std::optional<float>> net_ff{};
    double ff_per_um = 0; ///< Of a placement, as is the next.
    std::uint64_t seed = 1;
    std::map<NetId, AddedBuffers> buffers{}; ///< As estimated from a placement.

    [[nodiscard]] bool covers(NetId net) const { return net < net_ff.size() && net_ff[net]; }
    /// Of a net that drives so many pins. An output port counts as one.
    [[nodiscard]] double load_ff(NetId net, std::size_t pins) const {
        return (net < net_ff.size() ? std::optional<double>(net_ff[net]) : std::nullopt)
            .value_or(per_pin_ff * static_cast<double>(pins));
    }
    /// The same of each net.
    [[nodiscard]] std::vector<double> loads_ff(const Netlist& netlist) const;
};

struct Constraints {
    double period_ps = 0; ///< Of the main clock, whose cycles are the operations.
    Wires wires{};
    /// The registers whose paths have several cycles, and how many.
    std::map<RegisterId, int> multi_cycle{};
    /// The same as far as other constraints imply it, and also for less than a cycle, as on a
    /// faster clock. Only flmagen's own timing reads it.
    std::map<RegisterId, double> implied_cycles{};
    std::vector<InputRange> ranges{};
    std::vector<Reset> resets{};
    /// A clock of the netlist that is not listed has the main one's period.
    std::vector<Clock> clocks{};
    std::uint32_t main_clock = 0;
    std::optional<double> given_clock_slew_ps{};
    std::map<std::uint32_t, PortTiming> input_timing{}; ///< By place, as in a TimingPoint.
    std::map<std::uint32_t, PortTiming> output_timing{};
    std::vector<HeldPoint> held{};
    /// All else that OpenSTA times by, in order. The fields above repeat what energy and sizing
    /// need.
    std::vector<SdcCommand> commands{};
    /// Simulation runs so many times slower than the clock, for a netlist that needs that to
    /// settle. Its times and its leakage are scaled back.
    double slowdown = 1;

    /// Calls a function on the points of the clocks, the held pins and the commands.
    void for_each_point(const std::function<void(TimingPoint&)>& change);
    /// The listed clock that starts at a net, if there is one.
    [[nodiscard]] const Clock* clock_on(const Netlist& netlist, NetId net) const;
    /// Whether a command gives some path more time than the clocks do, or none at all.
    [[nodiscard]] bool has_exceptions() const;

    /// For the same netlist with other numbers for its nets.
    [[nodiscard]] Constraints renumbered(const std::vector<NetId>& numbers) const;
    /// The cycles that the paths from a cell have.
    [[nodiscard]] double cycles_from(const Instance& instance) const;
};

/// The index of each instance that has an `origin`, by that.
std::map<std::uint32_t, std::uint32_t> instances_by_origin(const Netlist& netlist);

/// A copy in which what reads a held pin reads a constant. Held inputs are the stimulus's to keep.
Netlist with_held_pins(Netlist netlist, const std::vector<HeldPoint>& held);

} // namespace flmagen
