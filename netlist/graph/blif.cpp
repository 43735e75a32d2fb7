#include "netlist/graph/blif.hpp"

#include <fmt/format.h>

namespace flmagen {

namespace {

/// A gate's output as a sum of products. ABC builds its initial graph from these, so each has as
/// few terms as possible.
std::vector<std::string> products_of(Gate gate, unsigned output) {
    if (gate == Gate::both || (gate == Gate::half_adder && output == 1)) return {"11"};
    if (gate == Gate::differ || gate == Gate::half_adder) return {"10", "01"};
    if (gate == Gate::mux) return {"11-", "0-1"};
    if (gate == Gate::majority || output == 1) return {"11-", "1-1", "-11"};
    return {"100", "010", "001", "111"};
}

} // namespace

std::string write_blif(const Graph& graph, const Word& sources, const Word& sinks) {
    std::string text = ".model logic\n";
    for (std::size_t i = 0; i < sources.size(); ++i) text += fmt::format(".inputs i{}\n", i);
    for (std::size_t i = 0; i < sinks.size(); ++i) text += fmt::format(".outputs o{}\n", i);
    text += ".names w0\n";
    for (std::size_t i = 0; i < sources.size(); ++i)
        text +=
            fmt::format(".names i{} w{}\n{:d} 1\n", i, sources[i].wire(), !sources[i].inverted());
    for (std::size_t i = 0; i < sinks.size(); ++i)
        text += fmt::format(".names w{} o{}\n{:d} 1\n", sinks[i].wire(), i, !sinks[i].inverted());
    for (NodeId id = 1; id < graph.size(); ++id) {
        const Node& node = graph.nodes[id];
        for (unsigned o = 0; node.is_logic() && o < node.outputs(); ++o) {
            text += ".names";
            for (const Signal input : node.inputs()) text += fmt::format(" w{}", input.wire());
            text += fmt::format(" w{}\n", Signal::of(id, o).wire());
            for (std::string product : products_of(node.gate, o)) {
                for (std::size_t k = 0; k < product.size(); ++k)
                    if (product[k] != '-' && node.in[k].inverted())
                        product[k] = product[k] == '1' ? '0' : '1';
                text += product + " 1\n";
            }
        }
    }
    return text + ".end\n";
}

} // namespace flmagen
