#include "flows/rtl/rtl_graph.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/rtl/lowering.hpp"
#include "netlist/graph/adder_recovery.hpp"
#include "netlist/mapped/cell_logic.hpp"
#include "netlist/mapped/loops.hpp"
#include "netlist/verilog/names.hpp"

#include <algorithm>

namespace flmagen {
namespace {

using liberty::Cell;

/// Finds the asynchronous set or clear pin that forces the cell's output to `level` when asserted,
/// if there is one.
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
                              const Location& at) {
    const Cell& kind = *generic.cell;
    if (kind.kind == Cell::Kind::latch) {
        const bool open_high = kind.clock(~0U);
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
    at.refuse("the library has no {} for {}",
              kind.kind == Cell::Kind::latch ? "latch" : "flip-flop with such a set or reset",
              quote(generic.name));
}

/// The nets of all input bits. The clock comes last, so that the data inputs keep their indices.
std::vector<NetId> input_bits(const Netlist& netlist) {
    std::vector<NetId> bits = all_bits(netlist.inputs);
    if (netlist.clock) bits.push_back(netlist.clock->bits[0]);
    return bits;
}

bool is_plain_flip_flop(const Cell& cell) {
    return cell.generic && cell.kind == Cell::Kind::flip_flop && cell.clear.empty() &&
           cell.preset.empty();
}

NetId busiest_clock(const Netlist& netlist) {
    std::vector<std::size_t> counts(netlist.nets());
    for (const Instance& instance : netlist.instances)
        if (is_plain_flip_flop(*instance.cell))
            ++counts[instance.inputs[instance.cell->clock_pin()]];
    return static_cast<NetId>(std::ranges::max_element(counts) - counts.begin());
}

/// Finds the same cell in `library`. The lowered design uses its own copy of the library, with the
/// generic cells added.
const Cell* same_cell(const liberty::Library& library, const Cell& cell) {
    return cell.whole.empty() ? library.find(cell.name)
                              : &library.find(cell.whole)->parts[cell.part];
}

class RtlGraphBuilder {
public:
    RtlGraphBuilder(const Netlist& lowered, const liberty::Catalog& catalog,
                    const ChainKinds& kinds, RtlGraph& result)
        : lowered_(lowered), catalog_(catalog), result_(result), clock_(busiest_clock(lowered)),
          chains_(kinds), nets_(lowered.nets()) {
        nets_[1] = high;
        for (std::uint32_t block = 0; block < lowered.blocks.size(); ++block) {
            std::string name = plain_name(lowered.blocks[block]);
            while (!result.blocks.emplace(name, block).second) name += '_';
            block_names_.push_back(name);
        }
    }

    void build() {
        const std::vector<Instance>& instances = lowered_.instances;
        const std::vector<NetId> inputs = input_bits(lowered_);
        const std::size_t outer_cells = std::ranges::count_if(
            instances, [&](const Instance& instance) { return is_outer(instance); });
        // Each port has two bits at least, so that it is a bus.
        from_ = b_.input("from", static_cast<int>(std::max<std::size_t>(
                                     inputs.size() + liberty::max_outputs * outer_cells, 2)));
        for (const NetId net : inputs) nets_[net] = from_[used_++];
        for (const Instance& instance : instances) add_source(instance);
        const Connectivity wiring(lowered_);
        for (const std::uint32_t index : wiring.order) add_logic(instances[index]);
        for (const NetId net : all_bits(lowered_.outputs)) to_.push_back(nets_[net]);
        Word flip_flops;
        std::vector<std::uint32_t> origins;
        std::size_t next = 0;
        for (const Instance& instance : instances) {
            if (is_outer(instance)) connect_outer(instance, next++);
            if (!is_node(instance)) continue;
            origins.push_back(index_of(instance));
            b_.connect(flip_flops.emplace_back(nets_[instance.outputs[0]]),
                       CellLogic(b_, instance, nets_)(instance.cell->data));
        }
        result_.clock_to = to_.size();
        to_.push_back(flip_flops.empty() ? from_[0] : nets_[clock_]);
        to_.resize(std::max<std::size_t>(to_.size(), 2), from_[0]);
        b_.output("to", to_);
        result_.chains = chains_.chains();
        Followed followed = {&flip_flops};
        for (auto& entry : result_.chains) followed.push_back(&entry.second);
        result_.graph = recover_adders(b_.graph(), followed);
        for (std::size_t i = 0; i < origins.size(); ++i)
            result_.origins[flip_flops[i].wire()] = origins[i];
    }

private:
    [[nodiscard]] std::uint32_t index_of(const Instance& instance) const {
        return static_cast<std::uint32_t>(&instance - lowered_.instances.data());
    }
    static bool is_logic(const Instance& instance) {
        return instance.cell->generic && !instance.cell->stores();
    }
    [[nodiscard]] bool is_node(const Instance& instance) const {
        const Cell& cell = *instance.cell;
        return is_plain_flip_flop(cell) && instance.inputs[cell.clock_pin()] == clock_;
    }
    [[nodiscard]] bool is_outer(const Instance& instance) const {
        return !is_logic(instance) && !is_node(instance);
    }

    void add_source(const Instance& instance) {
        if (is_logic(instance)) return;
        b_.begin_block({block_names_[instance.block]});
        if (is_node(instance)) {
            if (catalog_.ideal_flip_flop)
                lowered_.locate(instance.line)
                    .refuse("the library has no rising-edge flip-flop for {}",
                            quote(instance.name));
            nets_[instance.outputs[0]] = b_.flip_flop();
            return;
        }
        const bool generic = instance.cell->generic;
        const RegisterBinding& binding = bindings_.emplace_back(
            generic ? bind_register(instance, catalog_, lowered_.locate(instance.line))
                    : RegisterBinding{});
        const bool inverted = binding.wiring.inverted != binding.flipped;
        RtlGraph::OuterCell& outer = result_.outer.emplace_back(RtlGraph::OuterCell{
            generic ? binding.wiring.cell : same_cell(*catalog_.library, *instance.cell),
            index_of(instance), used_});
        if (instance.cell->stores() && !instance.outputs.empty())
            outer.held = {instance.outputs[0], static_cast<NetId>(binding.wiring.output), inverted};
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            nets_[instance.outputs[o]] =
                from_[used_ + o + binding.wiring.output].inverted_if(inverted);
        used_ += liberty::max_outputs;
    }

    void add_logic(const Instance& instance) {
        if (!is_logic(instance)) return;
        b_.begin_block({block_names_[instance.block]});
        if (instance.cell == chain_cell_) return chains_.add(b_, instance, nets_);
        const CellLogic logic(b_, instance, nets_);
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            nets_[instance.outputs[o]] = logic.output(o);
    }

    void connect_outer(const Instance& instance, std::size_t index) {
        const RegisterBinding& binding = bindings_[index];
        const auto in = [&](const liberty::Expression& pin) {
            return nets_[instance.inputs[std::countr_zero(pin.support())]];
        };
        Word pins;
        for (std::size_t i = 0; i < result_.outer[index].cell->inputs.size(); ++i)
            pins.push_back(instance.cell->generic
                               ? Signal::constant((binding.wiring.tied_high >> i & 1) != 0)
                               : nets_[instance.inputs[i]]);
        if (instance.cell->generic) {
            const Cell& kind = *instance.cell;
            pins[binding.wiring.clock] = in(kind.clock).inverted_if(binding.clock_inverted);
            pins[binding.wiring.data] = in(kind.data).inverted_if(binding.flipped);
            const Signal clearing = kind.clear.empty() ? low : in(kind.clear);
            if (binding.clear) pins[*binding.clear] = b_.differ(pins[*binding.clear], clearing);
            if (binding.preset && !kind.preset.empty())
                pins[*binding.preset] =
                    b_.differ(pins[*binding.preset], b_.both(in(kind.preset), !clearing));
        }
        result_.outer[index].first_to = to_.size();
        to_.insert(to_.end(), pins.begin(), pins.end());
    }

    const Netlist& lowered_;
    const liberty::Catalog& catalog_;
    RtlGraph& result_;
    NetId clock_;
    ChainBuilder chains_;
    std::vector<std::string> block_names_;
    Builder b_;
    Word nets_;
    Word from_;
    Word to_;
    const Cell* chain_cell_ = lowered_.library->find(chain_cell);
    std::size_t used_ = 0;
    std::vector<RegisterBinding> bindings_;
};

} // namespace

RtlGraph::RtlGraph(const Netlist& lowered, const liberty::Catalog& catalog,
                   const ChainKinds& kinds) {
    RtlGraphBuilder(lowered, catalog, kinds, *this).build();
}

void open_loops(Netlist& lowered, const liberty::Catalog& catalog) {
    for (const auto [index, pin] : loop_closing_pins(lowered)) {
        if (!lowered.instances[index].cell->generic) {
            lowered.instances[index].loop_pins |= 1U << pin;
            continue;
        }
        // Cut the loop with a library inverter, after a generic inverter that mapping can often
        // absorb.
        const std::string name = lowered.net_names[lowered.instances[index].inputs[pin]];
        for (const Cell* inverter : {lowered.library->find("$_NOT_"), catalog.inverters.front()}) {
            Instance added = lowered.instances[index];
            added.origin = static_cast<std::uint32_t>(lowered.instances.size());
            added.name = fmt::format("{}_loop{}", name, lowered.instances.size());
            added.cell = inverter;
            added.inputs = {added.inputs[pin]};
            added.outputs = {lowered.instances[index].inputs[pin] =
                                 lowered.add_net(added.name + "_out")};
            added.loop_pins = inverter->generic ? 0 : 1;
            lowered.instances.push_back(std::move(added));
        }
    }
}

void RtlGraph::surround(Mapped& mapped, const Netlist& lowered) const {
    Netlist& netlist = mapped.netlist;
    const std::vector<NetId> from = all_bits(netlist.inputs);
    const std::vector<NetId> to = all_bits(netlist.outputs);
    const auto take_name = [&](Instance& instance, std::uint32_t origin) {
        instance.name = replace_all(lowered.instances[origin].name, "/", ".");
        instance.origin = origin;
    };
    std::map<NetId, std::uint32_t> register_origins;
    for (MappedRegister& held : mapped.registers) {
        const std::uint32_t origin = register_origins[held.output] = origins.at(held.origin);
        held.origin = lowered.instances[origin].outputs[0];
    }
    for (Instance& instance : netlist.instances)
        for (const NetId net : instance.outputs)
            if (register_origins.contains(net)) take_name(instance, register_origins.at(net));
    for (Instance& instance : netlist.instances)
        instance.block = blocks.at(netlist.blocks[instance.block]);
    netlist.blocks = lowered.blocks;
    for (const OuterCell& cell : outer) {
        const auto inputs = std::span(to).subspan(cell.first_to, cell.cell->inputs.size());
        const auto outputs = std::span(from).subspan(cell.first_from, cell.cell->outputs.size());
        if (cell.held)
            mapped.registers.push_back(
                {cell.held->origin, outputs[cell.held->output], cell.held->inverted});
        const Instance& original = lowered.instances[cell.origin];
        Instance& instance =
            netlist.instances.emplace_back(Instance{.cell = cell.cell,
                                                    .inputs = {inputs.begin(), inputs.end()},
                                                    .outputs = {outputs.begin(), outputs.end()},
                                                    .block = original.block,
                                                    .part = original.part,
                                                    .loop_pins = original.loop_pins});
        take_name(instance, cell.origin);
        if (const int pin = cell.cell->recorded_input; pin >= 0)
            instance.inputs[pin] = original.inputs[pin] >= first_net ? netlist.add_net({}) : 0;
    }
    auto next = from.begin();
    for (NetPort& port : netlist.inputs = lowered.inputs)
        for (NetId& net : port.bits) net = *next++;
    if (const auto inner = std::exchange(netlist.clock, lowered.clock))
        for (Instance& instance : netlist.instances)
            std::ranges::replace(instance.inputs, inner->bits[0], to[clock_to]);
    if (netlist.clock) netlist.clock->bits = {*next};
    next = to.begin();
    for (NetPort& port : netlist.outputs = lowered.outputs)
        for (NetId& net : port.bits) net = *next++;
    netlist.clock_places = lowered.clock_places;
    netlist.name = lowered.name;
    netlist.file = lowered.file;
}

} // namespace flmagen
