// The table is built bottom-up. A new structure is an output gate with one open pin (a socket),
// plus a smaller structure that drives that pin. The output gate's other pins read literals, or one
// of the library's two cheapest two-input gates. For each function, the table keeps the cheapest
// structures that differ in their literals or in the functions of their inner nets.
#include "netlist/optimize/structures.hpp"

#include "netlist/optimize/effort.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace flmagen::optimize {
namespace {

constexpr std::array<Operand, first_gate_operand> all_literals = {0, 1, 2, 3, 4, 5, 6, 7};
constexpr std::size_t most_gates = 3;
/// The limit on a structure's total input pins. Larger structures seldom beat the mapper's choice.
constexpr std::size_t most_pins = 7;
constexpr std::size_t most_last_gate_pins = 3;

SmallTruth evaluated(liberty::Truth truth, std::span<const SmallTruth> inputs) {
    if (inputs.empty()) return (truth & 1) != 0 ? 0xffff : 0;
    const std::span rest = inputs.first(inputs.size() - 1);
    return (inputs.back() & evaluated(truth >> (1 << rest.size()), rest)) |
           (~inputs.back() & evaluated(truth, rest));
}

/// The gate's canonical form under pin permutation: its smallest truth table over all pin orders.
SmallTruth class_of(const BasicGate& gate) {
    std::vector<SmallTruth> inputs(variable_truths.begin(),
                                   variable_truths.begin() + std::ssize(gate.type->inputs));
    SmallTruth least = 0xffff;
    do {
        least = std::min(least, evaluated(gate.truth, inputs));
    } while (std::ranges::next_permutation(inputs).found);
    return least;
}

std::vector<BasicGate> basic_gates_of(const liberty::Catalog& catalog) {
    const liberty::Cell& inverter = *catalog.inverters.front();
    const auto over = [](double value, double unit) { return unit > 0 ? value / unit : 1; };
    std::vector<BasicGate> gates;
    for (const liberty::Cell* type : catalog.gates) {
        if (!is_gate(*type) || type->inputs.size() > structure_variables ||
            liberty::is_buffer(*type))
            continue;
        double cost = over(type->area_um2, inverter.area_um2);
        for (const liberty::Pin& pin : type->inputs)
            cost += over(pin.typical_ff(), inverter.inputs[0].typical_ff());
        gates.push_back({type, liberty::truth_of(*type), static_cast<float>(cost)});
    }
    std::ranges::stable_sort(gates, {}, &BasicGate::cost);
    std::set<SmallTruth> classes;
    std::erase_if(gates,
                  [&](const BasicGate& gate) { return !classes.insert(class_of(gate)).second; });
    return gates;
}

std::size_t pins_of(const Structure& structure) {
    std::size_t pins = 0;
    for (const Structure::Gate& gate : structure.gates) pins += gate.operands.size();
    return pins;
}

/// A structure's output gate, with one input pin still unconnected.
struct Socket {
    Structure base; ///< The gate that another of its pins reads, if there is one.
    const BasicGate* gate;
    Operands operands;
    std::size_t open_pin;
    std::array<SmallTruth, 2> truths{}; ///< The gate's function with the open pin at 0, and at 1.
};

class TableBuilder {
public:
    TableBuilder(const std::vector<BasicGate>& gates, std::vector<std::vector<Structure>>& table)
        : gates_(gates), table_(table), bounds_(table.size(), HUGE_VALF) {}

    void build() {
        std::vector<Structure> single;
        std::vector<Structure> simple;
        std::size_t simple_types = 0;
        for (const BasicGate& gate : gates_) {
            const bool is_simple = gate.type->inputs.size() == 2 && simple_types++ < 2;
            for (const Operands& operands :
                 operand_choices(all_literals, gate.type->inputs.size())) {
                Structure structure;
                structure.add(gate, operands);
                if (!keep(structure) || operands.size() == 1) continue;
                single.push_back(structure);
                if (is_simple) simple.push_back(structure);
            }
        }
        const std::vector<Socket> plain = sockets_on({});
        fill(plain, single);
        std::vector<Structure> chains;
        for (const Structure& first : simple) {
            const std::vector<Socket> sockets = sockets_on(first);
            fill(sockets, simple);
        }
        for (const std::vector<Structure>& structures : table_)
            for (const Structure& structure : structures)
                if (structure.gates.size() == 2 && pins_of(structure) == 4)
                    chains.push_back(structure);
        fill(plain, chains);
    }

private:
    /// Every distinct socket whose gate reads the output of `base`, or only literals if `base` is
    /// empty.
    [[nodiscard]] std::vector<Socket> sockets_on(const Structure& base) const {
        std::vector<Operand> pool(all_literals.begin(), all_literals.end());
        if (!base.gates.empty()) pool.push_back(first_gate_operand);
        std::vector<Socket> sockets;
        std::set<std::array<SmallTruth, 2>> seen;
        for (const BasicGate& gate : gates_) {
            const std::size_t pins = gate.type->inputs.size();
            if (pins > most_last_gate_pins) continue;
            for (const Operands& others : operand_choices(pool, pins - 1)) {
                if (std::cmp_not_equal(std::ranges::count(others, first_gate_operand),
                                       base.gates.size()))
                    continue;
                for (std::size_t open = 0; open < pins; ++open) {
                    Socket socket{base, &gate, others, open};
                    socket.operands.insert(
                        socket.operands.begin() + static_cast<std::ptrdiff_t>(open), 0);
                    std::array<SmallTruth, structure_variables> inputs{};
                    for (std::size_t pin = 0; pin < pins; ++pin)
                        inputs[pin] = base.truth_of(socket.operands[pin]);
                    for (const int level : {0, 1}) {
                        inputs[open] = level == 0 ? 0 : 0xffff;
                        socket.truths[level] = evaluated(gate.truth, std::span(inputs).first(pins));
                    }
                    if (seen.insert(socket.truths).second) sockets.push_back(socket);
                }
            }
        }
        return sockets;
    }

