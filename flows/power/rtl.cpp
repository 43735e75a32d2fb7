#include "flows/power/rtl.hpp"

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "flows/implement/mapping.hpp"
#include "flows/power/clocking.hpp"
#include "flows/power/lowering.hpp"
#include "flows/tools/yosys.hpp"
#include "netlist/graph/adder_recovery.hpp"
#include "netlist/graph/builder.hpp"
#include "netlist/graph/patterns.hpp"
#include "netlist/pipeline/technology.hpp"
#include "netlist/verilog/graph_writer.hpp"
#include "netlist/verilog/netlist_writer.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

using liberty::Cell;

/// A cell that stays outside the graph, with its pins on the graph's ports `from` and `to`.
struct OuterCell {
    const Cell* cell;
    std::string block;
    std::size_t first_from; ///< Of its outputs, among the graph's input bits.
    std::size_t first_to = 0;
    std::optional<std::pair<int, bool>> start{}; ///< Of a register: an output, and its first level.
};

/// For the tools, as a block's name is part of its cells'.
std::string plain_block_name(std::string name) {
    std::ranges::replace_if(
        name, [](char c) { return !is_word_character(c); }, '_');
    return is_letter(name[0]) ? name : "u" + name;
}

/// The pin that forces the wired output to a level when it leaves its idle value, if there is one.
std::optional<int> forcing_pin(const liberty::StorageCell& wiring, bool level) {
    const Cell& cell = *wiring.cell;
    for (int pin = 0; pin < static_cast<int>(cell.inputs.size()); ++pin) {
        const std::uint32_t inputs = wiring.tied_high ^ 1U << pin;
        const auto forced = [&](bool stored) {
            const std::uint32_t values =
                cell.variables(inputs, cell.next_stored(inputs, inputs, stored));
            return ((values >> (liberty::first_output_variable + wiring.output) & 1) !=
                    wiring.inverted) == level;
        };
        if (pin != wiring.clock && pin != wiring.data && forced(false) && forced(true)) return pin;
    }
    return std::nullopt;
}

/// A library cell for a generic register. With `flipped` it holds the inverse, so that a clear
/// serves as a preset.
struct RegisterBinding {
    liberty::StorageCell wiring;
    bool flipped = false;
    bool clock_inverted = false;
    std::optional<int> clear{};
    std::optional<int> preset{};
};

RegisterBinding bind_register(const Instance& generic, const liberty::Catalog& catalog,
                              const std::string& file) {
    const Cell& kind = *generic.cell;
    if (kind.kind == Cell::Kind::latch) {
        const bool open_high = kind.name == "$_DLATCH_P_";
        for (const bool other : {false, true})
            if (const auto& latch = catalog.latches[open_high != other])
                return {*latch, false, other};
    }
    for (const Cell* cell : catalog.usable) {
        const auto wiring = liberty::as_storage(*cell, Cell::Kind::flip_flop, true);
        for (const bool flipped : {false, true}) {
            if (!wiring || kind.kind == Cell::Kind::latch) break;
            const RegisterBinding binding{*wiring, flipped, false, forcing_pin(*wiring, flipped),
                                          forcing_pin(*wiring, !flipped)};
            if ((kind.clear.empty() || binding.clear) && (kind.preset.empty() || binding.preset))
                return binding;
        }
    }
    throw InputError("{}: the library has no {} for {}", file,
                     kind.kind == Cell::Kind::latch ? "latch"
                                                    : "flip-flop with such a set or reset",
                     quote(generic.name));
}

class RtlGraph {
public:
    RtlGraph(const Netlist& lowered, const liberty::Catalog& catalog)
        : lowered_(lowered), catalog_(catalog), nets_(lowered.nets()) {
        nets_[1] = high;
        const Connectivity wiring(lowered);
        std::size_t outer_bits = all_bits(lowered.inputs).size();
        for (const Instance& instance : lowered.instances) {
            if (instance.cell->kind == Cell::Kind::flip_flop && instance.cell->name == "$_DFF_P_" &&
                !wiring.driver[instance.inputs[0]] && !clock)
                clock = instance.inputs[0];
            if (!is_logic(instance) && !is_plain_register(instance))
                outer_bits += liberty::max_outputs;
        }
        from_ = b_.input("from", static_cast<int>(std::max<std::size_t>(outer_bits, 2)));
        for (const NetId net : all_bits(lowered.inputs)) nets_[net] = from_[used_++];
        for (const Instance& instance : lowered.instances) add_source(instance);
        for (const std::uint32_t index : wiring.order) add_logic(lowered.instances[index]);
        for (const NetId net : all_bits(lowered.outputs)) to_.push_back(nets_[net]);
        std::size_t next = 0;
        for (const Instance& instance : lowered.instances) {
            if (is_plain_register(instance))
                b_.connect(nets_[instance.outputs[0]], nets_[instance.inputs[1]]);
            else if (!is_logic(instance))
                connect_outer(instance, next++);
        }
        to_.resize(std::max<std::size_t>(to_.size(), 2));
        b_.output("to", to_);
        graph = recover_adders(b_.graph());
    }

