#include "flows/power/design.hpp"

#include "base/text.hpp"
#include "flows/constraints/clocking.hpp"
#include "flows/constraints/ports.hpp"
#include "flows/rtl/lowering.hpp"
#include "flows/rtl/rtl_graph.hpp"
#include "netlist/mapped/loops.hpp"
#include "netlist/verilog/module_constraints.hpp"
#include "netlist/verilog/parser.hpp"
#include "netlist/verilog/reader.hpp"
#include "netlist/wires/spef.hpp"

namespace flmagen {
namespace {

Netlist read_mapped(const PowerJob& job, const verilog::Preprocessing& preprocessing,
                    const Cells& cells) {
    NetlistFiles files{.preprocessing = preprocessing, .keeps_outline = !job.sdc.empty()};
    for (const std::string& file : job.netlists) files.streams.push_back(open_text(file));
    try {
        return read_netlist(files, job.top, cells.catalog.library);
    } catch (const verilog::NeedsElaboration& refusal) {
        try {
            return elaborate_netlist(
                {job.netlists, job.top, preprocessing, {}, files.keeps_outline},
                cells.catalog.library);
        } catch (const Unsimulable&) {
            throw;
        } catch (const InputError&) {
            throw refusal; // it names the user's line, and what to do if the design is RTL
        }
    }
}

/// The inputs that set_case_analysis holds constant, as one-value ranges. The points' indices refer
/// to stimulus_bits.
std::vector<InputRange> held_inputs(const std::vector<HeldPoint>& held, const Netlist& design) {
    std::vector<std::string> names;
    for (const NetPort& port : design.inputs)
        for (std::size_t bit = 0; bit < port.bits.size(); ++bit)
            names.push_back(port.bits.size() == 1 ? port.name : port.bit_name(bit));
    std::vector<InputRange> ranges;
    for (const auto& [point, level] : held)
        if (point.kind == TimingPoint::Kind::input && point.index < names.size())
            ranges.push_back({names[point.index], level ? 1 : 0, level ? 1 : 0, true});
    return ranges;
}

void set_wires(const PowerJob& job, const Netlist& design, const Cells& cells,
               Constraints& constraints, Report& report) {
    const Wires of_sdc = std::exchange(constraints.wires, job.measurement.wires(cells));
    if (!of_sdc.net_ff.empty() && (job.measurement.place || !job.spef.empty())) {
        report.warnings.emplace_back("set_load on a net has no effect beside --spef or --place");
    } else if (!of_sdc.net_ff.empty()) {
        constraints.wires.source = Wires::Source::sdc;
        constraints.wires.net_ff = of_sdc.net_ff;
    }
    if (job.spef.empty()) return;
    Spef spef = read_spef(open_text(job.spef), design, job.spef_scale);
    constraints.wires.source = Wires::Source::spef;
    constraints.wires.net_ff = std::move(spef.net_ff);
    report.warnings.insert(report.warnings.end(), spef.warnings.begin(), spef.warnings.end());
}

} // namespace

Netlist read_design(const PowerJob& job, const Cells& cells) {
    const verilog::Preprocessing preprocessing =
        verilog::preprocessing_of(job.defines, job.includes);
    if (job.rtl.empty()) {
        Netlist netlist = read_mapped(job, preprocessing, cells);
        mark_loops(netlist);
        return netlist;
    }
    Netlist lowered = lower_rtl({job.rtl, job.top, preprocessing, job.parameters, !job.sdc.empty()},
                                *cells.catalog.library);
    open_loops(lowered, cells.catalog);
    return lowered;
}

void require_tables(const Netlist& netlist) {
    for (const Instance& instance : netlist.instances)
        for (const liberty::Pin& output : instance.cell->outputs) {
            const auto has_power = [](const liberty::Pin& pin) { return !pin.powers.empty(); };
            const bool powered =
                has_power(output) || std::ranges::any_of(instance.cell->inputs, has_power);
            if (!instance.inputs.empty() && instance.cell->kind != liberty::Cell::Kind::macro &&
                (output.arcs.empty() || !powered))
                netlist.locate(instance.line)
                    .refuse("the library has no {} tables for the cell {}",
                            powered ? "timing" : "power", quote(instance.cell->name));
        }
}

Constraints constraints_of(const PowerJob& job, Netlist& design, const Cells& cells, Report& report,
                           std::vector<std::filesystem::path>& inputs) {
    SdcFile sdc;
    if (!job.sdc.empty())
        sdc = read_sdc({job.sdc, job.includes, job.variables}, design, cells.catalog,
                       !job.rtl.empty());
    design.outline.reset();
    inputs.insert(inputs.end(), sdc.files.begin(), sdc.files.end());
    std::vector<InputRange> held = held_inputs(sdc.constraints.held, design);
    ClockOptions options = job.clock_options();
    for (const InputRange& range : held) options.data_inputs.push_back(range.port + "=");
    Constraints constraints =
        settle_clocks(design, options, std::move(sdc), cells.default_mhz, report.warnings);
    for (const std::string& file : job.rtl.empty() ? job.netlists : job.rtl)
        for (const ModuleConstraints& module : read_module_constraints(file))
            module.apply(design, constraints);
    if (!job.ranges.empty() || !job.measurement.vectors.empty()) constraints.ranges.clear();
    // The flags come last, and so prevail.
    for (InputRange& range : held)
        if (find_input_bit(design, range.port)) constraints.ranges.push_back(std::move(range));
    for (const std::string& range : job.ranges)
        constraints.ranges.push_back(parse_range(range, design));
    for (const std::string& reset : split(job.recorded() ? "" : job.resets, ","))
        constraints.resets.push_back(parse_reset(reset, design));
    set_wires(job, design, cells, constraints, report);
    return constraints;
}

} // namespace flmagen
