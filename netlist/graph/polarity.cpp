// Polarity assignment by simulated annealing. Each node has a few forms, which differ in whether
// their inputs and outputs are true or inverted. A wire costs an inverter if a reader needs the
// polarity that its driver does not give. From a greedy start, each sweep tries another form for
// every node at random. It keeps a cheaper form, and keeps any other with a probability that falls
// with the temperature. A few greedy sweeps end the search. The forms of plain gates only predict
// what ABC will do; the result is how adders and flip-flops are bound to cells.
#include "netlist/graph/polarity.hpp"

#include "base/random.hpp"

#include <algorithm>

namespace flmagen {
namespace {

/// Costs and temperatures are in units of the smallest inverter's area.
struct PolarityEffort {
    // The number of sweeps is `visits` divided by the number of nodes, within these bounds. More
    // sweeps cool more slowly, which takes longer and tends to leave fewer inverters.
    int visits = 3'000'000;
    int least_sweeps = 150;
    int most_sweeps = 600;
    /// The greedy sweeps at the end. Each takes the gains that the one before made possible.
    int greedy_sweeps = 3;
    /// The temperature at which annealing ends. Higher leaves more for the greedy sweeps to mend.
    double last_temperature = 0.08;
    /// How much hotter annealing starts than it ends. Higher keeps less of the greedy start.
    double temperature_span = 0.32;
    std::uint64_t seed = 1; ///< Fixed, so that a design is the same in every run.

