#include "flows/handover/open_flows.hpp"

#include "base/text.hpp"

#include "netlist/wires/clock_tree.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace flmagen {
namespace {

constexpr struct FlowSettings {
    /// The flow's own synthesis may give only this share of an area that was merely estimated.
    double least_area_share = 0.5;
    double pin_room = 1.5; ///< The die's edge has so many places for each pin.
    /// Extraction finds more load than the flow's repairs reckon with, so they get these margins.
    double setup_share = 0.02;     ///< Of the period.
    double hold_gates = 0.5;       ///< In gate delays.
    int density_room_percent = 10; ///< How much tighter than the utilization the placer may pack.
    int limit_percent = 25;        ///< Of the limits on slew and load.
} settings;

/// In percent. It is lower than the platform's where the core would else be too small for the power
/// straps or for the pins. A larger netlist then only makes the core larger.
double core_utilization(const Handover& unit, const Platform& platform) {
    double pins = 1;
    for (const auto* ports : {&unit.harness.inputs, &unit.harness.outputs})
        for (const PortSpec& port : *ports) pins += port.width;
    const double side_um =
        std::max(platform.least_side_um, settings.pin_room * pins * platform.pin_pitch_um / 4);
    const double area_um2 = unit.area_um2 * (unit.is_mapped ? 1 : settings.least_area_share);
    constexpr double least_percent = 0.01; // for a unit of wires alone
    return rounded_down(std::clamp<double>(100 * area_um2 / (side_um * side_um), least_percent,
                                           platform.utilization),
                        2);
}

std::string beside_config(const std::string& file) {
    return "$(dir $(abspath $(DESIGN_CONFIG)))" + file;
}

std::string port_patterns(const std::vector<PortSpec>& ports) {
    std::vector<std::string> names;
    names.reserve(ports.size());
    for (const PortSpec& port : ports) names.push_back(port.name + (port.width > 1 ? "[*]" : ""));
    return join(names, " ");
}

/// With the platform's own cells, a flip-flop drives each input and loads each output, as in
/// flmagen's own timing. Those platforms have loads in fF where their times are in ps, and else in
/// pF.
std::string write_flow_sdc(const Handover& unit, double unit_ps, bool has_own_cells) {
    const Harness& harness = unit.harness;
    const std::string inputs = "[get_ports {" + port_patterns(harness.inputs) + "}]";
    const std::string outputs = "[get_ports {" + port_patterns(harness.outputs) + "}]";
    const Environment environment(unit.catalog, {.period_ps = unit.period_ps});
    std::string sdc = fmt::format(
        "# Times are in units of {0:g} ps.\ncreate_clock -name clk -period {1:.8g}{2}\n"
        "set_input_delay {3:.4g} -clock clk {4}\nset_output_delay {3:.4g} -clock clk {5}\n",
        unit_ps, unit.period_ps / unit_ps, harness.clocked ? " [get_ports clk]" : "",
        port_delay_ps(environment) / unit_ps, inputs, outputs);
    if (const liberty::StorageCell& storage = environment.flip_flop; has_own_cells)
        sdc += fmt::format(
            "set_driving_cell -lib_cell {0} -pin {1} -from_pin {2} -input_transition_rise {3:.4g} "
            "-input_transition_fall {3:.4g} {4}\nset_load {5:.4g} {6}\n",
            storage.cell->name, storage.cell->outputs[storage.output].name,
            storage.cell->inputs[storage.clock].name, environment.clock_slew_ps / unit_ps, inputs,
            environment.output_load().mean_capacitance_ff() / unit_ps, outputs);
    if (unit.slow_registers.empty()) return sdc;
    return sdc +
           fmt::format(
               "\n# These registers hold still for {0} cycles.\nset_multicycle_path {0} -setup "
               "-from [get_cells {2}]\nset_multicycle_path {1} -hold -from [get_cells {2}]\n",
               unit.slow_cycles, unit.slow_cycles - 1, unit.slow_registers);
}

std::string netlist_settings(const Handover& unit, const Destination& destination) {
    std::string text;
    if (unit.is_mapped && destination.has_own_cells)
        text += "\n# The netlist that flmagen mapped. Delete the next line to have the flow "
                "synthesize the Verilog.\n"
                "export SYNTH_NETLIST_FILES = " +
                beside_config(unit.harness.top + ".mapped.v") +
                "\nifdef SYNTH_NETLIST_FILES\n# A timing-driven placement would first remove all "
                "of its buffers.\n"
                "export GPL_TIMING_DRIVEN = 0\nendif\n";
    if (unit.has_clock_gates)
        text += "\n# The flow's own synthesis takes the platform's cell for each clock gate.\n"
                "export VERILOG_DEFINES = -D OPENROAD_CLKGATE\n";
    return text;
}

std::string clock_tree_settings(const Handover& unit, const Destination& destination) {
    const liberty::Cell* buffer = destination.has_own_cells ? clock_buffer(unit.catalog) : nullptr;
    return fmt::format(
        "\n# A small block needs neither buffers on its ports nor dummy loads in its clock tree.\n"
        "export DONT_BUFFER_PORTS = 1\nexport CTS_ARGS = -dont_use_dummy_load -repair_clock_nets "
        "-sink_clustering_enable -sink_clustering_size {}{}\n",
        tree_shape.cluster_sinks,
        buffer == nullptr ? "" : fmt::format(" -buf_list {0} -root_buf {0}", buffer->name));
}

} // namespace

