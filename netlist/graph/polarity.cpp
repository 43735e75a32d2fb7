#include "netlist/graph/polarity.hpp"

#include "base/random.hpp"

#include <algorithm>

namespace flmagen {
namespace {

constexpr std::int8_t any_level = -1;

/// One way to build a node: the polarity that it wants and gives, 1 meaning inverted.
struct Form {
    Binding binding;
    std::int8_t wants;
    std::array<std::int8_t, 2> gives;
    double inverters; ///< Its area, in inverters.
};
using Forms = std::array<std::vector<Form>, gate_kinds>;

Forms forms_in(const liberty::Catalog& catalog) {
    const double unit = std::max(catalog.inverters.front()->area_um2, 1e-9);
    const auto area = [&](std::size_t inputs, liberty::Truth truth, double otherwise) {
        const liberty::Cell* cell = catalog.gate(inputs, truth);
        return cell != nullptr ? cell->area_um2 / unit : otherwise;
    };
    const auto level = [](bool inverted) { return static_cast<std::int8_t>(inverted); };
    Forms forms;
    const auto add = [&](Gate gate, const Form& form) {
        forms[static_cast<std::size_t>(gate)].push_back(form);
    };
    const double nand = area(2, 0b0111, 1.5);
    const double nor = area(2, 0b0001, nand + 1);
    const double differ = area(2, 0b0110, 4 * nand);
    add(Gate::constant, {Binding::gates, any_level, {any_level}, 0});
    add(Gate::input, {Binding::gates, any_level, {0}, 0});
    add(Gate::clock_gate, {Binding::cell, 0, {any_level}, 0});
    for (const bool in : {false, true}) {
        add(Gate::differ, {Binding::gates, any_level, {level(in)}, 0});
        for (const bool inverting : {true, false}) {
            const std::int8_t out = level(in != inverting);
            const double both =
                inverting ? (in ? nor : nand) : area(2, in ? 0b1110 : 0b1000, nand + 1);
            add(Gate::both, {Binding::gates, level(in), {out}, both});
            add(Gate::half_adder, {Binding::gates, level(in), {any_level, out}, both + differ});
            add(Gate::mux, {Binding::gates, level(in), {out}, inverting ? 0 : 0.8});
            add(Gate::majority, {Binding::gates, level(in), {out}, inverting ? 0 : 0.7});
        }
        const Binding binding = in ? Binding::inverted_cell : Binding::cell;
        add(Gate::flip_flop, {binding, level(in), {level(in != catalog.flip_flop.inverted)}, 0});
        if (const auto& adder = catalog.full_adder)
            add(Gate::full_adder,
                {binding,
                 level(in),
                 {level(in != adder->sum_inverted), level(in != adder->carry_inverted)},
                 0});
    }
    if (!catalog.full_adder)
        add(Gate::full_adder, {Binding::gates, any_level, {any_level, any_level}, 0});
    if (const auto& adder = catalog.half_adder)
        add(Gate::half_adder, {Binding::cell,
                               0,
                               {level(adder->sum_inverted), level(adder->carry_inverted)},
                               adder->cell->area_um2 / unit});
    return forms;
}

/// Simulated annealing. A wire costs an inverter if a reader wants the level that it lacks.
class PolaritySearch {
public:
    PolaritySearch(const Graph& graph, const liberty::Catalog& catalog)
        : graph_(graph), forms_(forms_in(catalog)), chosen_(graph.size()),
          gives_(graph.wires(), any_level), wanted_(graph.wires()) {
        for (const Signal output : all_bits(graph.outputs))
            ++wanted_[output.wire()][output.inverted()];
        for (NodeId id = 0; id < graph.size(); ++id) {
            enter(id, 0);
            choose(id, 0);
        }
    }

    std::vector<Binding> run() {
        const int sweeps = std::clamp(3'000'000 / static_cast<int>(graph_.size()), 150, 600);
        for (int sweep = sweeps; sweep >= -2; --sweep)
            for (NodeId id = 0; id < graph_.size(); ++id)
                choose(id, sweep <= 0 ? 0 : 0.08 + 0.32 * sweep / sweeps);
        std::vector<Binding> bindings;
        for (NodeId id = 0; id < graph_.size(); ++id)
            bindings.push_back(forms(id)[chosen_[id]].binding);
        return bindings;
    }

private:
    [[nodiscard]] const std::vector<Form>& forms(NodeId id) const {
        return forms_[static_cast<std::size_t>(graph_.nodes[id].gate)];
    }

    /// One behind a register costs less, as no glitch passes through it.
    [[nodiscard]] double inverter_on(WireId wire) const {
        if (gives_[wire] == any_level || wanted_[wire][1 - gives_[wire]] == 0) return 0;
        return graph_.nodes[wire / 2].is_logic() ? 1 : 0.6;
    }

    /// Adds or withdraws a node's wishes; returns the change in inverters.
    double wish(NodeId id, const Form& form, int count) {
        const Node& node = graph_.nodes[id];
        if (form.wants == any_level) return 0;
        double change = 0;
        for (const Signal input : node.inputs().subspan(node.gate == Gate::mux ? 1 : 0)) {
            change -= inverter_on(input.wire());
            wanted_[input.wire()][form.wants ^ int{input.inverted()}] += count;
            change += inverter_on(input.wire());
        }
        return change;
    }

    double enter(NodeId id, std::size_t index) {
        chosen_[id] = index;
        const Form& form = forms(id)[index];
        double change = wish(id, form, 1);
        for (unsigned o = 0; o < graph_.nodes[id].outputs(); ++o) {
            const WireId wire = Signal::of(id, o).wire();
            change -= inverter_on(wire);
            gives_[wire] = form.gives[o];
            change += inverter_on(wire);
        }
        return change;
    }

    double switch_to(NodeId id, std::size_t index) {
        const Form& old = forms(id)[chosen_[id]];
        const double withdrawn = wish(id, old, -1);
        return withdrawn + enter(id, index) + forms(id)[index].inverters - old.inverters;
    }

    /// When cold, tries every form; else one at random.
    void choose(NodeId id, double temperature) {
        const std::size_t count = forms(id).size();
        if (count == 1) return;
        for (std::size_t trial = 0; trial < (temperature == 0 ? count : 1); ++trial) {
            const std::size_t old = chosen_[id];
            const double change = switch_to(
                id, temperature == 0 ? trial : (old + 1 + random_.bits() % (count - 1)) % count);
            const bool keep =
                temperature == 0
                    ? change < 0
                    : change < 0 || random_.uniform() * (1 + std::exp(change / temperature)) < 1;
            if (!keep) switch_to(id, old);
        }
    }

    const Graph& graph_;
    Forms forms_;
    std::vector<std::size_t> chosen_;
    std::vector<std::int8_t> gives_;
    std::vector<std::array<int, 2>> wanted_;
    Random random_{1};
};

} // namespace

std::vector<Binding> assign_polarity(const Graph& graph, const liberty::Catalog& catalog) {
    return PolaritySearch(graph, catalog).run();
}

} // namespace flmagen
