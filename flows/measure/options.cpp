#include "flows/measure/options.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/wires/placement.hpp"

#include <cmath>

namespace flmagen {

void MeasurementOptions::bind(FlagBinder& flags) {
    flags.bind(Flag::text("freq", "MHZ", "The clock frequency",
                          "375 on ASAP7, and the same number of gate delays elsewhere"),
               {0.01, 1e6, "MHz"}, freq_mhz);
    flags.bind(Flag::text("wire-cap", "FF", "Wire load for each pin that a net drives"),
               {0, 1000, "fF"}, wire_cap_ff);
    flags.bind(
        Flag::on_off("place", "Place the cells with graywolf, and load each net by its length"),
        place);
    flags.bind(Flag::text("wire-ff-per-um", "FF", "The capacitance of a placed wire",
                          "known for asap7, osu018, sky130hd and sg13g2"),
               {0, 1000, "fF for each um"}, wire_ff_per_um);
    flags.bind({"ops", "Operations to simulate", "enough for a sampling error below 1 %", 1,
                1'000'000'000},
               ops);
    flags.bind(Flag::text("seed", "N", "Seed of the random operands"), seed);
    flags.bind(Flag::verbatim("vectors", "FILE", "Operands from a file, in place of random ones"),
               vectors);
}

Wires MeasurementOptions::wires(const Cells& cells) const {
    if (!place)
        return {wire_cap_ff > 0 ? Wires::Source::wire_cap : Wires::Source::none, wire_cap_ff};
    const std::optional<double> ff_per_um =
        wire_ff_per_um ? wire_ff_per_um : known_wire_ff_per_um(cells.report.name);
    if (!ff_per_um)
        throw InputError("the wires of the library {} are not known, so --place needs "
                         "--wire-ff-per-um; most processes have 0.1 to 0.2",
                         quote(cells.report.name));
    // In a placed unit, the wire length per pin is about twice the side of the square that a
    // flip-flop occupies.
    constexpr double sides_per_pin = 2;
    const double side_um = std::sqrt(cells.catalog.flip_flop.cell->area_um2 / utilization);
    return {.source = Wires::Source::placement,
            .per_pin_ff = sides_per_pin * side_um * *ff_per_um,
            .ff_per_um = *ff_per_um,
            .seed = seed};
}

void MeasurementOptions::check() const {
    if (wire_ff_per_um && !place) refuse_idle_flag("wire-ff-per-um", "without --place");
    if (wire_cap_ff > 0 && place)
        refuse_idle_flag("wire-cap", "with --place, which loads every net");
    if (ops && !vectors.empty())
        refuse_idle_flag("ops", "with --vectors, whose rows are the operations");
}

void MeasurementOptions::report_to(Report& report) const {
    Fields& parameters = report.parameters;
    if (report.frequency_mhz) parameters.add("freq", *report.frequency_mhz);
    parameters.add("wire-cap", wire_cap_ff);
    if (place) parameters.add("place", true);
    if (wire_ff_per_um) parameters.add("wire-ff-per-um", *wire_ff_per_um);
    parameters.add("seed", static_cast<std::int64_t>(seed));
    if (ops) parameters.add("ops", *ops);
    if (!vectors.empty()) parameters.add("vectors", vectors);
}

} // namespace flmagen
