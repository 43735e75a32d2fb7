#include "netlist/verilog/graph_writer.hpp"

#include "base/text.hpp"
#include "netlist/verilog/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace flmagen {
namespace {

struct Helper {
    Gate gate;
    const char* suffix;
    const char* definition;
};

constexpr std::array<Helper, 4> helpers = {{
    {Gate::half_adder, "_half_adder",
     "(input wire a, input wire b, output wire s, output wire co);\n"
     "  assign s = a ^ b;\n  assign co = a & b;\n"},
    {Gate::full_adder, "_full_adder",
     "(input wire a, input wire b, input wire ci, output wire s, output wire co);\n"
     "  assign s = a ^ b ^ ci;\n  assign co = (a & b) | (ci & (a | b));\n"},
    {Gate::flip_flop, "_flip_flop",
     "(input wire clk, input wire d, output reg q);\n  always @(posedge clk) q <= d;\n"},
    {Gate::clock_gate, "_clock_gate",
     "(input wire clk, input wire enable, output wire gated);\n"
     "`ifdef OPENROAD_CLKGATE\n  // OpenROAD-flow-scripts makes this the platform's own cell.\n"
     "  OPENROAD_CLKGATE gate (.CK(clk), .E(enable), .GCK(gated));\n`else\n"
     "  // Replace this module with your library's integrated clock gate.\n"
     "  reg open;\n  /* verilator lint_off LATCH */\n  always @* if (!clk) open = enable;\n"
     "  /* verilator lint_on LATCH */\n  assign gated = clk & open;\n`endif\n"},
}};

class GraphWriter {
public:
    GraphWriter(const Graph& graph, const std::string& top)
        : graph_(graph), top_(top), names_(graph.wires()) {
        for (NodeId id = 1; id < graph.size(); ++id) {
            const Node& node = graph.nodes[id];
            const std::string name = graph.name_of(id);
            names_[Signal::of(id).wire()] = name + (node.is_adder()   ? "_s"
                                                    : node.is_logic() ? ""
                                                                      : "_q");
            if (node.is_adder()) names_[Signal::of(id, 1).wire()] = name + "_c";
            if (node.gate != Gate::flip_flop) continue;
            const std::string bus = graph.name_stem(id) + "_q";
            names_[Signal::of(id).wire()] = fmt::format("{}[{}]", bus, register_buses_[bus]++);
        }
        for (const Port& port : graph.inputs)
            for (std::size_t i = 0; i < port.bits.size(); ++i)
                names_[port.bits[i].wire()] = port.bit_name(i);
    }

    std::string module(bool clocked) {
        std::vector<std::string> ports;
        if (clocked) ports.emplace_back("  input wire clk");
        for (const Port& port : graph_.inputs) ports.push_back(declaration("input", port));
        for (const Port& port : graph_.outputs) ports.push_back(declaration("output", port));
        text_ = fmt::format("module {} (\n{}\n);\n", top_, join(ports, ",\n"));
        for (const auto& [bus, width] : register_buses_)
            text_ += fmt::format("  wire [{}:0] {};\n", width - 1, bus);
        for (NodeId id = 1; id < graph_.size(); ++id)
            if (graph_.nodes[id].gate == Gate::clock_gate)
                text_ += fmt::format("  wire {};\n", name(Signal::of(id)));
        write_nodes([](const Node& node) { return node.is_logic(); });
        write_nodes([](const Node& node) { return node.gate >= Gate::flip_flop; });
        text_ += "\n";
        for (const Port& port : graph_.outputs)
            for (std::size_t i = 0; i < port.bits.size(); ++i)
                text_ += fmt::format("  assign {} = {};\n", port.bit_name(i), name(port.bits[i]));
        write_unused_inputs(clocked);
        return std::move(text_) + "endmodule\n";
    }

private:
    static std::string declaration(const char* direction, const Port& port) {
        const std::string range =
            port.bits.size() == 1 ? "" : fmt::format("[{}:0] ", port.bits.size() - 1);
        return fmt::format("  {} wire {}{}", direction, range, port.name);
    }

