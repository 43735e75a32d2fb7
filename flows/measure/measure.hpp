// The sampling loop of every energy measurement. It takes switching activity from a source until
// the sampling error is small enough, or the source runs out.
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
    Tick period; ///< The simulated clock period, which may be longer than the real one.

    [[nodiscard]] double clock_period_ps() const {
        return static_cast<double>(period) / ticks_per_ps / tables.slowdown;
    }
};

/// The switching activity of a run of consecutive cycles.
struct Sample {
    Activity timed;
    std::optional<Activity> zero_delay;
    std::uint64_t operations = 0;
};

/// The summed activity of many samples. The variance between them gives the sampling error.
struct Measurement {
    Activity timed;
    std::optional<Activity> zero_delay;
    std::uint64_t operations = 0;
    /// Each sample's energy in fJ, and its number of operations.
    std::vector<std::pair<double, double>> samples;

    void add(const EnergyModel& model, const Sample& sample);
    /// The half-width of the 95 % confidence interval of the energy per operation, as a fraction of
    /// that energy.
    [[nodiscard]] std::optional<double> relative_error() const;
    /// The total number of samples that should bring the relative error below 1 %.
    [[nodiscard]] std::size_t samples_wanted() const;
};

inline constexpr std::size_t first_samples = 8;
inline constexpr std::size_t most_samples = 4096;

/// A source of switching activity: random operands, the user's vectors, a VCD or a SAIF file.
class ActivitySource {
public:
    virtual ~ActivitySource() = default;

    /// Returns between one and `most` further samples, or none if the source has run out.
    virtual std::vector<Sample> next(std::size_t most) = 0;
    /// How many samples to take in total, given those so far. By default, all that the source has.
    [[nodiscard]] virtual std::size_t samples_wanted(const Measurement& /*so_far*/) {
        return SIZE_MAX;
    }
    /// The fraction of the source's work that is done after these samples, if it can tell.
    [[nodiscard]] virtual std::optional<double> share_done(const Measurement& /*so_far*/) const {
        return std::nullopt;
    }
    /// Records in the report where the activity came from, and adds the source's checks and
    /// warnings.
    virtual void describe(const Measurement& whole, EnergyReport& energy, Report& report) const = 0;
};

/// Shows its progress on the console, if there is one.
Measurement measure(const EnergyModel& model, ActivitySource& source, Console* console = nullptr);

/// The activity of the measured cycles. Throws RunError if an output is not as expected.
Activity simulate(const EnergyModel& model, Delays delays, const Trace& trace);

/// Each net's toggles per cycle. The simulated clock is slow enough for a netlist that is not yet
/// sized.
std::vector<double> toggle_rates(const Netlist& netlist, Environment environment,
                                 const liberty::Catalog& catalog, const Trace& trace);

} // namespace flmagen
