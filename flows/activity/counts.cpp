#include "flows/activity/counts.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/activity/counted.hpp"

#include <cmath>

namespace flmagen {
namespace {

class CountedSource final : public ActivitySource {
public:
    CountedSource(const RecordingOptions& options, const EnergyModel& model, const Counts& counts)
        : model_(model), counts_(counts),
          sources_(match_nets(model.tables.netlist, counts.saif.names, options.scope)) {
        if (sources_.covered < sources_.needed)
            Location{options.file, sources_.line}.refuse(
                "the file covers only {} of the {} nets, and lacks {}; no activity is made up, "
                "so give a SAIF of every net, or a VCD{}",
                sources_.covered, sources_.needed, quote(sources_.first_missing),
                counts.saif.names.by_verilator ? ". Verilator leaves out names that start with _ "
                                                 "unless it gets --trace-underscore"
                                               : "");
    }

    std::vector<Sample> next(std::size_t /*most*/) override {
        if (std::exchange(taken_, true)) return {};
        return {{activity_from_counts(model_.tables, counts_.saif, sources_), std::nullopt,
                 counts_.operations}};
    }

    void describe(const Measurement& /*whole*/, EnergyReport& energy,
                  Report& report) const override {
        const Saif& saif = counts_.saif;
        constexpr double notable_share = 0.01;
        const auto unknown = std::ranges::count_if(sources_.source, [&](const auto& source) {
            return source && saif.counts[*source].unknown_share > notable_share;
        });
        if (unknown > 0)
            report.warnings.push_back(
                fmt::format("{} nets are x or z for over 1 % of the time, and count as idle then, "
                            "so the energy is too low",
                            unknown));
        energy.source = "counts from " + quote(saif.names.file) +
                        ", 100 % of the nets; internal energy from state probabilities";
        energy.approximate = true;
    }

private:
    const EnergyModel& model_;
    const Counts& counts_;
    NetSources sources_;
    bool taken_ = false;
};

} // namespace

Counts::Counts(const RecordingOptions& options, const Netlist& netlist)
    : saif(read_saif(open_text(options.file))) {
    const NetSources sources = match_nets(netlist, saif.names, options.scope);
    const Location at{saif.names.file, sources.line};
    const std::optional<double> mhz = options.freq_mhz;
    if (const std::vector<NetId> clocks = netlist.clock_nets(); !clocks.empty())
        operations = saif.counts[sources.source[clocks[0]].value_or(0)].toggles / 2;
    for (const NetId net : netlist.clock_nets()) {
        const auto toggles =
            static_cast<double>(saif.counts[sources.source[net].value_or(0)].toggles);
        clock_periods.push_back(toggles > 0 ? std::optional(2 / toggles) : std::nullopt);
    }
    if (operations > 0 && options.ops)
        throw InputError("--ops has no effect on a SAIF file with a clock, whose cycles are the "
                         "operations; leave it out");
    if (operations == 0) operations = options.ops.value_or(saif.operations);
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

std::unique_ptr<ActivitySource> counted_activity(const RecordingOptions& options,
                                                 const EnergyModel& model, const Counts& counts) {
    return std::make_unique<CountedSource>(options, model, counts);
}

} // namespace flmagen
