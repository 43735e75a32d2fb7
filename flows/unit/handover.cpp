#include "flows/unit/handover.hpp"

#include "flows/handover/open_flows.hpp"

namespace flmagen {

Harness harness_of(const Job& job, const Unit& unit, const Design& design) {
    return {job.top, design.latency > 0, unit.inputs(), unit.outputs()};
}

void keep_files_for_flows(Report& report, const Job& job, const Unit& unit,
                          const GeneratedUnit& generated, const Mapped* mapped,
                          const Bench& bench) {
    // The testbench is kept short enough for iverilog to run quickly. Its length is bounded both in
    // nodes times operations and in operations.
    constexpr std::size_t testbench_work = 2'000'000;
    constexpr std::pair<std::size_t, std::size_t> testbench_operations(50, 500);
    const Design& design = generated.design();
    const auto keep = [&](const char* key, const std::string& name, const std::string& text) {
        bench.workspace.keep(report.files[key] = name, text);
    };
    const Handover handed{.harness = harness_of(job, unit, design),
                          .catalog = bench.cells.catalog,
                          .period_ps = mapped != nullptr      ? mapped->constraints.period_ps
                                       : report.frequency_mhz ? 1e6 / *report.frequency_mhz
                                                              : design.estimate.period_ps,
                          .area_um2 =
                              mapped != nullptr
                                  ? mapped->netlist.area_um2()
                                  : report.structure.value_or(StructureReport()).estimated_area_um2,
                          .is_mapped = mapped != nullptr,
                          .has_clock_gates = design.graph.count(Gate::clock_gate) > 0,
                          .slow_registers = generated.slow_registers(),
                          .slow_cycles = design.slow_cycles};
    Random random(job.measurement.seed);
    const std::size_t operations =
        std::clamp(testbench_work / design.graph.size(), testbench_operations.first,
                   testbench_operations.second);
    report.files["verilog"] = job.top + ".v";
    keep("testbench", job.top + "_tb.v",
         write_testbench(handed.harness,
                         unit.kind->checking_trace(unit, design, random, operations)));
    keep("fusesoc_core", job.top + ".core",
         write_fusesoc_core(job.top, describe_unit(unit.name).summary));
    keep("orfs_config", job.folder.orfs_config, write_orfs_config(handed));
    keep("orfs_sdc", job.top + ".orfs.sdc", write_orfs_sdc(handed));
    keep("librelane_config", job.folder.librelane_config, write_librelane_config(handed));
    keep("librelane_sdc", job.top + ".librelane.sdc", write_librelane_sdc(handed));
}

void warn_of_wires(Report& report, const Mapped& mapped, const Cells& cells) {
    if (mapped.constraints.wires.source != Wires::Source::none ||
        !known_wire_ff_per_um(cells.report.name))
        return;
    MeasurementOptions placed;
    placed.place = true;
    Constraints constraints = mapped.constraints;
    constraints.wires = placed.wires(cells);
    if (const double slack_ps = own_slack_ps(mapped.netlist, {cells.catalog, constraints});
        slack_ps < 0)
        report.warnings.push_back(fmt::format(
            "the netlist has no margin for wires, and typical ones would make it {:.0f} ps late; "
            "for a netlist that goes on to a layout, add --place",
            -slack_ps));
}

} // namespace flmagen
