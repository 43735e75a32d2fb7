#include "flows/handover/open_flows.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

struct Platform {
    const char* library;
    const char* name;
    double time_unit_ps;
};

/// The first stands in for a library that the flow has no platform for.
constexpr std::array<Platform, 3> platforms = {
    {{"asap7", "asap7", 1}, {"sky130hd", "sky130hd", 1000}, {"sg13g2", "ihp-sg13g2", 1000}}};

/// Low enough that a small unit's pins fit around it, in percent.
constexpr int core_utilization = 40;
/// The share of the period that an input's register, and an output's setup, is taken to need.
constexpr double port_share = 0.03;

const Platform& platform_of(const OrfsDesign& design) {
    for (const Platform& platform : platforms)
        if (design.library == platform.library) return platform;
    return platforms[0];
}

std::string port_patterns(const std::vector<PortSpec>& ports) {
    std::vector<std::string> names;
    names.reserve(ports.size());
    for (const PortSpec& port : ports) names.push_back(port.name + (port.width > 1 ? "[*]" : ""));
    return join(names, " ");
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

std::string write_orfs_config(const OrfsDesign& design) {
    const Platform& platform = platform_of(design);
    return fmt::format(
               R"(# Run in OpenROAD-flow-scripts/flow as: make DESIGN_CONFIG=/path/to/config.mk
{2}export PLATFORM = {1}
export DESIGN_NAME = {0}
export VERILOG_FILES = $(dir $(abspath $(DESIGN_CONFIG))){0}.v
export SDC_FILE = $(dir $(abspath $(DESIGN_CONFIG))){0}.orfs.sdc
export CORE_UTILIZATION = {3}
)",
               design.harness.top, platform.name,
               design.library == platform.library ? ""
                                                  : "# The unit was built for a library that has "
                                                    "no platform there, so check this one.\n",
               core_utilization) +
           (design.library != platform.library
                ? ""
                : fmt::format("\n# To skip synthesis, and keep the mapping of a full flmagen "
                              "run:\n# export SYNTH_NETLIST_FILES = $(dir $(abspath "
                              "$(DESIGN_CONFIG))){}.mapped.v\n",
                              design.harness.top));
}

std::string write_orfs_sdc(const OrfsDesign& design) {
    const Harness& harness = design.harness;
    const double unit_ps = platform_of(design).time_unit_ps;
    std::string sdc =
        fmt::format("# Times are in units of {0:g} ps.\ncreate_clock -name clk -period {1:.8g}{2}\n"
                    "set_input_delay {3:.4g} -clock clk [get_ports {{{4}}}]\nset_output_delay "
                    "{3:.4g} -clock clk [get_ports {{{5}}}]\n",
                    unit_ps, design.period_ps / unit_ps, harness.clocked ? " [get_ports clk]" : "",
                    port_share * design.period_ps / unit_ps, port_patterns(harness.inputs),
                    port_patterns(harness.outputs));
    if (design.slow_registers.empty()) return sdc;
    return sdc +
           fmt::format(
               "\n# These registers hold still for {0} cycles.\nset_multicycle_path {0} -setup "
               "-from [get_cells {2}]\nset_multicycle_path {1} -hold -from [get_cells {2}]\n",
               design.slow_cycles, design.slow_cycles - 1, design.slow_registers);
}

} // namespace flmagen