    Graph graph;
    std::optional<NetId> clock; ///< Of the flip-flops that are nodes of the graph.
    std::vector<OuterCell> outer;

private:
    static bool is_generic(const Instance& instance) {
        return instance.cell->name.starts_with('$');
    }
    static bool is_logic(const Instance& instance) {
        return is_generic(instance) && !instance.cell->stores();
    }
    [[nodiscard]] bool is_plain_register(const Instance& instance) const {
        return instance.cell->name == "$_DFF_P_" && instance.inputs[0] == clock;
    }

    [[nodiscard]] std::string block_of(const Instance& instance) const {
        return plain_block_name(lowered_.blocks[instance.block]);
    }

    void add_source(const Instance& instance) {
        if (is_logic(instance)) return;
        b_.begin_block(block_of(instance));
        if (is_plain_register(instance)) {
            nets_[instance.outputs[0]] = b_.flip_flop();
            return;
        }
        const RegisterBinding& binding = bindings_.emplace_back(
            is_generic(instance) ? bind_register(instance, catalog_, lowered_.file)
                                 : RegisterBinding{});
        outer.push_back({is_generic(instance) ? binding.wiring.cell
                                              : catalog_.library->find(instance.cell->name),
                         block_of(instance), used_});
        if (is_generic(instance))
            outer.back().start = {binding.wiring.output,
                                  binding.wiring.inverted != binding.flipped};
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            nets_[instance.outputs[o]] = from_[used_ + o + binding.wiring.output].inverted_if(
                binding.wiring.inverted != binding.flipped);
        used_ += liberty::max_outputs;
    }

    void add_logic(const Instance& instance) {
        if (!is_logic(instance)) return;
        b_.begin_block(block_of(instance));
        const std::string& name = instance.cell->name;
        const auto in = [&](std::size_t i) { return nets_[instance.inputs[i]]; };
        Signal& y = nets_[instance.outputs[0]];
        if (name == "$__FA_") {
            const auto [sum, carry] = b_.full_adder(in(0), in(1), in(2));
            y = sum;
            nets_[instance.outputs[1]] = carry;
        } else if (instance.inputs.size() == 1) {
            y = in(0).inverted_if(name == "$_NOT_");
        } else {
            y = name == "$_MUX_"      ? b_.mux(in(2), in(1), in(0))
                : name == "$_AND_"    ? b_.both(in(0), in(1))
                : name == "$_OR_"     ? b_.either(in(0), in(1))
                : name == "$_ANDNOT_" ? b_.both(in(0), !in(1))
                : name == "$_ORNOT_"  ? b_.either(in(0), !in(1))
                                      : b_.differ(in(0), in(1)).inverted_if(name == "$_XNOR_");
        }
    }

    void connect_outer(const Instance& instance, std::size_t index) {
        const RegisterBinding& binding = bindings_[index];
        const auto in = [&](const liberty::Expression& pin) {
            return nets_[instance.inputs[std::countr_zero(pin.support())]];
        };
        Word pins;
        for (std::size_t i = 0; i < outer[index].cell->inputs.size(); ++i)
            pins.push_back(is_generic(instance)
                               ? Signal::constant((binding.wiring.tied_high >> i & 1) != 0)
                               : nets_[instance.inputs[i]]);
        if (is_generic(instance)) {
            const Cell& kind = *instance.cell;
            pins[binding.wiring.clock] = in(kind.clock).inverted_if(binding.clock_inverted);
            pins[binding.wiring.data] = in(kind.data).inverted_if(binding.flipped);
            const Signal clearing = kind.clear.empty() ? low : in(kind.clear);
            if (binding.clear) pins[*binding.clear] = b_.differ(pins[*binding.clear], clearing);
            if (binding.preset && !kind.preset.empty())
                pins[*binding.preset] =
                    b_.differ(pins[*binding.preset], b_.both(in(kind.preset), !clearing));
        }
        outer[index].first_to = to_.size();
        to_.insert(to_.end(), pins.begin(), pins.end());
    }

    const Netlist& lowered_;
    const liberty::Catalog& catalog_;
    Builder b_;
    Word nets_;
    Word from_;
    Word to_;
    std::size_t used_ = 0;
    std::vector<RegisterBinding> bindings_;
};

