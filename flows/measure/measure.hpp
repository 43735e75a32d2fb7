// Energy from simulated toggles: runs traces until the figure is good enough, and checks them.
#pragma once

#include "netlist/sim/energy.hpp"
#include "netlist/sim/rows.hpp"
#include "netlist/sim/state.hpp"

#include <functional>

namespace flmagen {

/// The netlist, with all that its energy depends on.
struct EnergyModel {
    EnergyModel(const Netlist& netlist, const Environment& environment,
                const liberty::Catalog& catalog);

    CellTables tables;
    ClockTree tree;
    Tick period;
};

/// Activity, in samples whose spread gives the sampling error.
struct Measurement {
    Activity timed;
    std::optional<Activity> zero_delay;
    std::uint64_t operations = 0;
    std::vector<std::pair<double, double>> samples; ///< Energy in fJ, and operations.

    void add(const EnergyModel& model, const Activity& with_delays,
             const std::optional<Activity>& without, std::uint64_t count);
    /// The half-width of the 95 % interval of the energy for each operation, as a share of it.
    [[nodiscard]] std::optional<double> relative_error() const;
    /// How many samples in all should bring that below 1 %.
    [[nodiscard]] std::size_t samples_wanted() const;
};

inline constexpr std::size_t first_samples = 8;
inline constexpr std::size_t most_samples = 4096;

/// Traces that each start afresh, so that they can run side by side.
struct Workload {
    std::function<Trace(std::size_t index)> trace;
    std::optional<std::size_t> traces; ///< Without it, as many as the sampling error calls for.
};

/// The activity of the measured cycles. Throws RunError if an output is not as expected.
Activity simulate(const EnergyModel& model, Delays delays, const Trace& trace);

/// Each net's toggles for each cycle, at a clock slow enough for a netlist that is not yet sized.
std::vector<double> toggle_rates(const Netlist& netlist, Environment environment,
                                 const liberty::Catalog& catalog, const Trace& trace);

/// `timed` may stand in for the built-in simulator.
Measurement measure(const EnergyModel& model, const Workload& workload, int jobs,
                    const std::function<Activity(const Trace&, std::size_t index)>& timed = {});

} // namespace flmagen
