// A node's stage is the fewest registers between an operand and it. The nodes of one block in one
// stage form a box, so a block that registers cut has several. A block in a loop has only one.
// Wires that carry no data, such as enables, would hide the flow of the data, so they are left out.
#include "flows/unit/diagram.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/graph/algorithms.hpp"

#include <climits>
#include <deque>
#include <set>

namespace flmagen {
namespace {

constexpr int no_stage = INT_MAX;
/// From pale to dark, for each further tenth of the energy. Black text is legible on all of them.
constexpr std::array box_fills = {"#ffffff", "#fff3c4", "#fedc82", "#fdb84e", "#f99a4d"};

/// What carries data into a node. A register's clock does not.
std::span<const Signal> data_inputs(const Node& node) {
    return node.inputs().first(node.gate == Gate::flip_flop    ? 1
                               : node.gate == Gate::clock_gate ? 0
                                                               : node.inputs().size());
}

bool has_port(const std::vector<PortSpec>& ports, const Port& port) {
    return std::ranges::count(ports, port.name, &PortSpec::name) > 0;
}

std::vector<int> stages_of(const Unit& unit, const Graph& graph) {
    std::vector<Edge> edges;
    std::vector<std::vector<NodeId>> readers(graph.size());
    for (NodeId id = 0; id < graph.size(); ++id)
        for (const Signal input : data_inputs(graph.nodes[id])) {
            edges.emplace_back(input.node(), id);
            readers[input.node()].push_back(id);
        }
    std::vector<int> stages(graph.size(), no_stage);
    std::deque<NodeId> open;
    for (const Port& port : graph.inputs)
        for (const Signal bit : has_port(unit.operands, port) ? port.bits : Word())
            stages[open.emplace_back(bit.node())] = 0;
    while (!open.empty()) {
        const NodeId id = open.front();
        open.pop_front();
        const int next = stages[id] + (graph.nodes[id].gate == Gate::flip_flop ? 1 : 0);
        for (const NodeId reader : readers[id])
            if (next < std::exchange(stages[reader], std::min(stages[reader], next)))
                open.push_back(reader);
    }
    std::vector<int> first_stages(graph.blocks.size(), no_stage);
    for (NodeId id = 0; id < graph.size(); ++id)
        first_stages[graph.nodes[id].block] =
            std::min(first_stages[graph.nodes[id].block], stages[id]);
    std::vector<bool> in_loop(graph.blocks.size());
    for (const std::vector<NodeId>& loop : components_in_order(graph.size(), edges))
        for (const NodeId id : loop)
            in_loop[graph.nodes[id].block] = in_loop[graph.nodes[id].block] || loop.size() > 1;
    for (NodeId id = 0; id < graph.size(); ++id)
        if (in_loop[graph.nodes[id].block] && stages[id] != no_stage)
            stages[id] = first_stages[graph.nodes[id].block];
    return stages;
}

/// Graphviz reads character entities in a label, so no text can end the label early.
std::string label_text(const std::string& text) {
    std::string escaped;
    for (const char c : text)
        escaped += c == '\\'              ? "\\\\"
                   : c == '"' || c == '&' ? fmt::format("&#{};", int{c})
                                          : std::string(1, c < ' ' && c >= 0 ? ' ' : c);
    return escaped;
}

std::string wrapped_label(const std::string& text) {
    constexpr std::size_t columns = 38;
    std::string label;
    std::size_t used = columns;
    for (const std::string& word : split(text, " ")) {
        const bool fits = used + word.size() < columns;
        label += (fits ? " " : "\\n") + label_text(word);
        used = (fits ? used + 1 : 0) + word.size();
    }
    return label;
}

class DiagramWriter {
public:
    DiagramWriter(const Unit& unit, const Graph& graph, const std::vector<Share>& shares)
        : unit_(unit), graph_(graph), stages_(stages_of(unit, graph)), owners_(graph.size()) {
        double total_pj = 0;
        for (const Share& share : shares) total_pj += share.energy_pj.value_or(0);
        for (const Share& share : shares)
            if (total_pj > 0) percents_[share.name] = 100 * share.energy_pj.value_or(0) / total_pj;
    }

    std::string write() && {
        text_ = "digraph unit {\ngraph [fontname=\"sans-serif\", fontsize=11, nodesep=0.2, "
                "ranksep=0.15, newrank=true, labeljust=l];\n"
                "node [fontname=\"sans-serif\", fontsize=10, shape=box, style=filled, height=0.25, "
                "margin=\"0.12,0.04\"];\n"
                "edge [fontname=\"sans-serif\", fontsize=9, arrowsize=0.6, color=\"#555555\"];\n";
        write_ports(graph_.inputs, "in", unit_.operands);
        write_boxes();
        write_ports(graph_.outputs, "out", unit_.results);
        write_arrows();
        write_rest();
        return text_ + "}\n";
    }

private:
    void write_ports(const std::vector<Port>& ports, const std::string& side,
                     const std::vector<PortSpec>& shown) {
        for (std::size_t index = 0; index < ports.size(); ++index) {
            if (!has_port(shown, ports[index])) continue;
            const std::string name = side + std::to_string(index);
            text_ += fmt::format("{} [label=\"{}\", shape=ellipse, fillcolor=white];\n", name,
                                 label_text(ports[index].name));
            if (side == "in") text_ += fmt::format("{{ rank=source; {} }}\n", name);
            for (const Signal bit : ports[index].bits)
                side == "in" ? void(owners_[bit.node()] = name) : connect(bit, name);
        }
    }

