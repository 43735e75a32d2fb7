// How a netlist is clocked, loaded and driven, for the main job and `flmagen power` alike.
#pragma once

#include "base/flags.hpp"
#include "flows/library/cells.hpp"
#include "netlist/mapped/constraints.hpp"
#include "reports/report.hpp"

namespace flmagen {

struct MeasurementOptions {
    std::optional<double> freq_mhz;
    double wire_cap_ff = 0;
    bool place = false;
    std::optional<double> wire_ff_per_um;
    std::optional<int> ops;
    std::uint64_t seed = 1;
    std::string vectors;

    void bind(FlagBinder& flags);
    /// Refuses flags that contradict each other.
    void check() const;
    /// The wire model before any placement. With --place, it has an estimated load for each pin.
    [[nodiscard]] Wires wires(const Cells& cells) const;
    /// Adds these options to the report's parameters. Set the report's frequency first, if it is to
    /// have one.
    void report_to(Report& report) const;
};

} // namespace flmagen
