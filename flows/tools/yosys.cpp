#include "flows/tools/yosys.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/tools/tool.hpp"
#include "flows/tools/yosys_blif.hpp"
#include "liberty/summary.hpp"
#include "liberty/writer.hpp"
#include "netlist/verilog/graph_writer.hpp"
#include "netlist/verilog/names.hpp"

#include <algorithm>

namespace flmagen {
namespace {

using liberty::Cell;

/// How the gates are priced for ABC.
constexpr struct GateCosts {
    /// Energy's weight in a gate's cost; the rest is area. A higher value gives larger gates that
    /// use less energy.
    double energy_share = 0.6;
    double least_delay_gates = 0.1; ///< Keeps every path's delay positive.
} gate_costs;

/// ABC must have constants and a buffer among its gates. These come back as plain wires.
constexpr const char* wire_gates = "GATE _zero_ 0 Y=CONST0;\nGATE _one_ 0 Y=CONST1;\n";
constexpr const char* wire_buffer = "GATE _wire_ 1 Y=A; PIN A NONINV 1 999 1 0 1 0\n";
constexpr const char* wire_modules = R"(// ABC's constants and buffer, which are no cells.
module _zero_ (output Y); assign Y = 1'b0; endmodule
module _one_ (output Y); assign Y = 1'b1; endmodule
module _wire_ (input A, output Y); assign Y = A; endmodule
)";

/// The cell's function as a sum of products, the only form that ABC reads reliably.
std::string genlib_function(const Cell& cell) {
    std::vector<std::string> products;
    for (std::uint32_t bits = 0; bits < 1U << cell.inputs.size(); ++bits) {
        if (!cell.outputs[0].function(bits)) continue;
        std::vector<std::string> literals;
        for (std::size_t i = 0; i < cell.inputs.size(); ++i)
            literals.push_back(((bits >> i & 1) != 0 ? "" : "!") + cell.inputs[i].name);
        products.push_back(join(literals, "*"));
    }
    return join(products, "+");
}

/// The energy of one transition on each input, plus one on the output.
double toggle_energy_fj(const Cell& cell, const liberty::Summary& summary,
                        const liberty::Catalog& catalog, double load_ff) {
    double energy_fj = 0;
    for (std::size_t i = 0; i < cell.inputs.size(); ++i)
        energy_fj +=
            catalog.library->switching_fj(cell.inputs[i].mean_capacitance_ff()) +
            std::max(0.0, summary.paths[0][i].energy_fj.at(catalog.typical_slew_ps(), load_ff)) /
                static_cast<double>(cell.inputs.size());
    return energy_fj;
}

/// Writes ABC's gate library, with the smallest cell of each function; sizing comes later. ABC
/// minimizes the area field, so that field holds a blend of area and energy, both relative to the
/// inverter's.
std::string write_genlib(const liberty::Catalog& catalog, Techniques techniques) {
    const double energy_share =
        techniques.has(Technique::energy_mapping) ? gate_costs.energy_share : 0;
    std::string text = wire_gates;
    if (catalog.buffers.empty()) text += wire_buffer;
    const Cell& inverter = *catalog.inverters.front();
    const double slew_ps = catalog.clock_slew_ps();
    const double load_ff = catalog.typical_load_ff();
    const double inverter_fj =
        std::max(1e-9, toggle_energy_fj(inverter, liberty::Summary(inverter), catalog, load_ff));

    for (const Cell* cell : catalog.gates) {
        const liberty::Truth truth = liberty::truth_of(*cell);
        if (catalog.gate(cell->inputs.size(), truth) != cell || truth == 0) continue;
        const liberty::Summary summary(*cell);
        text += fmt::format(
            "GATE {} {:.4f} {}={};\n", cell->name,
            (1 - energy_share) * (inverter.area_um2 > 0 ? cell->area_um2 / inverter.area_um2 : 1) +
                energy_share * toggle_energy_fj(*cell, summary, catalog, load_ff) / inverter_fj,
            cell->outputs[0].name, genlib_function(*cell));
        for (std::size_t i = 0; i < cell->inputs.size(); ++i)
            text +=
                fmt::format("  PIN {0} UNKNOWN 1 999 {1:.3f} 0 {1:.3f} 0\n", cell->inputs[i].name,
                            std::max(gate_costs.least_delay_gates,
                                     summary.paths[0][i].delay_ps.at(slew_ps, load_ff) /
                                         catalog.gate_delay_ps()));
    }
    return text;
}

/// A techmap module that wraps one cell. `outputs` maps each output pin to the port that it drives,
/// and to whether it drives that port inverted.
std::string binding_module(const std::string& name, const std::string& ports, const Cell& cell,
                           const std::vector<std::string>& inputs,
                           const std::map<int, std::pair<std::string, bool>>& outputs) {
    std::string body;
    std::vector<std::string> pins;
    for (std::size_t i = 0; i < inputs.size(); ++i)
        pins.push_back(fmt::format(".{}({})", identifier(cell.inputs[i].name), inputs[i]));
    for (const auto& [pin, port] : outputs) {
        body += fmt::format("  wire {0}_pin;\n  assign {0} = {1}{0}_pin;\n", port.first,
                            port.second ? "~" : "");
        pins.push_back(fmt::format(".{}({}_pin)", identifier(cell.outputs[pin].name), port.first));
    }
    return fmt::format("module {} ({});\n{}  {} _TECHMAP_REPLACE_ ({});\nendmodule\n\n", name,
                       ports, body, identifier(cell.name), join(pins, ", "));
}

std::vector<std::string> storage_inputs(const liberty::StorageCell& storage,
                                        const std::string& data) {
    std::vector<std::string> inputs;
    for (std::size_t i = 0; i < storage.cell->inputs.size(); ++i)
        inputs.emplace_back((storage.tied_high >> i & 1) != 0 ? "1'b1" : "1'b0");
    inputs[storage.clock] = "clk";
    inputs[storage.data] = data;
    return inputs;
}

std::string bound_name(const std::string& top, Gate gate, Binding binding) {
    return helper_module(top, gate) + (binding == Binding::cell ? "_cell" : "_inverted");
}

std::string write_techmap(const std::string& top, const liberty::Catalog& catalog) {
    std::string text = "// The library's adders and registers, as they are and between inverters, "
                       "which ABC then absorbs.\n";
    for (const Binding binding : {Binding::cell, Binding::inverted_cell}) {
        const bool inverted = binding == Binding::inverted_cell;
        const std::string sign = inverted ? "~" : "";
        const auto add_adder = [&](Gate gate, const liberty::AdderCell& adder,
                                   const std::string& ports,
                                   const std::vector<std::string>& inputs) {
            text += binding_module(bound_name(top, gate, binding), ports + ", output s, output co",
                                   *adder.cell, inputs,
                                   {{adder.sum, {"s", adder.sum_inverted != inverted}},
                                    {1 - adder.sum, {"co", adder.carry_inverted != inverted}}});
        };
        if (catalog.full_adder)
            add_adder(Gate::full_adder, *catalog.full_adder, "input a, input b, input ci",
                      {sign + "a", sign + "b", sign + "ci"});
        if (catalog.half_adder && !inverted)
            add_adder(Gate::half_adder, *catalog.half_adder, "input a, input b", {"a", "b"});
        const liberty::StorageCell& flip_flop = catalog.flip_flop;
        text += binding_module(bound_name(top, Gate::flip_flop, binding),
                               "input clk, input d, output q", *flip_flop.cell,
                               storage_inputs(flip_flop, sign + "d"),
                               {{flip_flop.output, {"q", flip_flop.inverted != inverted}}});
        if (catalog.clock_gate && !inverted)
            text += binding_module(
                bound_name(top, Gate::clock_gate, binding), "input clk, input enable, output gated",
                *catalog.clock_gate->cell, storage_inputs(*catalog.clock_gate, "enable"),
                {{0, {"gated", false}}});
    }
    return text + wire_modules;
}

/// The Verilog needs no preprocessor, but Yosys 0.69 crashes on `read_verilog -nopp`.
std::string write_script(const std::string& top) {
    std::string script =
        fmt::format("# Run as: yosys -s synth.ys\n# flmagen then buffers and sizes these cells "
                    "into {0}.mapped.v.\n\n"
                    "# Read\nread_liberty -lib -ignore_miss_func cells.lib\nread_verilog {0}.v\n\n"
                    "# Bind adders and registers to cells, each in the polarity chosen for it\n",
                    top);
    for (const Binding binding : {Binding::cell, Binding::inverted_cell}) {
        script += fmt::format("select -read {}\n",
                              binding == Binding::cell ? "synth.plain.txt" : "synth.inverted.txt");
        for (const Gate gate :
             {Gate::half_adder, Gate::full_adder, Gate::flip_flop, Gate::clock_gate})
            script += fmt::format("chtype -map {} {}\n", helper_module(top, gate),
                                  bound_name(top, gate, binding));
    }
    return script +
           fmt::format(
               "select -clear\ntechmap -map synth.cells.v\nhierarchy -check -top {0}\nflatten\n\n"
               "# Map the rest\nsimplemap\nopt_clean -purge\nabc -genlib synth.genlib -script "
               "synth.abc\n"
               "techmap -map synth.cells.v\n\n"
               "# flmagen stops here and takes the cells as BLIF, which is quicker to write\n"
               "write:\nopt_clean -purge\nwrite_verilog -noattr -noexpr {0}.unsized.v\n",
               top);
}

} // namespace

