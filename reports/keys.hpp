// The one list of report.json's keys, in their order. The writer and the reader both go through it.
//
// `keys` is one of those two, for a JSON object, and has these members:
//   keys(name, field)                a field; an optional one has no key while it is absent
//   keys.when(wanted, name, field)   a field that is written only if it is wanted
//   keys.filled(name, field)         a field that has no key while it is empty or false
//   keys.derived(name, value)        a value that follows from fields, and so is not read back
//   keys.object(name, field, list)   an optional record, whose keys `list` gives
//   keys.group(name, wanted, list)   an object of fields of the same record
//   keys.each(name, items, list)     an array of records, with no key while it is empty
//   keys.has(name, field)            whether an optional record, whose keys lie in this object, is
//                                    there; the reader makes it if the object has this key
#pragma once

#include "reports/json.hpp"

namespace flmagen::report_keys {

void accuracy(auto& keys, auto& it) {
    // A run in which no operation had a measurable error must not show an error of zero.
    const auto measured = [&](double value) {
        return it.inputs > 0 ? std::optional(value) : std::nullopt;
    };
    keys.when(it.inputs > 0, "max_ulp", it.max_ulp);
    keys.filled("worst_input", it.worst_input);
    keys("misrounded", it.misrounded);
    keys.derived("misrounded_percent", measured(it.misrounded_percent()));
    keys("rms_error", it.rms_error);
    keys("total_rms_error", it.total_rms_error);
    keys("bound_ulp", it.bound_ulp);
    keys.derived("monotonic", it.monotonic());
    keys("falling_steps", it.falling_steps);
    keys("inputs", it.inputs);
    keys("failed", it.failed);
    keys.filled("failed_input", it.failed_input);
    keys("out_of_range", it.out_of_range);
    keys("special", it.special);
    keys.filled("of_vectors", it.of_vectors);
    keys("exhaustive", it.exhaustive);
    keys.filled("source", it.source);
    keys("boundary_inputs", it.boundary_inputs);
    keys("output_sum", it.output_sum);
    keys("reference", it.reference);
    keys("histogram", it.histogram);
}

void verification(auto& keys, auto& report) {
    keys.derived("summary", verification_summary(report));
    keys.derived("proved", report.proof == Proof::proved);
    keys("proof", report.proof);
    keys.each("comparisons", report.comparisons, [](auto& item, auto& it) {
        item("subject", it.subject);
        item("reference", it.reference);
        item("inputs", it.inputs);
        item("exhaustive", it.exhaustive);
        item("mismatches", it.mismatches);
    });
}

void structure(auto& keys, auto& it) {
    keys("full_adders", it.full_adders);
    keys("half_adders", it.half_adders);
    keys("flip_flops", it.flip_flops);
    keys("estimated_area_um2", it.estimated_area_um2);
    keys("adder_bits", it.adder_bits);
}

void wires(auto& keys, auto& it) {
    keys("source", it.source);
    keys("total_ff", it.total_ff);
    keys("coverage_percent", it.coverage_percent);
    keys("length_um", it.length_um);
    keys("ff_per_um", it.ff_per_um);
    keys("clock_buffers", it.clock_buffers);
    keys("hold_buffers", it.hold_buffers);
}

void energy(auto& keys, auto& it) {
    keys.group("energy_pj", true, [&](auto& kinds) {
        kinds.derived("total", it.total_pj());
        kinds("switching", it.switching_pj);
        kinds("internal", it.internal_pj);
        kinds("clock", it.clock_pj);
        kinds("leakage", it.leakage_pj);
        kinds("zero_delay", it.zero_delay_pj);
        kinds.derived("glitch", it.glitch_pj());
        kinds("ci95", it.ci95_pj);
        kinds("nominal_switching", it.nominal_switching_pj);
    });
    keys("power_w", it.power_w);
    keys("toggles_per_op", it.toggles_per_op);
    keys("zero_delay_toggles_per_op", it.zero_delay_toggles_per_op);
    keys("ops", it.ops);
    keys.group("activity", true, [&](auto& activity) {
        activity("source", it.source);
        activity("coverage_percent", it.coverage_percent);
        activity("approximate", it.approximate);
    });
}

void clock(auto& keys, auto& it) {
    keys("name", it.name);
    keys("source", it.source);
    keys("registers", it.registers);
    keys("frequency_mhz", it.frequency_mhz);
    keys("energy_pj", it.energy_pj);
    keys("power_w", it.power_w);
}

/// `whole` is the energy that it is a share of.
void share(auto& keys, auto& it, const std::optional<EnergyReport>& whole) {
    keys("name", it.name);
    keys("cells", it.cells);
    keys("area_um2", it.area_um2);
    keys("energy_pj", it.energy_pj);
    keys("glitch_pj", it.glitch_pj);
    keys.derived("power_w", it.power_w(whole));
    keys.filled("description", it.description);
}

void layout(auto& keys, auto& it) {
    keys("platform", it.platform);
    keys("failed_stage", it.failed_stage);
    keys.filled("error", it.error);
    keys("area_um2", it.area_um2);
    keys("core_area_um2", it.core_area_um2);
    keys("die_area_um2", it.die_area_um2);
    keys("setup_slack_ps", it.setup_slack_ps);
    keys("hold_slack_ps", it.hold_slack_ps);
    keys.group("violations", !it.failed_stage, [&](auto& kinds) {
        kinds.derived("total", it.violations());
        kinds("routing", it.routing_violations);
        kinds("antenna", it.antenna_violations);
        kinds("slew", it.slew_violations);
        kinds("load", it.load_violations);
    });
    keys("wire_length_um", it.wire_length_um);
    keys("wire_ff", it.wire_ff);
    if (keys.has("energy_pj", it.energy)) energy(keys, *it.energy);
    keys.each("blocks", it.blocks, [&](auto& in, auto& block) { share(in, block, it.energy); });
}

void candidate(auto& keys, auto& it) {
    keys("flags", it.flags);
    keys("chosen", it.chosen);
    keys("latency_cycles", it.latency_cycles);
    keys("frequency_mhz", it.frequency_mhz);
    keys("estimated_area_um2", it.estimated_area_um2);
    keys("area_um2", it.area_um2);
    keys("energy_pj", it.energy_pj);
    keys("error", it.error);
}

void optimization(auto& keys, auto& it) {
    keys("effort", it.effort);
    keys("energy_before_pj", it.energy_before_pj);
    keys("area_before_um2", it.area_before_um2);
    keys("proved", it.proved);
    keys.each("passes", it.passes, [](auto& item, auto& pass) {
        item("name", pass.name);
        item("cells", pass.cells);
        item("trials", pass.trials);
        item("edits", pass.edits);
        item("saved_percent", pass.saved_percent);
        item("kept", pass.kept);
    });
}

void pdk(auto& keys, auto& it) {
    keys("name", it.name);
    keys("voltage", it.voltage);
    keys("temperature", it.temperature);
    keys.each("files", it.files, [](auto& item, auto& file) {
        item("name", file.first);
        item("sha256", file.second);
    });
}

void whole(auto& keys, auto& report) {
    keys.derived("report_version", report_version);
    keys.filled("unit", report.unit);
    keys.filled("top", report.top);
    keys.filled("command", report.command);
    keys("parameters", report.parameters);
    keys("latency_cycles", report.latency_cycles);
    keys("frequency_mhz", report.frequency_mhz);
    keys("cycles_per_vector", report.cycles_per_vector);
    keys.object("structure", report.structure, [](auto& in, auto& it) { structure(in, it); });
    keys.filled("exact", report.exact);
    keys.object("accuracy", report.accuracy, [](auto& in, auto& it) { accuracy(in, it); });
    keys.group("verification", !report.comparisons.empty(),
               [&](auto& in) { verification(in, report); });
    keys.object("optimization", report.optimization,
                [](auto& in, auto& it) { optimization(in, it); });
    keys("area_um2", report.area_um2);
    keys("area_per_lane_um2", report.area_per_lane_um2);
    keys("physical_area_um2", report.physical_area_um2);
    keys.group("cells", !report.cell_types.empty(), [&](auto& in) {
        for (const Share& type : report.cell_types) in.derived(type.name, type.cells);
    });
    keys.object("timing", report.timing, [](auto& in, auto& it) {
        in("slack_ps", it.slack_ps);
        in.derived("met", it.slack_ps >= 0);
        in("nets_over_limits", it.nets_over_limits);
    });
    keys.object("wires", report.wires, [](auto& in, auto& it) { wires(in, it); });
    if (keys.has("energy_pj", report.energy)) energy(keys, *report.energy);
    keys.object("peak", report.over_time, [](auto& in, auto& it) {
        in("cycle", it.peak.first_cycle);
        in("start_ns", it.peak.start_ns);
        in("energy_pj", it.peak.energy_pj);
        in("power_w", it.peak.highest_w);
    });
    keys.object("layout", report.layout, [](auto& in, auto& it) { layout(in, it); });
    keys.each("clocks", report.clocks, [](auto& in, auto& it) { clock(in, it); });
    keys.each("blocks", report.blocks, [&](auto& in, auto& it) { share(in, it, report.energy); });
    keys.each("cell_types", report.cell_types,
              [&](auto& in, auto& it) { share(in, it, report.energy); });
    keys.each("glitching_nets", report.glitching_nets, [](auto& in, auto& it) {
        in("name", it.name);
        in("toggles_per_op", it.toggles_per_op);
        in("glitches_per_op", it.glitches_per_op);
    });
    keys.each("candidates", report.candidates, [](auto& in, auto& it) { candidate(in, it); });
    keys.object("pdk", report.pdk, [](auto& in, auto& it) { pdk(in, it); });
    keys.filled("tools", report.tools);
    keys.filled("files", report.files);
    keys.filled("warnings", report.warnings);
}

} // namespace flmagen::report_keys
