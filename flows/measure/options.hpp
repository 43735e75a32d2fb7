// How a netlist is clocked, loaded and driven, for the main job and `flmagen power` alike.
#pragma once

#include "base/flags.hpp"
#include "netlist/mapped/constraints.hpp"
#include "reports/report.hpp"

namespace flmagen {

struct MeasurementOptions {
    std::optional<double> freq_mhz;
    double wire_cap_ff = 0;
    std::optional<int> ops;
    std::uint64_t seed = 1;
    std::string vectors;

    void bind(FlagBinder& flags);
    /// Refuses flags that contradict each other.
    void check() const;
    [[nodiscard]] Wires wires() const { return {wire_cap_ff}; }
    /// After the report has its frequency, if it is to have one.
    void report_to(Report& report) const;
};

} // namespace flmagen
