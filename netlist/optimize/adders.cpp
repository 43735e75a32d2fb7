// Replaces full and half adder cells with small gates, because an adder cell loads its inputs
// several times as much as a small gate does. The sum is built from one or two XORs, each of at
// most two gates. The carry is one more gate, which reads the nets of those XORs. The pass tries
// each input as the late-arriving one, and each polarity of the inputs and the outputs.
#include "netlist/optimize/pass.hpp"

namespace flmagen::optimize {
namespace {

/// How many implementations of XOR are tried, and as many of XNOR.
constexpr std::size_t xor_forms = 2;
constexpr std::size_t carry_forms = 2; ///< How many carry gates are tried in each polarity.
constexpr std::size_t most_carry_pins = 3;

/// A network of gates that computes both outputs of an adder cell.
struct Recipe {
    Structure structure;
    /// For each output of the cell: the index of the gate that computes it, and whether that gate
    /// computes its inverse.
    std::array<std::pair<std::size_t, bool>, liberty::max_outputs> outputs;
};

/// The cheapest implementations of a two-input XOR and XNOR that need no inverted input.
std::vector<Structure> xors_of(const Structures& structures) {
    constexpr SmallTruth parity = variable_truths[0] ^ variable_truths[1];
    constexpr std::uint8_t plain_literals = 0b0101;
    std::vector<Structure> found;
    for (const SmallTruth truth : {parity, static_cast<SmallTruth>(~parity)}) {
        std::size_t count = 0;
        for (const Structure& structure : structures.of(truth))
            if (structure.literals == plain_literals && structure.gates.size() <= 2 &&
                count++ < xor_forms)
                found.push_back(structure);
    }
    return found;
}

/// Every structure for the parity of two or three variables, in either polarity.
std::vector<Structure> sums_of(const std::vector<Structure>& xors, std::size_t inputs) {
    std::vector<Structure> sums;
    for (std::size_t late = inputs == 2 ? 2 : 0; late < 3; ++late)
        for (unsigned inverted = 0; inverted < 1U << inputs; ++inverted) {
            const auto literal = [&](std::size_t i) {
                return static_cast<Operand>(2 * (i % 3) + (inverted >> i % 3 & 1));
            };
            for (const Structure& first : xors) {
                Structure half;
                const Operand output = half.add(first, {literal(late + 1), literal(late + 2)});
                if (inputs == 2) sums.push_back(half);
                for (std::size_t i = 0; inputs == 3 && i < xors.size(); ++i)
                    sums.emplace_back(half).add(xors[i], {output, literal(late)});
            }
        }
    return sums;
}

std::vector<Recipe> recipes_for(const Materials& materials, const liberty::Cell& cell) {
    const std::size_t inputs = cell.inputs.size();
    std::array<SmallTruth, liberty::max_outputs> truths{};
    for (std::size_t o = 0; o < truths.size(); ++o)
        for (unsigned row = 0; row < 1U << structure_variables; ++row)
            truths[o] |= (materials.prices[&cell].truths[o] >> row % (1U << inputs) & 1) << row;
    const auto gives = [&](SmallTruth truth, std::size_t o) {
        return truth == truths[o] || (truth ^ truths[o]) == 0xffff;
    };
    std::vector<Recipe> recipes;
    for (const Structure& sum : sums_of(xors_of(materials.structures), inputs)) {
        const std::size_t last = sum.gates.size() - 1;
        const std::size_t sum_output = gives(sum.gates[last].truth, 0) ? 0 : 1;
        const std::size_t carry_output = 1 - sum_output;
        if (!gives(sum.gates[last].truth, sum_output)) return {};
        const auto add = [&](const Structure& structure, std::size_t carry) {
            Recipe& recipe = recipes.emplace_back(Recipe{structure, {}});
            recipe.outputs[sum_output] = {last, sum.gates[last].truth != truths[sum_output]};
            recipe.outputs[carry_output] = {carry,
                                            structure.gates[carry].truth != truths[carry_output]};
        };
        std::vector<Operand> pool;
        for (Operand operand = 0; operand < first_gate_operand + last; ++operand)
            if (operand >= first_gate_operand || (sum.literals >> operand & 1) != 0)
                pool.push_back(operand);
        for (std::size_t gate = 0; gate < last; ++gate)
            if (gives(sum.gates[gate].truth, carry_output)) add(sum, gate);
        std::array<std::size_t, 2> found{};
        const std::array choices = {operand_choices(pool, 2),
                                    operand_choices(pool, most_carry_pins)};
        for (const BasicGate& gate : materials.structures.basic_gates()) {
            const std::size_t pins = gate.type->inputs.size();
            if (pins < 2 || pins > most_carry_pins) continue;
            for (const Operands& operands : choices[pins - 2]) {
                const SmallTruth truth = sum.truth_of(gate, operands);
                if (!gives(truth, carry_output) ||
                    found[int{truth == truths[carry_output]}]++ >= carry_forms)
                    continue;
                Structure whole = sum;
                add(whole, whole.add(gate, operands) - first_gate_operand);
                break; // the gate's other matches mostly just permute the same operands
            }
        }
    }
    return recipes;
}

class AddersFromGates final : public Pass {
public:
    AddersFromGates(const Materials& materials, const Netlist& netlist) : materials_(materials) {
        for (const liberty::Cell* type : netlist.cells())
            if (is_gate(*type) && type->outputs.size() == 2 &&
                (type->inputs.size() == 2 || type->inputs.size() == 3))
                recipes_[type] = recipes_for(materials, *type);
    }

    [[nodiscard]] bool takes(const Editor& editor, CellId cell) const override {
        return recipes_.contains(editor[cell].cell);
    }

    [[nodiscard]] std::vector<Edit> candidates(const Workbench& bench, CellId cell,
                                               std::size_t count,
                                               Random& /*random*/) const override {
        Shortlist shortlist(bench, materials_.prices, count);
        for (const Recipe& recipe : recipes_.at(bench.editor[cell].cell))
            shortlist.offer(edit_for(bench.editor, cell, recipe));
        return shortlist.edits();
    }

private:
    [[nodiscard]] Edit edit_for(const Editor& editor, CellId cell, const Recipe& recipe) const {
        const Instance& adder = editor[cell];
        Draft draft(editor, materials_.catalog, cell);
        boost::container::static_vector<NetId, 5> nets;
        for (const Structure::Gate& gate : recipe.structure.gates) {
            InputNets inputs;
            for (const Operand operand : gate.operands)
                inputs.push_back(operand >= first_gate_operand ? nets[operand - first_gate_operand]
                                 : operand % 2 == 0            ? adder.inputs[operand / 2]
                                                    : draft.inverse(adder.inputs[operand / 2]));
            const auto* output = std::ranges::find(recipe.outputs, nets.size(),
                                                   &std::pair<std::size_t, bool>::first);
            if (output == recipe.outputs.end()) {
                nets.push_back(draft.add(*gate.type, inputs));
                continue;
            }
            const NetId net = adder.outputs[output - recipe.outputs.begin()];
            if (!output->second) draft.drive(net, *gate.type, inputs);
            nets.push_back(output->second ? draft.drive_inverse(net, *gate.type, inputs) : net);
        }
        return draft.edit();
    }

    const Materials& materials_;
    std::unordered_map<const liberty::Cell*, std::vector<Recipe>> recipes_;
};

} // namespace

std::unique_ptr<const Pass> adders_from_gates(const Materials& materials, const Netlist& netlist) {
    return std::make_unique<const AddersFromGates>(materials, netlist);
}

} // namespace flmagen::optimize
