// Loads, slews and arrival times of a mapped netlist, worked out as OpenSTA does.
#pragma once

#include "liberty/catalog.hpp"
#include "netlist/mapped/constraints.hpp"

#include <algorithm>

namespace flmagen {

inline constexpr double fj_per_pw_ps = 1e-9;
/// The arrival of a net that no path reaches.
inline constexpr double no_arrival_ps = -1e30;

/// The constraints, completed from a library: the clock is ideal, and the library's flip-flop
/// drives every input and loads every output.
struct Environment : Constraints {
    Environment(const liberty::Catalog& catalog, Constraints constraints);

    double clock_slew_ps;
    liberty::StorageCell flip_flop;
    bool has_ideal_ports; ///< Whether `flip_flop` is an ideal stand-in, for a library with none.

    /// The flip-flop's path from clock to output.
    [[nodiscard]] const liberty::Arc& launch() const;
    [[nodiscard]] const liberty::Pin& output_load() const {
        return flip_flop.cell->inputs[flip_flop.data];
    }
    /// The load on one output bit: the flip-flop's data pin, unless the constraints give a load.
    [[nodiscard]] liberty::Pin output_load_at(std::uint32_t place) const;
    /// When a register's paths start. Multicycle paths start early, so that every path's capturing
    /// edge is at one period.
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
    double typical_ff = 0; ///< The load for switching energy, with each pin's typical capacitance.

    void add_load(const liberty::Pin& pin) {
        for (const int edge : {liberty::fall, liberty::rise})
            load_ff[edge] += pin.capacitance_ff[edge];
        typical_ff += pin.typical_ff();
    }
    /// The larger of the rising and falling loads.
    [[nodiscard]] double switched_ff() const { return std::max(load_ff[0], load_ff[1]); }
    [[nodiscard]] double latest_ps() const { return std::max(arrival_ps[0], arrival_ps[1]); }
};

/// Sets an input net's slew and arrival from its load, which must be set already. `place` is the
/// input's index in driven_bits.
void drive_input(const Environment& environment, std::uint32_t place, NetTiming& net);

/// Calls `visit` for each timing arc, with the output's index, the arc, the net that the arc starts
/// at, and whether a path starts there (at a register's clock, or at a pin that closes a loop).
/// Arcs from one output to another come last, so that the first output is known by then.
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

/// The setup slack of an input of a flip-flop or clock gate, against the next clock edge.
double setup_slack_ps(const liberty::Pin& pin, const NetTiming& net,
                      const Environment& environment);
double output_slack_ps(std::size_t place, const NetTiming& net, const Environment& environment);
double worst_slack_ps(const Netlist& netlist, const std::vector<NetTiming>& timing,
                      const Environment& environment);

/// The worst slack by flmagen's own timing. That gives every path the cycles of the register that
/// starts it, and knows no other exception. OpenSTA does the sign-off afterwards.
double own_slack_ps(const Netlist& netlist, const Environment& environment);

/// The `slowdown` at which every path settles between any two edges of a clock. It is 1 if the
/// clock is met and a simulation with ideal clocks also settles in time.
double slowdown_to_settle(const Netlist& netlist, const Environment& environment, bool is_met);

/// The tightest limit on each net's slew, from its driver and its readers; infinite if none.
std::vector<double> slew_limits_ps(const Netlist& netlist);
/// The number of data nets that exceed the library's maximum slew or load.
std::size_t nets_over_limits(const Netlist& netlist, const Connectivity& wiring,
                             const std::vector<NetTiming>& timing);

} // namespace flmagen