std::string write_fusesoc_core(const std::string& top, const std::string& description) {
    return fmt::format(R"(CAPI=2:
# Run as: fusesoc --cores-root . run --target sim ::{0}
name: "::{0}:0"
description: "{1}"

filesets:
  rtl:
    files: [{0}.v]
    file_type: verilogSource
  tb:
    files: [{0}_tb.v]
    file_type: verilogSource

targets:
  default:
    filesets: [rtl]
    toplevel: "{0}"
  sim:
    filesets: [rtl, tb]
    toplevel: {0}_tb
    default_tool: icarus
)",
                       top, description);
}

std::string write_orfs_config(const Handover& unit) {
    const Destination destination(unit.catalog);
    const Platform& platform = *destination.platform;
    const std::string& top = unit.harness.top;
    return fmt::format(
        R"(# Run in OpenROAD-flow-scripts/flow as: make DESIGN_CONFIG=/path/to/config.mk
{}export PLATFORM = {}
{}export DESIGN_NAME = {}
export VERILOG_FILES = {}
export SDC_FILE = {}
{}
# The core is large enough for the power straps and for the pins.
export CORE_UTILIZATION = {:g}
export CORE_MARGIN = {:g}
{}
# Extraction finds more load than the repairs reckon with.
export SETUP_SLACK_MARGIN = {:.3g}
export HOLD_SLACK_MARGIN = {:.3g}
export SLEW_MARGIN = {}
export CAP_MARGIN = {}
)",
        destination.has_own_cells ? ""
                                  : "# No platform has the unit's library at its corner, so check "
                                    "this one, and the clock.\n",
        platform.name, destination.corner_line, top, beside_config(top + ".v"),
        beside_config(top + ".orfs.sdc"), netlist_settings(unit, destination),
        core_utilization(unit, platform), platform.margin_um,
        clock_tree_settings(unit, destination),
        settings.setup_share * unit.period_ps / platform.time_unit_ps,
        settings.hold_gates * unit.catalog.gate_delay_ps() / platform.time_unit_ps,
        settings.limit_percent, settings.limit_percent);
}

std::string write_orfs_sdc(const Handover& unit) {
    const Destination destination(unit.catalog);
    return write_flow_sdc(unit, destination.platform->time_unit_ps, destination.has_own_cells);
}

std::string write_librelane_config(const Handover& unit) {
    const Destination destination(unit.catalog);
    const Platform& platform = *destination.platform;
    const bool has_own_cells = destination.has_own_cells && platform.librelane_pdk != nullptr;
    const bool takes_netlist = has_own_cells && unit.is_mapped;
    const std::string in_folder = "dir::" + unit.harness.top;
    nlohmann::ordered_json config = {
        {"DESIGN_NAME", unit.harness.top},
        {"VERILOG_FILES", {in_folder + (takes_netlist ? ".mapped.v" : ".v")}},
        {"SYNTH_ELABORATE_ONLY", takes_netlist},
        {"CLOCK_PORT", unit.harness.clocked ? nlohmann::ordered_json("clk") : nullptr},
        {"CLOCK_PERIOD", rounded_down(unit.period_ps / 1000, 8)},
        {"PNR_SDC_FILE", in_folder + ".librelane.sdc"},
        {"SIGNOFF_SDC_FILE", in_folder + ".librelane.sdc"},
        {"DESIGN_REPAIR_BUFFER_INPUT_PORTS", false},
        {"DESIGN_REPAIR_BUFFER_OUTPUT_PORTS", false},
        {"CTS_SINK_CLUSTERING_SIZE", tree_shape.cluster_sinks}};
    if (!has_own_cells) return config.dump(2) + "\n";
    config["PDK"] = platform.librelane_pdk;
    config["STD_CELL_LIBRARY"] = platform.librelane_cells;
    config["FP_CORE_UTIL"] = core_utilization(unit, platform);
    // LibreLane would derive this from the utilization, and so spread a small unit over its whole
    // core.
    config["PL_TARGET_DENSITY_PCT"] = platform.utilization + settings.density_room_percent;
    if (const liberty::Cell* buffer = clock_buffer(unit.catalog)) {
        config["CTS_ROOT_BUFFER"] = buffer->name;
        config["CTS_CLK_BUFFERS"] = {buffer->name};
    }
    return config.dump(2) + "\n";
}

std::string write_librelane_sdc(const Handover& unit) {
    const Destination destination(unit.catalog);
    return write_flow_sdc(
        unit, 1000, destination.has_own_cells && destination.platform->librelane_pdk != nullptr);
}

} // namespace flmagen
