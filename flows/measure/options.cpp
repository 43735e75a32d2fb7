#include "flows/measure/options.hpp"

namespace flmagen {

void MeasurementOptions::bind(FlagBinder& flags) {
    flags.bind(Flag::text("freq", "MHZ", "The clock", "375 on ASAP7, and the same number of gate delays elsewhere"), {0.01, 1e6, "MHz"}, freq_mhz);
    flags.bind(Flag::text("wire-cap", "FF", "Wire load for each pin that a net drives"), {0, 1000, "fF"}, wire_cap_ff);
    flags.bind({"ops", "Operations to simulate", "enough for a sampling error below 1 %", 1, 1'000'000'000}, ops);
    flags.bind(Flag::text("seed", "N", "Seed of the random operands"), seed);
    flags.bind(Flag::verbatim("vectors", "FILE", "Operands from a file, in place of random ones"), vectors);
}

void MeasurementOptions::check() const {
    if (ops && !vectors.empty()) refuse_idle_flag("ops", "with --vectors, whose rows are the operations");
}

void MeasurementOptions::report_to(Report& report) const {
    Fields& parameters = report.parameters;
    if (report.frequency_mhz) parameters.add("freq", *report.frequency_mhz);
    parameters.add("wire-cap", wire_cap_ff);
    parameters.add("seed", static_cast<std::int64_t>(seed));
    if (ops) parameters.add("ops", *ops);
    if (!vectors.empty()) parameters.add("vectors", vectors);
}

} // namespace flmagen