// amap needs -m to see a multiplexer in an AND-OR gate, but with it can wire a real multiplexer
// cell wrongly. Libraries that have one get another mapper. `dch -f` would be quicker, but gives
// up to 2 % more area.
std::string abc_script(const liberty::Catalog& catalog, Mapping mapping) {
    if (mapping == Mapping::fastest) return "strash\nmap\n";
    const bool multiplexers = std::ranges::any_of(catalog.gates, [](const Cell* cell) {
        constexpr std::array<liberty::Truth, 6> selections = {0xca, 0xac, 0xe2, 0xb8, 0xe4, 0xd8};
        const liberty::Truth truth = liberty::truth_of(*cell);
        return cell->inputs.size() == 3 && std::ranges::count(selections, truth) +
                                                   std::ranges::count(selections, truth ^ 0xff) >
                                               0;
    });
    return fmt::format("strash\n{}{}\n", mapping == Mapping::restructured ? "dch\n" : "",
                       multiplexers ? "&get -n\n&nf -R 10000\n&put" : "amap -m -F 20");
}

std::string library_for_tools(const liberty::Catalog& catalog, std::vector<const Cell*> cells) {
    cells.push_back(catalog.flip_flop.cell);
    if (catalog.full_adder) cells.push_back(catalog.full_adder->cell);
    if (catalog.half_adder) cells.push_back(catalog.half_adder->cell);
    if (catalog.clock_gate) cells.push_back(catalog.clock_gate->cell);
    std::ranges::sort(cells, {}, &Cell::name);
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    return liberty::write_library(*catalog.library, cells);
}

