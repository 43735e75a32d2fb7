#include "flows/rtl/own_unit.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "flows/activity/inputs.hpp"
#include "flows/constraints/ports.hpp"
#include "flows/rtl/lowering.hpp"
#include "flows/rtl/rtl_graph.hpp"
#include "netlist/graph/blif.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/netlist_names.hpp"

#include <mutex>

namespace flmagen {
namespace {

/// This many of the longest carry chains each get their own choice of adder, and the rest share one
/// choice. Each choice adds three plans to the search.
constexpr std::size_t most_chosen_chains = 6;

void check_module(const Netlist& module) {
    for (const Instance& instance : module.instances)
        if (!instance.cell->is_plain() || !instance.cell->whole.empty())
            module.locate(instance.line)
                .refuse("--unit rtl cannot take {}, which is a macro, or has several bits or three "
                        "states; flmagen power --rtl measures a design as it is",
                        quote(instance.name));
        else if (instance.is_clocked())
            module.locate(instance.line)
                .refuse("the module {} has state, in the {} {}, and --unit rtl takes only "
                        "combinational "
                        "logic, to which it adds the registers; flmagen power --rtl measures a "
                        "design as it is",
                        quote(module.name),
                        instance.cell->kind == liberty::Cell::Kind::latch ? "latch" : "register",
                        quote(module.net_names[instance.outputs[0]]));
    const Connectivity without_loops(module);
    if (module.inputs.empty() || module.outputs.empty())
        throw InputError("the module {} has no {}, so it cannot be a unit", quote(module.name),
                         module.inputs.empty() ? "input" : "output");
    for (const auto* ports : {&module.inputs, &module.outputs})
        for (const NetPort& port : *ports)
            if (port.name == "clk" || identifier(port.name) != port.name)
                throw InputError("the port {} of {} needs another name: a unit's ports are plain "
                                 "identifiers, and clk is its clock",
                                 quote(port.name), quote(module.name));
}

Model model_of_gates(const std::shared_ptr<const Graph>& graph) {
    static constexpr std::size_t lanes = 64;
    return [graph, inputs = all_bits(graph->inputs),
            outputs = all_bits(graph->outputs)](const Rows& operands, std::size_t /*terms*/) {
        Rows results(outputs.size(), operands.size());
        WireLanes values(graph->wires());
        for (std::size_t first = 0; first < operands.size(); first += lanes) {
            const std::size_t count = std::min(lanes, operands.size() - first);
            for (std::size_t bit = 0; bit < inputs.size(); ++bit) {
                std::uint64_t& word = values[inputs[bit].wire()] = 0;
                for (std::size_t lane = 0; lane < count; ++lane)
                    word |= std::uint64_t{operands.get(first + lane, bit)} << lane;
            }
            settle(*graph, values);
            for (std::size_t bit = 0; bit < outputs.size(); ++bit)
                for (std::size_t lane = 0, word = lanes_of(values, outputs[bit]); lane < count;
                     ++lane)
                    results.set(first + lane, bit, (word >> lane & 1) != 0);
        }
        return results;
    };
}

/// Builds the module's logic, with its adders recovered and the chosen architecture for each carry
/// chain.
class OwnLogic {
public:
    explicit OwnLogic(Netlist module) : module_(std::move(module)) {
        const Chains& chains = graph_for({}).chains;
        for (const auto& [chain, signals] : chains) chains_.push_back(chain);
        std::ranges::stable_sort(chains_, std::greater(),
                                 [&](NetId chain) { return chains.at(chain).size(); });
    }