    /// An inverter on a register's output or on an input costs less than 1, as no glitch passes
    /// through it. Lower moves more inverters there.
    double quiet_inverter = 0.6;
    // The extra cost of a non-inverting gate over the inverting one. Higher favours alternating
    // polarities.
    double plain_mux = 0.8;
    double plain_majority = 0.7;
    // The areas assumed for gates that the library lacks. Higher avoids the forms that need them.
    double missing_nand = 1.5;
    double missing_gate_over_nand = 1; ///< How much larger than a NAND a NOR, AND or OR is.
    double missing_xor_nands = 4;
};
constexpr PolarityEffort polarity_effort;

constexpr double least_inverter_um2 = 1e-9; ///< For a library with no areas.
constexpr std::int8_t any_level = -1;

/// One way to build a node, with the polarity that it needs on its inputs and gives on each output.
/// A polarity of 1 means inverted.
struct Form {
    Binding binding;
    std::int8_t wants;
    std::array<std::int8_t, 2> gives;
    double inverters; ///< Its area, in inverters.
};
using Forms = std::array<std::vector<Form>, gate_kinds>;

Forms forms_in(const liberty::Catalog& catalog, Techniques techniques) {
    const double unit = std::max(catalog.inverters.front()->area_um2, least_inverter_um2);
    const auto area = [&](std::size_t inputs, liberty::Truth truth, double otherwise) {
        const liberty::Cell* cell = catalog.gate(inputs, truth);
        return cell != nullptr ? cell->area_um2 / unit : otherwise;
    };
    const auto level = [](bool inverted) { return static_cast<std::int8_t>(inverted); };
    Forms forms;
    const auto add = [&](Gate gate, const Form& form) {
        forms[static_cast<std::size_t>(gate)].push_back(form);
    };
    const double nand = area(2, 0b0111, polarity_effort.missing_nand);
    const double missing = nand + polarity_effort.missing_gate_over_nand;
    const double nor = area(2, 0b0001, missing);
    const double differ = area(2, 0b0110, polarity_effort.missing_xor_nands * nand);
    add(Gate::constant, {Binding::gates, any_level, {any_level}, 0});
    add(Gate::input, {Binding::gates, any_level, {0}, 0});
    add(Gate::clock_gate, {Binding::cell, 0, {any_level}, 0});
    for (const bool in : {false, true}) {
        add(Gate::differ, {Binding::gates, any_level, {level(in)}, 0});
        for (const bool inverting : {true, false}) {
            const std::int8_t out = level(in != inverting);
            const double both =
                inverting ? (in ? nor : nand) : area(2, in ? 0b1110 : 0b1000, missing);
            add(Gate::both, {Binding::gates, level(in), {out}, both});
            add(Gate::half_adder, {Binding::gates, level(in), {any_level, out}, both + differ});
            add(Gate::mux,
                {Binding::gates, level(in), {out}, inverting ? 0 : polarity_effort.plain_mux});
            add(Gate::majority,
                {Binding::gates, level(in), {out}, inverting ? 0 : polarity_effort.plain_majority});
        }
        if (in && !techniques.has(Technique::polarity)) continue;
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

class PolaritySearch {
public:
    PolaritySearch(const Graph& graph, Forms forms)
        : graph_(graph), forms_(std::move(forms)), chosen_(graph.size()),
          gives_(graph.wires(), any_level), wanted_(graph.wires()) {
        for (const Signal output : all_bits(graph.outputs))
            ++wanted_[output.wire()][output.inverted()];
        for (NodeId id = 0; id < graph.size(); ++id) {
            enter(id, 0);
            choose(id, 0);
        }
    }

    std::vector<Binding> run() {
        const int sweeps = std::clamp(polarity_effort.visits / static_cast<int>(graph_.size()),
                                      polarity_effort.least_sweeps, polarity_effort.most_sweeps);
        for (int sweep = sweeps; sweep > -polarity_effort.greedy_sweeps; --sweep)
            for (NodeId id = 0; id < graph_.size(); ++id)
                choose(id, sweep <= 0 ? 0
                                      : polarity_effort.last_temperature +
                                            polarity_effort.temperature_span * sweep / sweeps);
        std::vector<Binding> bindings;
        for (NodeId id = 0; id < graph_.size(); ++id)
            bindings.push_back(forms(id)[chosen_[id]].binding);
        return bindings;
    }

private:
    [[nodiscard]] const std::vector<Form>& forms(NodeId id) const {
        return forms_[static_cast<std::size_t>(graph_.nodes[id].gate)];
    }

    [[nodiscard]] double inverter_on(WireId wire) const {
        if (gives_[wire] == any_level || wanted_[wire][1 - gives_[wire]] == 0) return 0;
        return graph_.nodes[wire / 2].is_logic() ? 1 : polarity_effort.quiet_inverter;
    }

    /// Adds (`count` = 1) or withdraws (-1) a node's demand for a polarity on its inputs. Returns
    /// the change in the cost of inverters.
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

    /// At zero temperature, tries every form of the node. Otherwise tries one at random.
    void choose(NodeId id, double temperature) {
        const std::size_t count = forms(id).size();
        if (count == 1) return;
        for (std::size_t trial = 0; trial < (temperature == 0 ? count : 1); ++trial) {
            const std::size_t old = chosen_[id];
            const double change = switch_to(
                id, temperature == 0 ? trial : (old + 1 + random_.bits() % (count - 1)) % count);
            if (change >= 0 && (temperature == 0 || !takes_loss(change / temperature)))
                switch_to(id, old);
        }
    }

    /// Accepts a worse form with probability 1 / (1 + e^loss). As e^loss >= 1 + loss, most draws
    /// are rejected without computing the exponential.
    bool takes_loss(double loss) {
        const double drawn = random_.uniform();
        return drawn * (2 + loss) < 1 && drawn * (1 + std::exp(loss)) < 1;
    }

    const Graph& graph_;
    Forms forms_;
    std::vector<std::size_t> chosen_;
    std::vector<std::int8_t> gives_;
    std::vector<std::array<int, 2>> wanted_;
    Random random_{polarity_effort.seed};
};

} // namespace

std::vector<Binding> assign_polarity(const Graph& graph, const liberty::Catalog& catalog,
                                     Techniques techniques) {
    return PolaritySearch(graph, forms_in(catalog, techniques)).run();
}

} // namespace flmagen