SynthesisFiles library_files(const std::string& top, const liberty::Catalog& catalog,
                             Techniques techniques) {
    return {{"synth.cells.v", write_techmap(top, catalog)},
            {"synth.genlib", write_genlib(catalog, techniques)},
            {"synth.ys", write_script(top)},
            {"cells.lib", library_for_tools(catalog, {})}};
}

SynthesisFiles binding_files(const Graph& graph, const std::vector<Binding>& bindings,
                             const std::string& top) {
    std::map<Binding, std::string> lists;
    for (NodeId id = 0; id < graph.size(); ++id)
        if (bindings[id] != Binding::gates)
            lists[bindings[id]] += top + "/" + graph.name_of(id) + "\n";
    return {{"synth.plain.txt", lists[Binding::cell]},
            {"synth.inverted.txt", lists[Binding::inverted_cell]}};
}

Netlist synthesize(const SynthesisFiles& files, const liberty::Catalog& catalog, Mapping mapping,
                   Workspace& workspace) {
    for (const auto& [name, text] : files) workspace.keep(name, text);
    workspace.keep("synth.abc", abc_script(catalog, mapping));
    const std::filesystem::path mapped = workspace.path() / "synth.blif";
    std::filesystem::remove(mapped);
    const Completion completion = tools::yosys.run(
        {"-q", "-p", "script synth.ys :write; write_blif -impltf -conn -cname synth.blif"},
        workspace.path());
    if (!exists(mapped)) tools::yosys.fail(completion);
    return read_yosys_blif(read_bytes(mapped), catalog.library);
}

} // namespace flmagen
