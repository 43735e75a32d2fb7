#include "netlist/graph/builder.hpp"
#include "netlist/graph/polarity.hpp"
#include "support.hpp"

#include <set>

namespace flmagen::test {
namespace {

/// An inverter, and a full adder and a flip-flop whose outputs are all inverted or all plain.
liberty::Catalog polarity_cells(bool inverting) {
    const auto output = [](const std::string& name, const std::string& function,
                           const std::string& from) {
        return fmt::format(R"lib(
            pin ({0}) {{
              direction : output;
              function : "{1}";
              timing () {{
                related_pin : "{2}";
                timing_type : {3};
                cell_rise (scalar) {{ values ("10"); }}
                cell_fall (scalar) {{ values ("10"); }}
                rise_transition (scalar) {{ values ("10"); }}
                fall_transition (scalar) {{ values ("10"); }}
              }}
              internal_power () {{ related_pin : "{2}"; power (scalar) {{ values ("1"); }} }}
            }})lib",
                           name, function, from, from == "CK" ? "rising_edge" : "combinational");
    };
    const std::string sign = inverting ? "!" : "";
    return catalog_of(fmt::format(R"lib(
        library (polarity) {{
          delay_model : table_lookup;
          time_unit : "1ps";
          voltage_unit : "1V";
          leakage_power_unit : "1uW";
          capacitive_load_unit (1, ff);
          nom_voltage : 1;
          cell (INV) {{ area : 1; pin (A) {{ direction : input; capacitance : 1; }} {} }}
          cell (ADD) {{ area : 8; pin (A, B, C) {{ direction : input; capacitance : 1; }} {} {} }}
          cell (FLOP) {{
            area : 8;
            ff (IQ, IQN) {{ clocked_on : "CK"; next_state : "D"; }}
            pin (CK, D) {{ direction : input; capacitance : 1; }} {}
          }}
        }})lib",
                                  output("Y", "!A", "A"),
                                  output("S", sign + "(A ^ B ^ C)", "A B C"),
                                  output("CO", sign + "(A * B + A * C + B * C)", "A B C"),
                                  output("Q", inverting ? "IQN" : "IQ", "CK")));
}

/// For a graph of full adders and flip-flops: the wires that are read at the level they lack.
std::size_t inverters_left(const Graph& graph, const std::vector<Binding>& bindings,
                           bool inverting) {
    std::set<WireId> wires;
    const auto read = [&](Signal signal, bool wants_inverse) {
        if (signal.is_constant()) return;
        const bool gives_inverse = graph.nodes[signal.node()].gate != Gate::input &&
                                   (bindings[signal.node()] == Binding::inverted_cell) != inverting;
        if (gives_inverse != (wants_inverse != signal.inverted())) wires.insert(signal.wire());
    };
    for (NodeId id = 0; id < graph.size(); ++id)
        for (const Signal input : graph.nodes[id].inputs()) {
            REQUIRE(bindings.at(id) != Binding::gates);
            read(input, bindings[id] == Binding::inverted_cell);
        }
    for (const Signal output : all_bits(graph.outputs)) read(output, false);
    return wires.size();
}

std::size_t inverters_if_plain(const Graph& graph, bool inverting) {
    return inverters_left(graph, std::vector(graph.size(), Binding::cell), inverting);
}

std::size_t inverters_if_assigned(const Graph& graph, bool inverting) {
    return inverters_left(graph, assign_polarity(graph, polarity_cells(inverting)), inverting);
}

Signal behind_flip_flops(Builder& b, Signal signal, int count) {
    for (int i = 0; i < count; ++i) {
        const Signal stored = b.flip_flop();
        b.connect(stored, std::exchange(signal, stored));
    }
    return signal;
}

/// With `ranks` of flip-flops on every input and output.
Graph ripple_of_cells(int width, int ranks) {
    Builder b;
    Word in = b.input("in", 2 * width + 1);
    for (Signal& bit : in) bit = behind_flip_flops(b, bit, ranks);
    Word out;
    Signal carry = in.back();
    for (int i = 0; i < width; ++i) {
        const SumAndCarry added = b.full_adder(in[i], in[width + i], carry);
        out.push_back(behind_flip_flops(b, added.sum, ranks));
        carry = added.carry;
    }
    out.push_back(behind_flip_flops(b, carry, ranks));
    b.output("out", out);
    return b.finish();
}

} // namespace

TEST_CASE("inverting flip-flops in a row cancel in pairs") {
    for (int length = 1; length <= 8; ++length) {
        CAPTURE(length);
        Builder b;
        b.output("out", {behind_flip_flops(b, b.input("in", 1)[0], length)});
        const Graph graph = b.finish();
        CHECK(inverters_if_plain(graph, true) == length);
        CHECK(inverters_if_assigned(graph, true) == length % 2);
    }
}

TEST_CASE("a ripple of inverting adders does as well as alternating their polarity") {
    // On paper: a plain cell needs an inverter on its sum, and an inverted one on both operands.
    const Graph graph = ripple_of_cells(8, 0);
    CHECK(inverters_if_plain(graph, true) == 2 * 8);
    CHECK(inverters_if_assigned(graph, true) <= 4 * 1 + 4 * 2);
}

TEST_CASE("inverting adders between inverting flip-flops lose half of their inverters") {
    const Graph graph = ripple_of_cells(8, 1);
    const std::size_t plain = inverters_if_plain(graph, true);
    CHECK(plain == 17 + 2 * 8 + 9); // one on each output of a cell
    CHECK(inverters_if_assigned(graph, true) <= plain / 2);
}

TEST_CASE("cells that do not invert are given no inverters") {
    CHECK(inverters_if_assigned(ripple_of_cells(8, 1), false) == 0);
}

} // namespace flmagen::test