    void write_boxes() {
        std::map<int, std::map<std::uint32_t, std::size_t>> register_counts;
        for (NodeId id = 0; id < graph_.size(); ++id) {
            const Node& node = graph_.nodes[id];
            if (stages_[id] == no_stage || node.gate == Gate::input) continue;
            owners_[id] = fmt::format("b{}_{}", node.block, stages_[id]);
            register_counts[stages_[id]][node.block] += node.gate == Gate::flip_flop ? 1 : 0;
        }
        const bool has_stages = graph_.count(Gate::flip_flop) > 0;
        for (const auto& [stage, blocks] : register_counts) {
            if (has_stages)
                text_ += fmt::format("subgraph cluster{0} {{\nlabel=\"Stage {0}\"; style=rounded; "
                                     "color=\"#999999\";\n",
                                     stage + 1);
            for (const auto& [block, registers] : blocks)
                write_box(graph_.blocks[block], fmt::format("b{}_{}", block, stage), registers);
            if (has_stages) text_ += "}\n";
        }
    }

    void write_box(const Block& block, const std::string& name, std::size_t registers) {
        const bool is_first = drawn_.insert(block.name).second;
        const auto percent = percents_.find(block.name);
        const double share = percent == percents_.end() ? 0 : percent->second;
        std::string label = label_text(block.name);
        if (!is_first) label += ", continued";
        if (is_first && percent != percents_.end()) label += fmt::format(": {:.1f} %", share);
        if (registers > 0)
            label += fmt::format("\\n{} register{}", registers, registers == 1 ? "" : "s");
        // Blocks of one kind, such as iterations, share a description, which is given once.
        else if (described_.insert(block.description).second)
            label += wrapped_label(block.description);
        const auto shade =
            std::min(box_fills.size() - 1, static_cast<std::size_t>(std::lround(share / 10)));
        text_ += fmt::format("{} [label=\"{}\", fillcolor=\"{}\"{}];\n", name, label,
                             box_fills[shade], registers > 0 ? ", penwidth=2.5" : "");
    }

    void connect(Signal from, const std::string& to) {
        if (const std::string& owner = owners_[from.node()];
            !owner.empty() && !to.empty() && owner != to)
            wires_[{owner, to}].insert(from.wire());
    }

    void write_arrows() {
        for (NodeId id = 0; id < graph_.size(); ++id)
            for (const Signal input : data_inputs(graph_.nodes[id])) connect(input, owners_[id]);
        for (const auto& [ends, wires] : wires_)
            text_ +=
                fmt::format("{} -> {} [label=\" {}\"];\n", ends.first, ends.second, wires.size());
    }

    /// The shares that have no box, so that all add up.
    void write_rest() {
        std::string label;
        for (const auto& [name, percent] : percents_)
            if (!drawn_.contains(name))
                label += fmt::format("{}: {:.1f} %\\l", label_text(name), percent);
        if (!label.empty())
            text_ += fmt::format("labelloc=b; label=\"\\lNot drawn:\\l{}\";\n", label);
    }

    const Unit& unit_;
    const Graph& graph_;
    std::vector<int> stages_;
    std::vector<std::string> owners_; ///< The box or port of each node, if it is drawn.
    std::map<std::string, double> percents_;
    std::set<std::string> drawn_;
    std::set<std::string> described_;
    std::map<std::pair<std::string, std::string>, std::set<WireId>> wires_;
    std::string text_;
};

} // namespace

std::string write_diagram(const Unit& unit, const Graph& graph, const std::vector<Share>& shares) {
    return DiagramWriter(unit, graph, shares).write();
}

void report_diagram(Report& report, const Unit& unit, const Graph& graph,
                    Workspace& workspace) try {
    // Graphviz takes minutes for the hundreds of blocks of a very wide unit.
    constexpr double limit_s = 10;
    workspace.write("diagram.dot", write_diagram(unit, graph, report.blocks));
    const Completion completion = run_program({.program = tools::dot.path(),
                                               .arguments = {"-Tsvg", "diagram.dot"},
                                               .folder = workspace.path(),
                                               .limit_s = limit_s,
                                               .capture_errors = false});
    if (completion.timed_out) throw RunError("it was not done after {:g} s", limit_s);
    const std::size_t start = completion.output.find("<svg");
    if (!completion.succeeded() || start == std::string::npos) tools::dot.fail(completion);
    report.diagram_svg = completion.output.substr(start);
    workspace.keep(report.files["diagram"] = report.top + ".svg", report.diagram_svg);
} catch (const RunError& error) {
    report.warnings.push_back(std::string("the report has no diagram, which Graphviz draws: ") +
                              error.what());
}

} // namespace flmagen
