// A path may be allowed half a cycle or several cycles, so the slack does not grow one for one with
// the period. It is piecewise linear in the period, so the secant method finds its zero.
#include "flows/implement/fastest.hpp"

#include "base/text.hpp"
#include "flows/tools/opensta.hpp"
#include "netlist/verilog/netlist_names.hpp"

namespace flmagen {
namespace {

constexpr struct SearchEffort {
    /// Each step runs OpenSTA. A design that uses one edge of one clock needs only one.
    int steps = 8;
    int digits = 3;        ///< Significant digits of the frequency, few enough for a user to type.
    double spare = 0.011;  ///< The slack that this rounding may leave, as a fraction of the period.
    double guard = 0.9999; ///< Keeps the slack clear of exactly zero.
} search;

} // namespace

void slow_to_fastest_met(Implementation& built, const Preamble& preamble, const Bench& bench) {
    const liberty::Catalog& catalog = bench.cells.catalog;
    const Netlist plain = plain_copy(built.mapped.netlist).netlist;
    keep_mapped(plain, preamble, bench.workspace);
    double& period_ps = built.mapped.constraints.period_ps;
    const auto time = [&](double tried_ps) {
        period_ps = tried_ps;
        built.slack_ps = time_mapped(plain, built.mapped.netlist,
                                     {catalog, built.mapped.constraints}, catalog, bench.workspace);
    };
    const double first_ps = period_ps;
    std::optional<double> best_ps;
    double slope = 1;
    for (int step = 0; step < search.steps && slope > 0; ++step) {
        const double before_ps = period_ps;
        const double slack_before_ps = built.slack_ps;
        const double aim_ps =
            std::clamp(before_ps - slack_before_ps / slope, first_ps, unhurried_ps);
        const double next_ps = 1e6 / rounded_down(search.guard * 1e6 / aim_ps, search.digits);
        if (next_ps == before_ps) break;
        time(next_ps);
        slope = (built.slack_ps - slack_before_ps) / (period_ps - before_ps);
        if (built.slack_ps < 0) continue;
        best_ps = std::min(best_ps.value_or(period_ps), period_ps);
        if (built.slack_ps <= search.spare * slope * period_ps) break;
    }
    if (period_ps != best_ps.value_or(first_ps)) time(best_ps.value_or(first_ps));
}

} // namespace flmagen
