#include "flows/tools/opensta.hpp"

#include "base/text.hpp"
#include "flows/tools/sdc.hpp"
#include "flows/tools/tool.hpp"
#include "flows/tools/yosys.hpp"
#include "netlist/verilog/netlist_names.hpp"
#include "netlist/verilog/netlist_writer.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

constexpr const char* slack_label = "worst setup slack: ";

std::string reading_commands(const std::string& top) {
    return fmt::format(
        "read_liberty cells.lib\nread_verilog {0}.mapped.v\nlink_design {0}\nread_sdc {0}.sdc\n",
        top);
}

} // namespace

std::string write_power_script(const std::string& top, const std::string& saif) {
    return fmt::format(
        "# Run with OpenSTA 3 as: sta -no_splash -exit power.tcl\n{}read_saif -scope {} {}\n"
        "report_activity_annotation\nreport_power -digits 5\n",
        reading_commands(top), top, saif);
}

std::filesystem::path keep_mapped(const Netlist& netlist, const Preamble& preamble,
                                  Workspace& workspace) {
    const std::string name = netlist.name + ".mapped.v";
    workspace.keep(name, write_verilog(netlist, preamble));
    return workspace.path() / name;
}

double sign_off(const Netlist& netlist, const Environment& environment,
                const liberty::Catalog& catalog, const Preamble& preamble, Workspace& workspace) {
    const Netlist plain = plain_copy(netlist).netlist;
    keep_mapped(plain, preamble, workspace);
    return time_mapped(plain, netlist, environment, catalog, workspace);
}

double time_mapped(const Netlist& netlist, const Netlist& named, const Environment& environment,
                   const liberty::Catalog& catalog, Workspace& workspace) {
    const std::string& top = netlist.name;
    workspace.keep(top + ".sdc", write_sdc(netlist, environment));
    std::vector<const liberty::Cell*> cells = netlist.cells();
    for (const SdcCommand& command : environment.commands)
        for (const char* flag : {"-lib_cell", "-cell"})
            if (const SdcArgument* driver = command.find(flag))
                if (const liberty::Cell* cell = catalog.library->find(driver->text))
                    cells.push_back(cell);
    workspace.keep("cells.lib", library_for_tools(catalog, cells));
    workspace.keep(
        "timing.tcl",
        fmt::format("# Run as: sta -no_splash -exit timing.tcl\n{}"
                    "report_checks -path_delay max -digits 4\nputs \"{}[worst_slack]\"\n",
                    reading_commands(top), slack_label));
    const Completion completion =
        tools::opensta.run({"-no_splash", "-no_init", "-exit", "timing.tcl"}, workspace.path());
    // OpenSTA goes on after an error, and a constraint that matches nothing is only a warning.
    std::optional<double> slack;
    for (const std::string& line : split(completion.output, "\r\n")) {
        if (line.starts_with("Error") ||
            (line.starts_with("Warning") && line.find("not found") != std::string::npos))
            tools::opensta.fail({.output = line});
        if (line.starts_with(slack_label))
            slack = to_real(trim(line.substr(std::string_view(slack_label).size())));
    }
    if (!slack) tools::opensta.fail(completion);
    workspace.keep("timing.txt", with_own_names(completion.output, named));
    // With no path at all, as when every output is constant, OpenSTA gives 1e30.
    return std::min(*slack * netlist.library->time_unit_ps, environment.period_ps);
}

} // namespace flmagen