    [[nodiscard]] std::string name(Signal signal) const {
        if (signal.is_constant()) return signal == high ? "1'b1" : "1'b0";
        return (signal.inverted() ? "~" : "") + names_[signal.wire()];
    }

    static std::string heading(const Block& block) {
        return block.description.empty() ? block.name : block.name + ": " + block.description;
    }

    void write_nodes(bool (*wanted)(const Node&)) {
        std::uint32_t block = 0;
        for (NodeId id = 1; id < graph_.size(); ++id) {
            const Node& node = graph_.nodes[id];
            if (!wanted(node)) continue;
            if (std::exchange(block, node.block) != node.block)
                text_ += "\n  // " + heading(graph_.blocks[block]) + "\n";
            text_ += "  " + statement(id) + ";\n";
        }
    }

    [[nodiscard]] std::string statement(NodeId id) const {
        const Node& node = graph_.nodes[id];
        const std::string y = name(Signal::of(id));
        const std::string a = name(node.in[0]);
        const std::string b = name(node.in[1]);
        const std::string c = name(node.in[2]);
        const auto instance = [&] {
            return helper_module(top_, node.gate) + " " + graph_.name_of(id);
        };
        switch (node.gate) {
        case Gate::both: return fmt::format("wire {} = {} & {}", y, a, b);
        case Gate::differ: return fmt::format("wire {} = {} ^ {}", y, a, b);
        case Gate::mux: return fmt::format("wire {} = {} ? {} : {}", y, a, b, c);
        case Gate::majority:
            return fmt::format("wire {0} = ({1} & {2}) | ({3} & ({1} | {2}))", y, a, b, c);
        case Gate::flip_flop:
            return fmt::format("{} (.clk({}), .d({}), .q({}))", instance(),
                               node.in[1] == high ? "clk" : b, a, y);
        case Gate::clock_gate:
            return fmt::format("{} (.clk(clk), .enable({}), .gated({}))", instance(), a, y);
        default:
            return fmt::format("wire {0}, {1};\n  {2} (.a({3}), .b({4}), {5}.s({0}), .co({1}))", y,
                               name(Signal::of(id, 1)), instance(), a, b,
                               node.gate == Gate::full_adder ? ".ci(" + c + "), " : "");
        }
    }

    /// Linters accept unread bits that go to a wire with "unused" in its name.
    void write_unused_inputs(bool clocked) {
        std::vector<bool> read(graph_.wires());
        for (const Node& node : graph_.nodes)
            for (const Signal input : node.inputs()) read[input.wire()] = true;
        for (const Signal output : all_bits(graph_.outputs)) read[output.wire()] = true;
        std::vector<std::string> unused;
        if (clocked && graph_.count(Gate::flip_flop) == 0) unused.emplace_back("clk");
        for (const Signal input : all_bits(graph_.inputs))
            if (!read[input.wire()]) unused.push_back(name(input));
        if (!unused.empty())
            text_ += fmt::format("  wire [{}:0] unused_inputs = {{{}}};\n", unused.size() - 1,
                                 join(unused, ", "));
    }

    const Graph& graph_;
    const std::string& top_;
    std::vector<std::string> names_;
    /// The width of each block's register bus, by the bus's name.
    std::map<std::string, int> register_buses_;
    std::string text_;
};

} // namespace

std::string helper_module(const std::string& top, Gate gate) {
    return top + std::ranges::find(helpers, gate, &Helper::gate)->suffix;
}

std::string write_verilog(const Graph& graph, const std::string& top, bool clocked,
                          const Preamble& preamble) {
    std::string text = preamble.text() + GraphWriter(graph, top).module(clocked);
    text += "\n/* verilator lint_off DECLFILENAME */\n";
    for (const Helper& helper : helpers)
        if (graph.count(helper.gate) > 0)
            text +=
                fmt::format("module {}{} {}endmodule\n\n", top, helper.suffix, helper.definition);
    return text + "/* verilator lint_on DECLFILENAME */\n";
}

} // namespace flmagen
