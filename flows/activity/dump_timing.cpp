#include "flows/activity/dump_timing.hpp"

#include "base/text.hpp"
#include "flows/activity/open_dump.hpp"

#include <algorithm>
#include <numeric>

namespace flmagen {
namespace {

/// A clock's period is estimated from this many edges.
constexpr std::size_t enough_edges = 16;

/// Reads up to --from, and returns that time.
Tick skip_to_window(OpenDump& dump, const RecordingOptions& options) {
    constexpr std::size_t changes_at_once = 1 << 18;
    const Tick from = dump.tick_of(options.from, "from", dump.ticks_per_unit / ticks_per_ps, 1);
    while (dump.vcd.now() < from && dump.vcd.read(from, changes_at_once)) {
    }
    return from;
}

std::vector<Tick> sorted_gaps(const std::vector<Tick>& times) {
    std::vector<Tick> gaps;
    for (std::size_t i = 1; i < times.size(); ++i) gaps.push_back(times[i] - times[i - 1]);
    std::ranges::sort(gaps);
    return gaps;
}

/// The shortest time between operations in a dump without a clock. Skewed inputs add many far
/// shorter gaps, which must be ignored. Most of the time passes in gaps between operations, so the
/// time-weighted median is such a gap, once the longest (a pause at the start) is set aside.
Tick pace_of(const std::vector<Tick>& changes) {
    std::vector<Tick> gaps = sorted_gaps(changes);
    if (gaps.size() > 3) gaps.pop_back();
    std::vector<Tick> elapsed(gaps.size());
    std::partial_sum(gaps.begin(), gaps.end(), elapsed.begin());
    const Tick typical =
        gaps[std::ranges::lower_bound(elapsed, elapsed.back() / 2) - elapsed.begin()];
    return sorted_gaps(bunched(changes, typical / skew_share, 0)).front();
}

} // namespace

DumpTiming survey_dump(const RecordingOptions& options, const Netlist& netlist, double period_ps,
                       std::vector<std::string>& warnings) {
    if (std::filesystem::exists(options.file) && !std::filesystem::is_regular_file(options.file))
        throw InputError(
            "--vcd {} must be a file, which may be gzip or FST, since its start is read twice",
            quote(options.file));
    OpenDump dump(options, netlist, std::nullopt, true);
    const Tick from = skip_to_window(dump, options);
    // Without a clock, each port may change at a time of its own within an operation.
    constexpr std::size_t changes_per_port = 8;
    const std::size_t wanted =
        enough_edges + (dump.clocked ? 0 : changes_per_port * dump.ports.size());
    std::vector<Tick> starts;
    for (bool more = true; more && starts.size() < wanted;) {
        more = dump.vcd.read(end_of_time, 1);
        for (const Tick time : dump.edges()) starts.push_back(time);
    }
    if (starts.size() < (dump.clocked ? 2 : 1))
        dump.vcd.location().refuse("{} in the scope {}{}, so it holds no operation",
                                   dump.clocked ? "the clock does not rise twice"
                                                : "no input changes",
                                   quote(dump.sources.scope), from > 1 ? " after --from" : "");
    // With only one change, measure the interval from the window's start, or from the dump's start
    // if the change is at the window's start.
    if (starts.size() == 1) starts.insert(starts.begin(), starts[0] > from ? from : 1);
    const auto units =
        static_cast<double>(dump.clocked ? sorted_gaps(starts)[(starts.size() - 1) / 2]
                                         : pace_of(starts)) /
        dump.ticks_per_unit;
    if (options.freq_mhz) return {period_ps, period_ps / units, false, dump.holds_every_net};
    constexpr double millisecond_ps = 1e9;
    constexpr double impossible_speed_up = 25; // the default period is about 100 gate delays
    const double own_ps = units * dump.vcd.unit_ps();
    if (own_ps < millisecond_ps && own_ps * impossible_speed_up > period_ps)
        return {own_ps, dump.vcd.unit_ps(), units <= (dump.clocked ? 2 : 1), dump.holds_every_net};
    warnings.push_back(fmt::format("the dump's cycles last {}, so its times are taken to count "
                                   "steps, with no time scale; set the clock with --freq",
                                   own_ps < millisecond_ps
                                       ? fmt::format("{:.4g} ps, which no circuit meets", own_ps)
                                       : "a millisecond or more"));
    return {period_ps, period_ps / units, true, dump.holds_every_net};
}

std::vector<std::optional<double>> dumped_clock_periods(const RecordingOptions& options,
                                                        const Netlist& netlist) {
    constexpr std::size_t most_edges = 1 << 16; // of any clock, while waiting for a slow one
    OpenDump dump(options, netlist, std::nullopt, true);
    skip_to_window(dump, options);
    std::vector<std::vector<Tick>> edges(dump.clocks.size());
    for (bool more = true; more;) {
        more = dump.vcd.read(end_of_time, dump.window());
        for (std::size_t clock = 0; clock < edges.size(); ++clock)
            std::ranges::copy(dump.edges(clock), std::back_inserter(edges[clock]));
        const auto [fewest, most] =
            std::ranges::minmax_element(edges, {}, &std::vector<Tick>::size);
        more = more && fewest->size() < enough_edges && most->size() < most_edges;
    }
    std::vector<std::optional<double>> periods(edges.size());
    for (std::size_t clock = 0; clock < edges.size(); ++clock)
        if (const std::vector<Tick> gaps = sorted_gaps(edges[clock]); !gaps.empty())
            periods[clock] = static_cast<double>(gaps[gaps.size() / 2]);
    return periods;
}

} // namespace flmagen
