#include "netlist/graph/blif.hpp"

#include <fmt/format.h>

namespace flmagen {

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
        const std::size_t count = node.inputs().size();
        for (unsigned o = 0; node.is_logic() && o < node.outputs(); ++o) {
            text += ".names";
            for (const Signal input : node.inputs()) text += fmt::format(" w{}", input.wire());
            text += fmt::format(" w{}\n", Signal::of(id, o).wire());
            for (unsigned row = 0; row < 1U << count; ++row) {
                const auto read = [&](std::size_t k) {
                    return (row >> (count - 1 - k) & 1) ^ unsigned { node.in[k].inverted() };
                };
                unsigned value = 0;
                evaluate(node.gate, o, read(0), read(1), count == 3 ? read(2) : 0, value);
                if ((value & 1) != 0) text += fmt::format("{:0{}b} 1\n", row, count);
            }
        }
    }
    return text + ".end\n";
}

} // namespace flmagen
