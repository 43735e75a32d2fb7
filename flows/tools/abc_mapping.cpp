// Adders and registers that are bound to library cells stay outside ABC: their outputs become ABC's
// inputs, and their inputs become ABC's outputs. The gates that ABC maps are then joined with those
// cells into the BLIF text that Yosys would have written.
#include "flows/tools/abc_mapping.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/tools/tool.hpp"
#include "flows/tools/yosys_blif.hpp"
#include "netlist/graph/blif.hpp"

namespace flmagen {
namespace {

/// Splits the graph into the combinational logic that ABC maps, and BLIF text for the ports and
/// bound cells around it. As in write_blif, the logic's inputs are named i0, i1 and so on, and its
/// outputs o0, o1.
class Surroundings {
public:
    Surroundings(const Graph& graph, const std::vector<Binding>& bindings,
                 const liberty::Catalog& catalog)
        : graph_(graph), logic_(graph) {
        if (graph.count(Gate::flip_flop) > 0) text_ += ".inputs clk\n";
        for (const Port& port : graph.inputs)
            for (std::size_t i = 0; i < port.bits.size(); ++i)
                text_ += fmt::format(".inputs {0}\n.conn {0} {1}\n", port.bit_name(i),
                                     source(port.bits[i]));
        for (const Port& port : graph.outputs)
            for (std::size_t i = 0; i < port.bits.size(); ++i)
                text_ += fmt::format(".outputs {0}\n.conn {1} {0}\n", port.bit_name(i),
                                     sink(port.bits[i]));
        for (NodeId id = 0; id < graph.size(); ++id) {
            if (bindings[id] == Binding::gates) continue;
            const bool inverted = bindings[id] == Binding::inverted_cell;
            const Gate gate = graph.nodes[id].gate;
            if (gate == Gate::flip_flop)
                add_register(id, catalog.flip_flop, inverted);
            else
                add_adder(id,
                          (gate == Gate::full_adder ? catalog.full_adder : catalog.half_adder)
                              .value_or(liberty::AdderCell()),
                          inverted);
            text_ += fmt::format("\n.cname {}\n", graph.name_of(id));
            logic_.nodes[id].gate = Gate::input;
        }
    }

    [[nodiscard]] std::string logic_blif() const { return write_blif(logic_, sources_, sinks_); }
    [[nodiscard]] bool has_logic() const { return !sinks_.empty(); }
    [[nodiscard]] const std::string& text() const { return text_; }

private:
    std::string source(Signal signal) {
        sources_.push_back(signal);
        return fmt::format("i{}", sources_.size() - 1);
    }

    std::string sink(Signal signal) {
        const auto [entry, is_new] = sink_numbers_.try_emplace(signal, sinks_.size());
        if (is_new) sinks_.push_back(signal);
        return fmt::format("o{}", entry->second);
    }

    void add_register(NodeId id, const liberty::StorageCell& storage, bool inverted) {
        const liberty::Cell& cell = *storage.cell;
        text_ += ".subckt " + cell.name;
        for (int pin = 0; pin < std::ssize(cell.inputs); ++pin)
            text_ += fmt::format(" {}={}", cell.inputs[pin].name,
                                 pin == storage.clock ? "clk"
                                 : pin == storage.data
                                     ? sink(graph_.nodes[id].in[0].inverted_if(inverted))
                                 : (storage.tied_high >> pin & 1) != 0 ? "$true"
                                                                       : "$false");
        text_ += fmt::format(" {}={}", cell.outputs[storage.output].name,
                             source(Signal::of(id).inverted_if(storage.inverted != inverted)));
    }

    void add_adder(NodeId id, const liberty::AdderCell& adder, bool inverted) {
        const liberty::Cell& cell = *adder.cell;
        text_ += ".subckt " + cell.name;
        for (std::size_t pin = 0; pin < cell.inputs.size(); ++pin)
            text_ += fmt::format(" {}={}", cell.inputs[pin].name,
                                 sink(graph_.nodes[id].in[pin].inverted_if(inverted)));
        text_ += fmt::format(" {}={}", cell.outputs[adder.sum].name,
                             source(Signal::of(id, 0).inverted_if(adder.sum_inverted != inverted)));
        text_ +=
            fmt::format(" {}={}", cell.outputs[1 - adder.sum].name,
                        source(Signal::of(id, 1).inverted_if(adder.carry_inverted != inverted)));
    }

    const Graph& graph_;
    Graph logic_; ///< A copy of the graph in which the bound nodes are inputs.
    Word sources_;
    Word sinks_;
    std::map<Signal, std::size_t> sink_numbers_;
    std::string text_ = ".model logic\n";
};

/// Rewrites ABC's BLIF: gates become `.subckt` lines, and constants and plain wires become `.conn`.
std::string as_cells(const std::string& abc_blif) {
    std::string text;
    for (const std::string& line : split(replace_all(abc_blif, "\\\n", " "), "\n")) {
        if (!line.starts_with(".gate") && !line.starts_with(".barbuf") &&
            !line.starts_with(".names"))
            continue;
        const std::vector<std::string> words = split(line, " ");
        const auto net = [&](std::size_t i) {
            return words.at(i).substr(words.at(i).find('=') + 1);
        };
        if (words[0] != ".gate")
            text += fmt::format(".conn {} {}\n", net(1), net(2));
        else if (words.at(1) == "_wire_")
            text += fmt::format(".conn {} {}\n", net(2), net(3));
        else if (words[1] == "_zero_" || words[1] == "_one_")
            text += fmt::format(".conn {} {}\n", words[1] == "_one_" ? "$true" : "$false", net(2));
        else
            text += ".subckt " + join({words.begin() + 1, words.end()}, " ") + "\n";
    }
    return text;
}

} // namespace

bool can_map_without_yosys(const Graph& graph) {
    // Another Yosys brings an ABC of its own, which only it can be relied on to find.
    const std::optional<std::filesystem::path> abc = tools::abc.find();
    return graph.count(Gate::clock_gate) == 0 && abc &&
           abc->parent_path() == tools::yosys.path().parent_path();
}

Netlist map_without_yosys(const Graph& graph, const std::vector<Binding>& bindings,
                          const std::string& genlib, const liberty::Catalog& catalog,
                          Mapping mapping) {
    const Surroundings around(graph, bindings, catalog);
    std::string gates;
    if (around.has_logic()) {
        const Workspace workspace;
        workspace.write("cells.genlib", genlib);
        workspace.write("logic.blif", around.logic_blif());
        workspace.write("map.abc", "read_blif logic.blif\nread_library cells.genlib\n" +
                                       abc_script(catalog, mapping) + "write_blif mapped.blif\n");
        const Completion completion = tools::abc.run({"-s", "-f", "map.abc"}, workspace.path());
        if (!exists(workspace.path() / "mapped.blif")) tools::abc.fail(completion);
        gates = as_cells(read_bytes(workspace.path() / "mapped.blif"));
    }
    return read_yosys_blif(around.text() + gates + ".end\n", catalog.library);
}

} // namespace flmagen
