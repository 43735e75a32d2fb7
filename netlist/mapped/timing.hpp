// Loads, slews and arrival times of a mapped netlist, worked out as OpenSTA does.
#pragma once

#include "liberty/catalog.hpp"
#include "netlist/mapped/constraints.hpp"

#include <algorithm>

namespace flmagen {

inline constexpr double fj_per_pw_ps = 1e-9;

/// The constraints in a library: an ideal clock, and the library's flip-flop on every port.
struct Environment : Constraints {
    Environment(const liberty::Catalog& catalog, Constraints constraints);

    double clock_slew_ps;
    liberty::StorageCell flip_flop;

    /// The flip-flop's path from clock to output.
    [[nodiscard]] const liberty::Arc& launch() const;
    [[nodiscard]] const liberty::Pin& output_load() const {
        return flip_flop.cell->inputs[flip_flop.data];
    }
    [[nodiscard]] double input_delay_ps(int edge) const;
    [[nodiscard]] double output_setup_ps(int edge) const;
};

struct NetTiming {
    liberty::ByEdge<double> load_ff{};
    liberty::ByEdge<double> slew_ps{};
    liberty::ByEdge<double> arrival_ps{};
    double typical_ff = 0; ///< The load that energy is reckoned with: each pin at its typical.

    /// The larger of the two loads.
    [[nodiscard]] double switched_ff() const { return std::max(load_ff[0], load_ff[1]); }
    [[nodiscard]] double latest_ps() const { return std::max(arrival_ps[0], arrival_ps[1]); }
};

std::vector<NetTiming> analyze(const Netlist& netlist, const Connectivity& wiring,
                               const Environment& environment);

/// How long before the next edge an input of a flip-flop or clock gate has settled, past its setup.
double setup_slack_ps(const liberty::Pin& pin, const NetTiming& net,
                      const Environment& environment);
double output_slack_ps(std::size_t place, const NetTiming& net, const Environment& environment);
double worst_slack_ps(const Netlist& netlist, const std::vector<NetTiming>& timing,
                      const Environment& environment);

/// By flmagen's own timing, which gives every path a whole cycle of the main clock and knows no
/// exception but `multi_cycle`. OpenSTA then signs off.
double own_slack_ps(const Netlist& netlist, const Environment& environment);

/// The tightest limit on each net's slew, from its driver and its readers; infinite if none.
std::vector<double> slew_limits_ps(const Netlist& netlist);
/// The number of data nets past the library's limit on slew or load.
std::size_t nets_over_limits(const Netlist& netlist, const Connectivity& wiring,
                             const std::vector<NetTiming>& timing);

} // namespace flmagen