    void fill(const std::vector<Socket>& sockets, const std::vector<Structure>& fillings) {
        for (const Socket& socket : sockets) {
            const std::size_t room = most_pins - pins_of(socket.base) - socket.operands.size();
            const float cost = socket.base.cost + socket.gate->cost;
            for (const Structure& filling : fillings) {
                const SmallTruth inner = filling.gates.back().truth;
                const SmallTruth truth = (inner & socket.truths[1]) | (~inner & socket.truths[0]);
                if (cost + filling.cost >= bounds_[truth] || truth == inner ||
                    pins_of(filling) > room ||
                    socket.base.gates.size() + filling.gates.size() >= most_gates)
                    continue;
                Structure structure = socket.base;
                Operands operands = socket.operands;
                operands[socket.open_pin] = structure.add(filling, {0, 2, 4, 6});
                structure.add(*socket.gate, operands);
                keep(structure);
            }
        }
    }

    bool keep(const Structure& structure) {
        const SmallTruth truth = structure.gates.back().truth;
        // Drop a structure that reads a variable on which its function does not depend.
        for (int variable = 0; variable < structure_variables; ++variable)
            if ((structure.literals >> 2 * variable & 3) != 0 &&
                ((truth >> (1 << variable) ^ truth) & ~variable_truths[variable] & 0xffff) == 0)
                return false;
        std::vector<Structure>& kept = table_[truth];
        const auto is_alike = [&](const Structure& other) {
            return other.literals == structure.literals &&
                   std::is_permutation(
                       other.gates.begin(), other.gates.end(), structure.gates.begin(),
                       structure.gates.end(),
                       [](const auto& a, const auto& b) { return a.truth == b.truth; });
        };
        if (const auto alike = std::ranges::find_if(kept, is_alike); alike != kept.end()) {
            if (alike->cost <= structure.cost) return false;
            kept.erase(alike);
        }
        kept.insert(std::ranges::upper_bound(kept, structure.cost, {}, &Structure::cost),
                    structure);
        if (kept.size() > tuning.structures_kept) kept.pop_back();
        if (kept.size() == tuning.structures_kept) bounds_[truth] = kept.back().cost;
        return true;
    }

    const std::vector<BasicGate>& gates_;
    std::vector<std::vector<Structure>>& table_;
    std::vector<float> bounds_; ///< For each function, the cost that a structure must beat.
};

} // namespace

SmallTruth Structure::truth_of(Operand operand) const {
    if (operand >= first_gate_operand) return gates[operand - first_gate_operand].truth;
    return variable_truths[operand / 2] ^ (operand % 2 == 0 ? 0 : 0xffff);
}

SmallTruth Structure::truth_of(const BasicGate& gate, const Operands& operands) const {
    std::array<SmallTruth, structure_variables> inputs{};
    for (std::size_t pin = 0; pin < operands.size(); ++pin) inputs[pin] = truth_of(operands[pin]);
    return evaluated(gate.truth, std::span(inputs).first(operands.size()));
}

Operand Structure::add(const BasicGate& gate, const Operands& operands) {
    gates.push_back({gate.type, operands, truth_of(gate, operands)});
    cost += gate.cost;
    for (const Operand operand : operands)
        if (operand < first_gate_operand) literals |= 1 << operand;
    return first_gate_operand + gates.size() - 1;
}

Operand Structure::add(const Structure& other, const Operands& variables) {
    const std::size_t first = gates.size();
    std::array<SmallTruth, structure_variables> truths{};
    for (std::size_t i = 0; i < variables.size(); ++i) truths[i] = truth_of(variables[i]);
    const bool renames = truths != variable_truths;
    for (Gate gate : other.gates) {
        for (Operand& operand : gate.operands) {
            operand = operand >= first_gate_operand ? operand + first
                                                    : variables[operand / 2] ^ operand % 2;
            if (operand < first_gate_operand) literals |= 1 << operand;
        }
        if (renames) gate.truth = evaluated(gate.truth, truths);
        gates.push_back(gate);
    }
    cost += other.cost;
    return first_gate_operand + gates.size() - 1;
}

std::vector<Operands> operand_choices(std::span<const Operand> pool, std::size_t count) {
    if (count == 0) return {{}};
    const auto variable_of = [](Operand operand) {
        return operand < first_gate_operand ? operand / 2 : operand;
    };
    std::vector<Operands> choices;
    for (const Operands& first : operand_choices(pool, count - 1))
        for (const Operand operand : pool)
            if (std::ranges::count(first, variable_of(operand), variable_of) == 0)
                choices.emplace_back(first).push_back(operand);
    return choices;
}

Structures::Structures(const liberty::Catalog& catalog)
    : gates_(basic_gates_of(catalog)), table_(std::size_t{1} << (1 << structure_variables)) {
    TableBuilder(gates_, table_).build();
}

} // namespace flmagen::optimize