    std::vector<Word> operator()(Builder& b, Choices& choices, const std::vector<Word>& in) const {
        ChainKinds kinds;
        for (std::size_t i = 0; i < chains_.size(); ++i)
            if (const Adder kind =
                    choices.adder(i < most_chosen_chains ? "sum" + std::to_string(i + 1) : "sums");
                kind != Adder::ripple)
                kinds[chains_[i]] = kind;
        const Word bits = copy(b, graph_for(kinds).graph, in);
        std::vector<Word> out;
        for (auto next = bits.begin(); const NetPort& port : module_.outputs) {
            out.emplace_back(next, next + std::ssize(port.bits));
            next += std::ssize(port.bits);
        }
        return out;
    }

private:
    static Word copy(Builder& b, const Graph& graph, const std::vector<Word>& in) {
        Word wires(graph.wires());
        auto source = graph.inputs[0].bits.begin();
        for (const Word& word : in)
            for (const Signal bit : word) wires[source++->wire()] = bit;
        const auto of = [&](Signal signal) {
            return wires[signal.wire()].inverted_if(signal.inverted());
        };
        std::optional<std::uint32_t> block;
        for (NodeId id = 1; id < graph.size(); ++id) {
            const Node& node = graph.nodes[id];
            if (!node.is_logic()) continue;
            if (std::exchange(block, node.block) != node.block)
                b.begin_block({graph.blocks[node.block].name});
            const SumAndCarry result =
                b.logic(node.gate, {of(node.in[0]), of(node.in[1]), of(node.in[2])});
            wires[Signal::of(id).wire()] = result.sum;
            wires[Signal::of(id, 1).wire()] = result.carry;
        }
        Word outputs;
        for (const Signal signal : graph.outputs[0].bits) outputs.push_back(of(signal));
        return outputs;
    }

    const RtlGraph& graph_for(const ChainKinds& kinds) const {
        const std::scoped_lock lock(mutex_);
        // Only registers need the catalog.
        return graphs_.try_emplace(kinds, module_, liberty::Catalog(), kinds).first->second;
    }

    Netlist module_;
    std::vector<NetId> chains_; ///< The longest first.
    mutable std::mutex mutex_;
    mutable std::map<ChainKinds, RtlGraph> graphs_;
};

/// Uniformly random operands, within the bounds of --range.
std::function<Values(Random&)> typical_operands(const Netlist& module,
                                                const std::vector<PortSpec>& ports,
                                                const std::vector<std::string>& texts) {
    Constraints constraints;
    for (const std::string& text : texts) constraints.ranges.push_back(parse_range(text, module));
    return [ports, inputs = std::make_shared<const InputValues>(module, constraints, 0)](
               Random& random) { return get_values(inputs->random_row(random)[0], ports); };
}

} // namespace

Unit own_unit(const OwnModuleParameters& given) {
    if (given.sources.empty())
        throw InputError(
            "rtl needs the files that hold the module, as in --unit rtl --source datapath.v");
    const Netlist module =
        lower_rtl({given.sources, given.top,
                   verilog::preprocessing_of(given.defines, given.includes), given.parameters},
                  {});
    check_module(module);
    Unit unit;
    unit.name = own_module_unit;
    unit.parameters = {{"source", join(given.sources, " ")}, {"top", module.name}};
    for (const auto& [name, list] :
         {std::pair("include", &given.includes), std::pair("define", &given.defines),
          std::pair("param", &given.parameters), std::pair("range", &given.ranges)})
        if (!list->empty()) unit.parameters.emplace_back(name, join(*list, " "));
    unit.function = "that of the module " + plain_name(module.name);
    for (const NetPort& port : module.inputs) unit.operands.push_back(spec_of(port));
    for (const NetPort& port : module.outputs) unit.results.push_back(spec_of(port));
    const auto gates = std::make_shared<const Graph>(unmap(module).graph);
    unit.model = model_of_gates(gates);
    unit.logic = [logic = std::make_shared<const OwnLogic>(module)](Builder& b, Choices& choices,
                                                                    const std::vector<Word>& in) {
        return (*logic)(b, choices, in);
    };
    unit.typical = typical_operands(module, unit.operands, given.ranges);
    unit.corner = [ports = unit.operands](Random& random) {
        Values words;
        for (const PortSpec& port : ports)
            words.push_back(random.one_in(2) ? random_bits(random, port.width)
                                             : port.format->corner(random, {}));
        return words;
    };
    std::string content =
        write_blif({*gates, {}}) + join(module.blocks, " ") + join(module.warnings, "\n");
    for (const NetPort* port : ports_of(module))
        content += fmt::format(" {} {}", port->name, port->bits.size());
    unit.source = {module.name, sha256(content), module.warnings};
    return unit;
}

Unit make_any_unit(const std::string& name, const Arguments& arguments) {
    if (name != own_module_unit) return make_unit(name, arguments);
    check_parameters(describe_unit(name), arguments);
    Arguments rest = arguments;
    return own_unit(take_options<OwnModuleParameters>(rest));
}

} // namespace flmagen
