#include "netlist/graph/adder_recovery.hpp"
#include "netlist/graph/builder.hpp"
#include "support.hpp"

#include <bit>

namespace flmagen::test {
namespace {

/// The outputs as a number, worked out by counting ones and without the library's evaluators.
unsigned outputs_by_counting(const Graph& graph, unsigned inputs) {
    std::vector<bool> wires(graph.wires());
    const auto value = [&](Signal signal) { return wires[signal.wire()] != signal.inverted(); };
    const Word in = all_bits(graph.inputs);
    for (std::size_t i = 0; i < in.size(); ++i) wires[in[i].wire()] = (inputs >> i & 1) != 0;
    for (NodeId id = 0; id < graph.size(); ++id) {
        const Node& node = graph.nodes[id];
        if (!node.is_logic()) continue;
        const auto ones = std::ranges::count_if(node.inputs(), value);
        const WireId wire = Signal::of(id).wire();
        if (node.gate == Gate::mux)
            wires[wire] = value(node.in[value(node.in[0]) ? 1 : 2]);
        else
            wires[wire] =
                node.gate == Gate::both || node.gate == Gate::majority ? ones >= 2 : ones % 2 == 1;
        wires[Signal::of(id, 1).wire()] = ones >= 2;
    }
    unsigned result = 0;
    const Word out = all_bits(graph.outputs);
    for (std::size_t i = 0; i < out.size(); ++i) result |= unsigned{value(out[i])} << i;
    return result;
}

/// Checks the function on every input, and that the logic is these adders and so many gates.
void check_recovery(const Graph& written, const std::function<unsigned(unsigned)>& expected,
                    int full_adders, int half_adders, int gates = 0) {
    REQUIRE(std::ranges::none_of(written.nodes, &Node::is_adder));
    const Graph graph = recover_adders(written);
    CHECK(graph.count(Gate::full_adder) == full_adders);
    CHECK(graph.count(Gate::half_adder) == half_adders);
    CHECK(std::ranges::count_if(graph.nodes, &Node::is_logic) == full_adders + half_adders + gates);
    for (unsigned inputs = 0; inputs < 1U << all_bits(written.inputs).size(); ++inputs)
        CHECK(outputs_by_counting(graph, inputs) == expected(inputs));
}

Signal xor_of_nands(Builder& b, Signal x, Signal y) {
    const Signal nand = !b.both(x, y);
    return !b.both(!b.both(x, nand), !b.both(y, nand));
}

enum class Spelling { majority, sum_of_products, propagate, mux, nands };
constexpr std::array all_spellings = {Spelling::majority, Spelling::sum_of_products,
                                      Spelling::propagate, Spelling::mux, Spelling::nands};

SumAndCarry adder_of_gates(Builder& b, Spelling spelling, Signal x, Signal y, Signal z) {
    const auto parity = [&](Signal one, Signal other) {
        return spelling == Spelling::nands ? xor_of_nands(b, one, other) : b.differ(one, other);
    };
    const Signal odd = parity(x, y);
    const Signal sum = parity(odd, z);
    switch (spelling) {
    case Spelling::majority: return {sum, b.majority(x, y, z)};
    case Spelling::sum_of_products:
        return {sum, b.either(b.either(b.both(x, y), b.both(x, z)), b.both(y, z))};
    case Spelling::mux: return {sum, b.mux(odd, z, x)};
    default: return {sum, b.either(b.both(x, y), b.both(odd, z))};
    }
}

} // namespace

TEST_CASE("a full adder is recovered from each spelling, whichever inputs are inverted") {
    for (const Spelling spelling : all_spellings)
        for (unsigned inverted = 0; inverted < 8; ++inverted) {
            CAPTURE(spelling);
            CAPTURE(inverted);
            Builder b;
            Word in = b.input("in", 3);
            for (int i = 0; i < 3; ++i) in[i] = in[i].inverted_if((inverted >> i & 1) != 0);
            const SumAndCarry added = adder_of_gates(b, spelling, in[0], in[1], in[2]);
            b.output("out", {added.sum, added.carry});
            check_recovery(
                b.finish(), [&](unsigned bits) { return std::popcount(bits ^ inverted); }, 1, 0);
        }
}

TEST_CASE("a half adder is recovered from an XOR or from NANDs, whichever inputs are inverted") {
    for (const bool nands : {false, true})
        for (unsigned inverted = 0; inverted < 4; ++inverted) {
            CAPTURE(nands);
            CAPTURE(inverted);
            Builder b;
            const Word in = b.input("in", 2);
            const Signal x = in[0].inverted_if((inverted & 1) != 0);
            const Signal y = in[1].inverted_if((inverted & 2) != 0);
            b.output("out", {nands ? xor_of_nands(b, x, y) : b.differ(x, y), b.both(x, y)});
            check_recovery(
                b.finish(), [&](unsigned bits) { return std::popcount(bits ^ inverted); }, 0, 1);
        }
}

TEST_CASE("a ripple adder of gates becomes one adder for each bit") {
    for (const Spelling spelling : all_spellings) {
        CAPTURE(spelling);
        Builder b;
        const Word x = b.input("x", 4);
        const Word y = b.input("y", 4);
        Word sum;
        Signal carry = low;
        for (int i = 0; i < 4; ++i) {
            const SumAndCarry added = adder_of_gates(b, spelling, x[i], y[i], carry);
            sum.push_back(added.sum);
            carry = added.carry;
        }
        sum.push_back(carry);
        b.output("sum", sum);
        check_recovery(
            b.finish(), [](unsigned bits) { return bits % 16 + bits / 16; }, 3, 1);
    }
}

TEST_CASE("XORs with no carry of the same wires stay, beside an adder that is recovered") {
    Builder b;
    const Word in = b.input("in", 6);
    const Signal parity = b.differ(b.differ(in[0], in[1]), in[2]);
    b.output("out", {parity, b.both(in[2], in[3]), b.differ(in[4], in[5]), b.both(in[4], in[5])});
    const auto expected = [](unsigned bits) {
        return std::popcount(bits & 0b111) % 2 + ((bits & 0b1100) == 0b1100 ? 2 : 0) +
               4 * std::popcount(bits >> 4);
    };
    check_recovery(b.finish(), expected, 0, 1, 3);
}

} // namespace flmagen::test
