// Loads, slews and arrival times of a mapped netlist, worked out as OpenSTA does.
#pragma once

#include "liberty/catalog.hpp"
#include "netlist/mapped/constraints.hpp"

#include <algorithm>

namespace flmagen {

inline constexpr double fj_per_pw_ps = 1e-9;
/// The arrival of a net that no path reaches.
inline constexpr double no_arrival_ps = -1e30;

/// The constraints in a library: an ideal clock, and the library's flip-flop on every port.
struct Environment : Constraints {
    Environment(const liberty::Catalog& catalog, Constraints constraints);

    double clock_slew_ps;
    liberty::StorageCell flip_flop;
    bool has_ideal_ports; ///< Whether that flip-flop only stands in for one that the library lacks.

    /// The flip-flop's path from clock to output.
    [[nodiscard]] const liberty::Arc& launch() const;
    [[nodiscard]] const liberty::Pin& output_load() const {
        return flip_flop.cell->inputs[flip_flop.data];
    }
    /// The same for one output bit, whose load may be given.
    [[nodiscard]] liberty::Pin output_load_at(std::uint32_t place) const;
    /// When a register's paths start, so that the edge which ends them is one period from zero.
    [[nodiscard]] double launch_ps(const Instance& instance) const {
        return (1 - cycles_from(instance)) * period_ps;
    }
    [[nodiscard]] double input_delay_ps(int edge) const;
    [[nodiscard]] double output_setup_ps(int edge) const;
};

struct NetTiming {
    liberty::ByEdge<double> load_ff{};
    liberty::ByEdge<double> slew_ps{};
    liberty::ByEdge<double> arrival_ps{};
    double typical_ff = 0; ///< The load that energy is reckoned with: each pin at its typical.

    void add_load(const liberty::Pin& pin) {
        for (const int edge : {liberty::fall, liberty::rise})
            load_ff[edge] += pin.capacitance_ff[edge];
        typical_ff += pin.typical_ff();
    }
    /// The larger of the two loads.
    [[nodiscard]] double switched_ff() const { return std::max(load_ff[0], load_ff[1]); }
    [[nodiscard]] double latest_ps() const { return std::max(arrival_ps[0], arrival_ps[1]); }
};

/// Gives an input that has its load its slew and its arrival. `place` is in driven_bits.
void drive_input(const Environment& environment, std::uint32_t place, NetTiming& net);

/// Calls `visit` with the output, the arc, the net that the arc starts at, and whether that is a
/// register's clock or closes a loop, so that a path starts there. Arcs between two outputs come
/// second, when the first output is known.
template <class Visit>
void for_each_arc(const Instance& instance, const Visit& visit) {
    const liberty::Cell& cell = *instance.cell;
    for (const bool between_outputs : {false, true})
        for (std::size_t o = 0; o < cell.outputs.size(); ++o)
            for (const liberty::Arc& arc : cell.outputs[o].arcs) {
                const int output = arc.from - liberty::first_output_variable;
                const bool launches = cell.stores() && !between_outputs;
                if ((output >= 0) != between_outputs || (launches && !cell.is_clock_pin(arc.from)))
                    continue;
                const NetId from =
                    between_outputs ? instance.outputs[output] : instance.inputs[arc.from];
                const bool closes_loop =
                    !between_outputs && (instance.loop_pins >> arc.from & 1) != 0;
                if (from >= first_net) visit(o, arc, from, launches || closes_loop);
            }
}

std::vector<NetTiming> analyze(const Netlist& netlist, const Connectivity& wiring,
                               const Environment& environment);

/// How long before the next edge an input of a flip-flop or clock gate has settled, past its setup.
double setup_slack_ps(const liberty::Pin& pin, const NetTiming& net,
                      const Environment& environment);
double output_slack_ps(std::size_t place, const NetTiming& net, const Environment& environment);
double worst_slack_ps(const Netlist& netlist, const std::vector<NetTiming>& timing,
                      const Environment& environment);

/// By flmagen's own timing, which gives every path the cycles of the register that starts it, and
/// knows no other exception. OpenSTA then signs off.
double own_slack_ps(const Netlist& netlist, const Environment& environment);

/// The `slowdown` at which every path settles between any two edges of a clock. It is 1 where the
/// clock is met, and a simulation with ideal clocks can keep up with it too.
double slowdown_to_settle(const Netlist& netlist, const Environment& environment, bool is_met);

/// The tightest limit on each net's slew, from its driver and its readers; infinite if none.
std::vector<double> slew_limits_ps(const Netlist& netlist);
/// The number of data nets past the library's limit on slew or load.
std::size_t nets_over_limits(const Netlist& netlist, const Connectivity& wiring,
                             const std::vector<NetTiming>& timing);

} // namespace flmagen