/// Gives the mapped logic the design's own ports, and puts the outer cells back around it.
void restore_surroundings(Netlist& netlist, const Netlist& lowered, const RtlGraph& source,
                          StartLevels& start) {
    const std::vector<NetId> from = all_bits(netlist.inputs);
    const std::vector<NetId> to = all_bits(netlist.outputs);
    for (const OuterCell& outer : source.outer) {
        const auto block = static_cast<std::uint32_t>(
            std::ranges::find(netlist.blocks, outer.block) - netlist.blocks.begin());
        if (block == netlist.blocks.size()) netlist.blocks.push_back(outer.block);
        const auto inputs = std::span(to).subspan(outer.first_to, outer.cell->inputs.size());
        const auto outputs = std::span(from).subspan(outer.first_from, outer.cell->outputs.size());
        if (outer.start) start.emplace_back(outputs[outer.start->first], outer.start->second);
        netlist.instances.push_back({"",
                                     outer.cell,
                                     {inputs.begin(), inputs.end()},
                                     {outputs.begin(), outputs.end()},
                                     block});
    }
    std::optional<NetId> clock;
    netlist.inputs = lowered.inputs;
    netlist.outputs = lowered.outputs;
    auto next = from.begin();
    for (NetPort& port : netlist.inputs)
        for (NetId& net : port.bits) {
            if (net == source.clock) clock = *next;
            net = *next++;
        }
    next = to.begin();
    for (NetPort& port : netlist.outputs)
        for (NetId& net : port.bits) net = *next++;
    if (netlist.clock && clock)
        for (Instance& instance : netlist.instances)
            std::ranges::replace(instance.inputs, netlist.clock->bits[0], *clock);
    netlist.clock.reset();
    netlist.name = lowered.name;
    netlist.file = lowered.file;
    for (Instance& instance : netlist.instances) instance.line = 0;
}

Netlist map_rtl(const Netlist& lowered, const RtlGraph& source, const liberty::Catalog& catalog,
                Mapping mapping, StartLevels& start) {
    Workspace workspace;
    const std::string name = "user_logic";
    workspace.write(name + ".v",
                    write_verilog(source.graph, name, source.graph.count(Gate::flip_flop) > 0, ""));
    auto [netlist, bindings] = synthesize(source.graph, name, catalog, mapping, workspace);
    const Unmapped unmapped = unmap(netlist);
    const RegisterPairs registers =
        pair_registers(source.graph, bindings, netlist, unmapped, catalog.flip_flop);
    if (!agree_on_samples({source.graph, registers.source}, {unmapped.graph, registers.mapped}))
        throw RunError("the mapped netlist is wrong: on random inputs it differs from the design "
                       "that Yosys read");
    attribute_blocks(netlist, source.graph, unmapped, registers);
    std::map<NodeId, Signal> in_source_polarity;
    for (const Signal held : registers.mapped) in_source_polarity[held.node()] = held;
    for (const Instance& instance : netlist.instances) {
        if (!instance.cell->stores()) continue;
        const NetId output = instance.outputs[catalog.flip_flop.output];
        start.emplace_back(output, unmapped.nets[output] !=
                                       in_source_polarity[unmapped.nets[output].node()]);
    }
    restore_surroundings(netlist, lowered, source, start);
    name_by_block(netlist, [](const Instance&) { return false; });
    return std::move(netlist);
}

Trace random_trace(const Netlist& netlist) {
    constexpr std::size_t cycles = 256;
    Trace trace{Rows(all_bits(netlist.inputs).size(), cycles), {}, {}, 0, cycles};
    Random random(~std::uint64_t{0});
    for (std::size_t row = 0; row < cycles; ++row)
        for (std::size_t bit = 0; bit < trace.inputs.width(); ++bit)
            trace.inputs.set(row, bit, random.one_in(2));
    return trace;
}

} // namespace

Netlist synthesize_rtl(const PowerJob& job, const liberty::Catalog& catalog,
                       const Environment& environment, int jobs, StartLevels& start,
                       Report& report) {
    const Netlist lowered = lower_rtl(job.rtl, job["top"], *catalog.library);
    Netlist checked = lowered; // here a message can still give the user's names
    find_clock(checked, job["clock"]);
    const RtlGraph source(lowered, catalog);
    const Trace trace = random_trace(checked);
    const MappingRequest request{
        catalog, environment, trace,
        Technology(catalog, environment.wires.per_pin_ff).area_weight(Goal::energy)};
    Netlist best;
    double best_slack_ps = -HUGE_VAL;
    for (const std::vector<Mapping>& mappings :
         {std::vector{Mapping::smallest, Mapping::restructured}, {Mapping::fastest}}) {
        if (best_slack_ps >= 0) break;
        std::vector<Netlist> netlists(mappings.size());
        std::vector<StartLevels> starts(mappings.size());
        parallel_for(mappings.size(), jobs, [&](std::size_t i, int) {
            netlists[i] = map_rtl(lowered, source, catalog, mappings[i], starts[i]);
            find_clock(netlists[i], checked.clock ? checked.clock->name : "");
        });
        const auto [index, slack_ps] = size_and_choose(netlists, request, jobs);
        if (slack_ps <= best_slack_ps) continue;
        best_slack_ps = slack_ps;
        best = std::move(netlists[index]);
        start = std::move(starts[index]);
    }
    name_by_block(best, [](const Instance&) { return false; });
    for (const std::string& name : lowered.blocks)
        std::ranges::replace(best.blocks, plain_block_name(name), name);
    report.comparisons.push_back({"mapped logic", "the design that Yosys read", agreement_samples});
    return best;
}

} // namespace flmagen
