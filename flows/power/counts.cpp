#include "flows/power/counts.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/measure/breakdown.hpp"
#include "netlist/activity/counted.hpp"

#include <cmath>

namespace flmagen {

Counts::Counts(const PowerJob& job, const Netlist& netlist)
    : saif(read_saif(open_text(job["saif"]))),
      sources(match_nets(netlist, saif.names, job["scope"])) {
    const Location at{saif.names.file, sources.line};
    if (sources.covered < sources.needed)
        at.refuse("the file covers only {} of the {} nets, and lacks {}; no activity is made up, "
                  "so give a SAIF of every net, or a VCD",
                  sources.covered, sources.needed, quote(sources.first_missing));
    const std::optional<double> mhz = job.measurement.freq_mhz;
    if (netlist.clock)
        operations = saif.counts[sources.source[netlist.clock->bits[0]].value_or(0)].toggles / 2;
    if (operations > 0 && job.measurement.ops)
        throw InputError("--ops has no effect on a SAIF file with a clock, whose cycles are the "
                         "operations; leave it out");
    if (operations == 0) operations = job.measurement.ops.value_or(saif.operations);
    if (operations == 0 && mhz)
        operations = std::llround(std::min(saif.duration_ps * *mhz / 1e6, 1e18));
    if (operations == 0)
        at.refuse("no clock runs in the file, so it does not say how many operations it holds; "
                  "give their number with --ops, or their rate with --freq");

    const double own_ps = saif.duration_ps / static_cast<double>(operations);
    period_ps = mhz ? 1e6 / *mhz : own_ps;
    saif.duration_ps *= period_ps / own_ps;
    for (Saif::Counts& counts : saif.counts) counts.high_ps *= period_ps / own_ps;
}

void measure_counts(const Counts& counts, const EnergyModel& model, Report& report) {
    const Saif& saif = counts.saif;
    std::size_t unknown = 0;
    for (const auto& source : counts.sources.source)
        unknown += source && saif.counts[*source].unknown_share > 0.01 ? 1 : 0;
    if (unknown > 0)
        report.warnings.push_back(fmt::format("{} nets are x or z for over 1 % of the time, and "
                                              "count as still then, so the energy is too low",
                                              unknown));
    Measurement measurement;
    measurement.add(model, activity_from_counts(model.tables, saif, counts.sources), std::nullopt,
                    counts.operations);
    report_energy(report, model, measurement,
                  "counts from " + quote(saif.names.file) +
                      ", 100 % of the nets; internal energy from state probabilities")
        .approximate = true;
}

} // namespace flmagen
