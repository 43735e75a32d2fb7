// A design's constraints and wire loads, whether they come from the generator, flags or files.
#pragma once

#include "flma/integer.hpp"
#include "netlist/mapped/clocks.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

/// A register is identified by its output: a NetId in a netlist, or a WireId in a graph.
using RegisterId = std::uint32_t;

/// The values that a data input takes, both ends included.
struct InputRange {
    std::string port; ///< The name of a port, or of one bit of it, as in a Reset.
    flma::Integer least;
    flma::Integer most;
    /// Whether a file of vectors may override the range. If not, a column for the port is refused.
    bool yields_to_vectors = false;
};

/// An input that is asserted only at the start of a simulation.
struct Reset {
    std::string port;
    bool active_level = true;
};

/// Buffers that a layout will put on a net: a tree on a clock, and hold buffers on data.
struct AddedBuffers {
    std::size_t count = 0;
    double toggle_fj = 0; ///< Their total energy for each transition of the net.
    double leakage_pw = 0;
};

struct Wires {
    enum class Source { none, wire_cap, placement, spef, sdc };

    Source source = Source::none;
    double per_pin_ff = 0; ///< The wire load per driven pin, on a net with no value in `net_ff`.
    std::vector<std::optional<float>> net_ff{};
    double ff_per_um = 0;                    ///< The capacitance per um of a placement's wires.
    std::uint64_t seed = 1;                  ///< The placer's random seed.
    std::map<NetId, AddedBuffers> buffers{}; ///< As estimated from a placement.

    [[nodiscard]] bool covers(NetId net) const { return net < net_ff.size() && net_ff[net]; }
    /// The wire load of a net that drives `pins` pins. An output port counts as one pin.
    [[nodiscard]] double load_ff(NetId net, std::size_t pins) const {
        return (net < net_ff.size() ? std::optional<double>(net_ff[net]) : std::nullopt)
            .value_or(per_pin_ff * static_cast<double>(pins));
    }
    /// The wire load of every net, indexed by NetId.
    [[nodiscard]] std::vector<double> loads_ff(const Netlist& netlist) const;
};

struct Constraints {
    double period_ps = 0; ///< The main clock's period. One of its cycles counts as one operation.
    Wires wires{};
    /// The registers that start multicycle paths, each with its number of cycles.
    std::map<RegisterId, int> multi_cycle{};
    /// Like `multi_cycle`, but derived from other constraints. A value may be less than 1, as on a
    /// faster clock. Only flmagen's own timing reads it.
    std::map<RegisterId, double> implied_cycles{};
    std::vector<InputRange> ranges{};
    std::vector<Reset> resets{};
    /// A clock of the netlist that is not listed has the main one's period.
    std::vector<Clock> clocks{};
    std::uint32_t main_clock = 0;
    std::optional<double> given_clock_slew_ps{};
    /// The keys of this map and the next are the ports' indices, as in a TimingPoint.
    std::map<std::uint32_t, PortTiming> input_timing{};
    std::map<std::uint32_t, PortTiming> output_timing{};
    std::vector<HeldPoint> held{};
    /// All other SDC commands for OpenSTA, in order. The fields above repeat the parts that energy
    /// estimation and sizing need.
    std::vector<SdcCommand> commands{};
    /// The factor by which simulation stretches the clock period, for a netlist that would not
    /// settle otherwise. The resulting times and leakage are scaled back.
    double slowdown = 1;

    /// Calls `change` on every TimingPoint in the clocks, the held pins and the commands.
    void for_each_point(const std::function<void(TimingPoint&)>& change);
    /// The listed clock that starts at a net, if there is one.
    [[nodiscard]] const Clock* clock_on(const Netlist& netlist, NetId net) const;
    /// Whether some command is a timing exception, which may give a path more time than the clocks
    /// do, or leave it untimed.
    [[nodiscard]] bool has_exceptions() const;

    /// The constraints for the same netlist once each net `n` has become `numbers[n]`.
    [[nodiscard]] Constraints renumbered(const std::vector<NetId>& numbers) const;
    /// The number of cycles allowed for the paths that start at an instance.
    [[nodiscard]] double cycles_from(const Instance& instance) const;
};

/// Maps each `origin` to the index of the instance that has it.
std::map<std::uint32_t, std::uint32_t> instances_by_origin(const Netlist& netlist);

/// Applies case analysis: returns a copy in which the readers of each held pin read a constant.
/// Held input ports are left alone, since the stimulus keeps them constant.
Netlist with_held_pins(Netlist netlist, const std::vector<HeldPoint>& held);

} // namespace flmagen
