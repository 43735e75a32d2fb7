#include "reports/over_time.hpp"

#include <fmt/format.h>

namespace flmagen {

Plot power_plot(const PowerOverTime& over_time) {
    constexpr std::size_t most_points = 512; // about one for each pixel
    const std::vector<PowerOverTime::Stretch>& all = over_time.stretches;
    const std::size_t step = (all.size() + most_points - 1) / most_points;
    Plot plot{"Power over time", {"Time, ns"}, {"Power, mW"}};
    for (std::size_t first = 0; first < all.size(); first += step) {
        PowerOverTime::Stretch point = all[first];
        for (std::size_t i = first + 1; i < std::min(all.size(), first + step); ++i)
            point.absorb(all[i]);
        const bool merged = step > 1 || all[0].cycles > 1;
        const std::string label = fmt::format("cycle {}", point.first_cycle);
        plot[merged ? "mean" : "each cycle"].points.push_back(
            {point.start_ns, 1e3 * point.power_w(), label});
        if (merged)
            plot["highest cycle"].points.push_back({point.start_ns, 1e3 * point.highest_w, label});
    }
    const PowerOverTime::Stretch& peak = over_time.peak;
    plot.series.push_back(
        {"peak",
         {{peak.start_ns, 1e3 * peak.highest_w, fmt::format("cycle {}", peak.first_cycle)}},
         false});
    return plot;
}

std::string power_csv(const PowerOverTime& over_time) {
    std::string text = "cycle,cycles,start_ns,duration_ns,energy_pj,power_w\n";
    for (const PowerOverTime::Stretch& row : over_time.stretches)
        text += fmt::format("{},{},{:.12g},{:.9g},{:.9g},{:.9g}\n", row.first_cycle, row.cycles,
                            row.start_ns, row.duration_ns, row.energy_pj, row.power_w());
    return text;
}

} // namespace flmagen
