#include "flows/power/activity.hpp"

#include "base/text.hpp"
#include "flows/activity/dump.hpp"
#include "flows/activity/stimulus.hpp"
#include "flows/constraints/clocking.hpp"
#include "flows/results/figures.hpp"
#include "netlist/mapped/loops.hpp"

#include <cmath>

namespace flmagen {
namespace {

/// Breaking an oscillating loop restarts the simulation. After this many, all remaining loops are
/// broken at once.
constexpr std::size_t most_single_loops = 16;

class ActivityRun {
public:
    ActivityRun(const PowerJob& job, const Recording& recording, const Bench& bench)
        : job_(job), recording_(recording), bench_(bench) {}

    [[nodiscard]] std::unique_ptr<ActivitySource> source_for(const Mapped& mapped,
                                                             const EnergyModel& model) const {
        StartLevels start = mapped.netlist.initial;
        std::ranges::copy(mapped.start(), std::back_inserter(start));
        const auto& [dump, counts] = recording_;
        if (counts) return counted_activity(job_.recording_options(), model, *counts);
        if (dump) return dumped_activity(job_.recording_options(), model, *dump, start);
        return driven_activity(job_.measurement, model, mapped.constraints, start, bench_.jobs);
    }

    void report_with_loops_held(const Mapped& mapped, Report& report) const {
        const liberty::Catalog& catalog = bench_.cells.catalog;
        const Environment environment(catalog, mapped.constraints);
        std::optional<Netlist> changed;
        if (!job_.recorded() && !mapped.constraints.held.empty())
            changed = with_held_pins(mapped.netlist, mapped.constraints.held);
        for (std::size_t held = 0;; ++held) {
            try {
                const EnergyModel model(changed ? *changed : mapped.netlist, environment, catalog);
                return report_activity(report, model, source_for(mapped, model),
                                       recording_.counts ? "" : "activity.saif", bench_);
            } catch (const Oscillation& loop) {
                if (held > most_single_loops) throw;
                if (!changed) changed = mapped.netlist;
                changed->instances[loop.pin.instance].inputs[loop.pin.pin] = 0;
                if (held == most_single_loops) changed = with_loops_held(std::move(*changed));
                report.warnings.push_back(fmt::format(
                    "{} and never settles, so {} held still, and the figures leave out "
                    "the energy of the oscillation",
                    loop.what(), held == most_single_loops ? "every loop of gates is" : "it is"));
            }
        }
    }

private:
    const PowerJob& job_;
    const Recording& recording_;
    const Bench& bench_;
};

} // namespace

Recording survey(const PowerJob& job, const Netlist& design, Constraints& constraints,
                 Report& report) {
    Recording recording;
    if (!job.recorded()) return recording;
    if (!job.resets.empty())
        report.warnings.emplace_back("--reset has no effect, since the file drives every input");
    const Clock::Pace pace = constraints.clocks[constraints.main_clock].pace;
    RecordingOptions options = job.recording_options();
    if (pace == Clock::Pace::flag) options.freq_mhz = 1e6 / constraints.period_ps;
    const double period_ps =
        job.vcd.empty()
            ? recording.counts.emplace(options, design).period_ps
            : recording.dump
                  .emplace(survey_dump(options, design, constraints.period_ps, report.warnings))
                  .period_ps;
    const bool has_time = !options.freq_mhz && !(recording.dump && recording.dump->counted_time);
    if (pace == Clock::Pace::sdc && has_time &&
        std::abs(period_ps / constraints.period_ps - 1) > 1e-3)
        report.warnings.push_back(fmt::format(
            "the activity's {:.4g} MHz replace the SDC file's {:.4g}; --freq sets another",
            1e6 / period_ps, 1e6 / constraints.period_ps));
    if (has_time || pace != Clock::Pace::sdc) constraints.period_ps = period_ps;
    if (has_time) constraints.clocks[constraints.main_clock].pace = Clock::Pace::recorded;
    if (design.clock_nets().size() > 1)
        follow_recorded_clocks(constraints, design,
                               recording.counts ? recording.counts->clock_periods
                                                : dumped_clock_periods(options, design));
    return recording;
}

void report_power(const PowerJob& job, Implementation& built, Recording recording,
                  const Bench& bench, Report& report) {
    const liberty::Catalog& catalog = bench.cells.catalog;
    const Constraints& constraints = built.mapped.constraints;
    const bool is_counted =
        recording.counts ||
        (recording.dump && recording.dump->holds_every_net && !job.replay && job.rtl.empty());
    if (!is_counted)
        allow_time_to_settle(built, catalog, report);
    else if (built.slack_ps < 0)
        report.warnings.push_back(fmt::format(
            "the clock is missed by {:.1f} ps, and the energy is that of the file's activity, in "
            "which each operation is taken to have had time to settle",
            -built.slack_ps));
    if (recording.dump) recording.dump->stretch_to(constraints.period_ps * constraints.slowdown);
    bench.console.status("counting the activity");
    const ActivityRun run(job, recording, bench);
    // Vectors from a pipe can be read only once.
    if (job.measurement.vectors.empty() ||
        std::filesystem::is_regular_file(job.measurement.vectors))
        report_energy_before(
            report, built, catalog, [&](const Mapped& before, const EnergyModel& model) {
                return measure(model, *run.source_for(before, model), &bench.console);
            });
    run.report_with_loops_held(built.mapped, report);
}

} // namespace flmagen
