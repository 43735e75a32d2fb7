// The one sampling loop: takes activity from a source until the figure is good enough.
#pragma once

#include "flows/system/console.hpp"
#include "netlist/sim/energy.hpp"
#include "netlist/sim/rows.hpp"
#include "netlist/sim/state.hpp"
#include "reports/report.hpp"

namespace flmagen {

/// The netlist, with all that its energy depends on.
struct EnergyModel {
    EnergyModel(const Netlist& netlist, const Environment& environment,
                const liberty::Catalog& catalog);

    CellTables tables;
    ClockTree tree;
    Tick period; ///< As it is simulated, which may be slower than the clock.

    [[nodiscard]] double clock_period_ps() const {
        return static_cast<double>(period) / ticks_per_ps / tables.slowdown;
    }
};

/// A stretch of activity.
struct Sample {
    Activity timed;
    std::optional<Activity> zero_delay;
    std::uint64_t operations = 0;
};

/// Activity, in samples whose spread gives the sampling error.
struct Measurement {
    Activity timed;
    std::optional<Activity> zero_delay;
    std::uint64_t operations = 0;
    std::vector<std::pair<double, double>> samples; ///< Energy in fJ, and operations.

    void add(const EnergyModel& model, const Sample& sample);
    /// The half-width of the 95 % interval of the energy for each operation, as a share of it.
    [[nodiscard]] std::optional<double> relative_error() const;
    /// How many samples in all should bring that below 1 %.
    [[nodiscard]] std::size_t samples_wanted() const;
};

inline constexpr std::size_t first_samples = 8;
inline constexpr std::size_t most_samples = 4096;

/// Random operands, the user's vectors, a dump or a file of counts.
class ActivitySource {
public:
    virtual ~ActivitySource() = default;

    /// From one to `most` further samples, or none if it has run out.
    virtual std::vector<Sample> next(std::size_t most) = 0;
    /// How many samples to take in all, given those so far. Unless it is endless, all that it has.
    [[nodiscard]] virtual std::size_t samples_wanted(const Measurement& /*so_far*/) {
        return SIZE_MAX;
    }
    /// The share of its work that is done after these samples, as far as it can tell.
    [[nodiscard]] virtual std::optional<double> share_done(const Measurement& /*so_far*/) const {
        return std::nullopt;
    }
    /// Says where the activity came from, and adds its checks and warnings.
    virtual void describe(const Measurement& whole, EnergyReport& energy, Report& report) const = 0;
};

/// Shows its progress on the console, if there is one.
Measurement measure(const EnergyModel& model, ActivitySource& source, Console* console = nullptr);

/// The activity of the measured cycles. Throws RunError if an output is not as expected.
Activity simulate(const EnergyModel& model, Delays delays, const Trace& trace);

/// Each net's toggles for each cycle, at a clock slow enough for a netlist that is not yet sized.
std::vector<double> toggle_rates(const Netlist& netlist, Environment environment,
                                 const liberty::Catalog& catalog, const Trace& trace);

} // namespace flmagen
