#include "flows/library/cautions.hpp"
#include "liberty/reader.hpp"
#include "liberty/writer.hpp"
#include "netlist/verilog/reader.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

using liberty::Cell;

/// tiny.lib with more at the end of its library group.
std::string tiny_with(const std::string& more) {
    std::string text = read_bytes(data_path("tiny.lib"));
    return text.insert(text.rfind('}'), more);
}

Cell cell_x(const std::string& body, const std::string& header = "") {
    return liberty::read_library(
               text_stream("x.lib", tiny_with(header + " cell (X) { area : 2; " + body + "}")))
        .cells.at("X");
}

/// As the tools get it.
Cell rewritten(const Cell& cell) {
    return liberty::read_library(
               text_stream("w.lib", liberty::write_library(*tiny().library, {&cell})))
        .cells.begin()
        ->second;
}

std::string buffer_pins(const std::string& in_output = "", const std::string& in_timing = "") {
    return R"(pin (A) { direction : input; capacitance : 1; } pin (Y) { direction : output; function : "A"; )" +
           in_output + " timing () { related_pin : A; cell_rise (scalar) { values (10); } " +
           in_timing + "} internal_power () { power (scalar) { values (3); } } }";
}

std::string cautions_for(const std::string& library, const std::string& instance,
                         double period_ps = 1000) {
    const liberty::Catalog catalog = catalog_of(library);
    const Netlist netlist = read_netlist(
        text_stream("n.v", "module top(input a, output y); " + instance + " endmodule"), "",
        catalog.library);
    return join(library_cautions(netlist, Environment(catalog, {.period_ps = period_ps}), false),
                "\n");
}

} // namespace

TEST_CASE("what is not applied is named, at any depth, and only where the cell is used") {
    const std::string library = tiny_with(
        "define (mine, pin, string); cell (X) { area : 2; new_group () {} " +
        buffer_pins("mine : a; max_fanout : 2;",
                    "receiver_capacitance () {} cell_fall (scalar) { values (1); odd : 1; }") +
        "}");
    CHECK(cautions_for(library, "X u(.A(a), .Y(y));") ==
          "the figures leave out what the library says under 'max_fanout' in 'X', 'new_group' in "
          "'X', 'odd' in 'X', 'receiver_capacitance' in 'X'");
    CHECK(cautions_for(library, "INV u(.A(a), .Y(y));").empty());
    CHECK_SAYS(cautions_for(tiny_with("default_wire_load : w;"), "INV u(.A(a), .Y(y));"),
               "default_wire_load");
    const Cell skewed = cell_x(buffer_pins("", "timing_type : skew_rising;"));
    CHECK(skewed.outputs[0].arcs.empty());
    CHECK(rewritten(skewed).ignored == std::set<std::string>{"skew_rising"});
}

TEST_CASE("a faulty cell matters only where it is used, and says why") {
    std::string long_sum = "A";
    for (int term = 0; term < 300'000; ++term) long_sum += "+A";
    const std::vector<std::pair<std::string, std::string>> faults = {
        {buffer_pins(
             "", R"(cell_fall (by_slew_and_load) { index_1 ("0, 0"); values ("1, 1", "1, 1"); })"),
         "index must rise"},
        {buffer_pins("capacitance : -1;"), "negative capacitance"},
        {buffer_pins("three_state : \"" + long_sum + "\";"), "limit of 4096"},
        {buffer_pins() + "} cell (X) {", "defined twice"}};
    for (const auto& [body, reason] : faults) {
        const std::string library = tiny_with("cell (X) {" + body + "}");
        CHECK(cautions_for(library, "INV u(.A(a), .Y(y));").empty());
        CHECK_REFUSES(cautions_for(library, "X u(.A(a), .Y(y));"), reason);
        CHECK_SAYS(liberty::cells_left_out(*catalog_of(library).library, true), reason);
    }
}

TEST_CASE("areas and clock limits that cannot be right get a warning") {
    CHECK_SAYS(
        cautions_for(replace_all(tiny_with(""), "area : 1;", "area : 99;"), "INV u(.A(a), .Y(y));"),
        "the inverter 'INV' has 99 um2");
    const std::string limited =
        tiny_with("cell (X) { area : 1; " + buffer_pins("min_pulse_width_low : 300;") + "}");
    CHECK_SAYS(cautions_for(limited, "X u(.A(a), .Y(y));", 500), "period of 600 ps");
    CHECK(cautions_for(limited, "X u(.A(a), .Y(y));", 600).empty());
    CHECK_SAYS(
        cautions_for(
            tiny_with(
                "cell (X) { area : 1; pin (H) { direction : input; timing () { related_pin : A; "
                "timing_type : hold_rising; rise_constraint (scalar) { values (900); } } }" +
                buffer_pins() + "}"),
            "X u(.A(a), .H(a), .Y(y));"),
        "needs 900 ps");
}

TEST_CASE("k-factors take the tables to the library's corner") {
    const std::string corner =
        R"(operating_conditions (low) { voltage : 1.5; temperature : 35; } default_operating_conditions : low;
        k_volt_cell_rise : -1; k_temp_cell_rise : 0.01; k_volt_internal_power : 1; scaling_factors (own) { k_volt_cell_rise : -2; })";
    const liberty::Pin output = cell_x(buffer_pins(), corner).outputs[0];
    CHECK(output.arcs[0].delay_ps[liberty::rise].at(0, 0) == near(10 * 1.5 * 1.1));
    CHECK(output.powers[0].energy_fj[liberty::rise].at(0, 0) == near(1.5));
    CHECK(cell_x("scaling_factors : own;" + buffer_pins(), corner)
              .outputs[0]
              .arcs[0]
              .delay_ps[liberty::rise]
              .at(0, 0) == near(10 * 2 * 1.1));
}

TEST_CASE("an output swings between its own rails") {
    const Cell cell = cell_x("pg_pin (P) { voltage_name : HIGH; pg_type : primary_power; }" +
                                 buffer_pins("related_power_pin : P;"),
                             "voltage_map (HIGH, 3);");
    CHECK(tiny().library->switching_fj(2, cell.outputs[0]) == near(9));
    CHECK(rewritten(cell).outputs[0].swing_v == 3);
    CHECK(tiny().library->switching_fj(2, cell_x(buffer_pins()).outputs[0]) == near(4));
}

TEST_CASE("a clock gate does what its latch or statetable says") {
    for (const char* storage :
         {R"(latch (S, SN) { enable : "!CK"; data_in : "!E"; })",
          R"(statetable ("CK E", "S") { table : "L L/H : - : H/L, H - : - : N"; })"}) {
        const Cell gate =
            cell_x(storage + std::string(R"(clock_gating_integrated_cell : latch_posedge;
            pin (CK) { direction : input; clock_gate_clock_pin : true; } pin (E) { direction : input; clock_gate_enable_pin : true; }
            pin (G) { direction : output; function : "CK & S"; })"));
        for (const Cell& cell : {gate, rewritten(gate)}) {
            CHECK(cell.kind == Cell::Kind::clock_gate);
            CHECK_FALSE(cell.is_usual_clock_gate());
            CHECK(cell.next_stored(0b10, 0b00, false));
            CHECK_FALSE(cell.next_stored(0b00, 0b10, true));
        }
    }
    CHECK(tiny().library->cells.at("GATE").is_usual_clock_gate());
}

TEST_CASE("a table with a third axis is read at its first point") {
    const std::string shape =
        R"(power_lut_template (three) { variable_1 : total_output_net_capacitance; variable_2 : equal_or_opposite_output_net_capacitance;
        variable_3 : input_transition_time; index_1 ("1, 2"); index_2 ("1, 2"); index_3 ("1, 2"); })";
    const auto with = [&](const std::string& values) {
        return cell_x(
            buffer_pins(
                "internal_power () { equal_or_opposite_output : Z; power (three) { values (\"" +
                values + "\"); } }") +
                R"(pin (Z) { direction : output; function : "!A"; })",
            shape);
    };
    const Cell flat = with("1, 2, 1, 2, 5, 6, 5, 6");
    CHECK(flat.outputs[0].powers[0].energy_fj[liberty::rise].values ==
          std::vector<float>{1, 5, 2, 6});
    CHECK(flat.outputs[1].powers.size() == 1);
    CHECK(flat.ignored.empty());
    CHECK(with("1, 2, 3, 4, 5, 6, 7, 8")
              .ignored.contains("equal_or_opposite_output_net_capacitance"));
}

TEST_CASE("a bank is a flip-flop for each bit, and its clock is a load once") {
    const Cell bank = cell_x(
        R"(ff_bank (S, SN, 2) { clocked_on : CK; next_state : D; } pin (CK) { direction : input; capacitance : 5; }
        bus (D) { bus_type : two; direction : input; capacitance : 1; pin (D[0]) { capacitance : 3; } }
        bundle (Q) { members (Q1, Q0); direction : output; function : S; })",
        "type (two) { bit_from : 1; bit_to : 0; }");
    REQUIRE(bank.parts.size() == 2);
    CHECK(bank.ports[1].pins == std::vector<std::string>{"D_0", "D_1"});
    std::string pins;
    for (const Cell& part : bank.parts) {
        CHECK(liberty::as_storage(part, Cell::Kind::flip_flop, true).has_value());
        for (const liberty::Pin& pin : part.inputs)
            pins += fmt::format("{}={} ", pin.name, pin.mean_capacitance_ff());
        pins += fmt::format("{} {}; ", part.outputs[0].name, part.area_um2);
    }
    CHECK(pins == "CK=5 D_1=1 Q1 2; CK=0 D_0=3 Q0 0; ");
}

TEST_CASE("a macro is a part for each pin, with that pin's tables") {
    const Cell macro = cell_x(R"(cell_leakage_power : 7; pin (W) { direction : input; }
        pin (CK) { direction : input; clock : true; internal_power () { when : "W"; power (scalar) { values (40); } } }
        pin (Q) { direction : output; timing () { related_pin : CK; timing_type : rising_edge; cell_rise (scalar) { values (9); } } })");
    REQUIRE(macro.parts.size() == 3);
    CHECK(macro.parts[0].recorded_input == 0);
    CHECK(macro.parts[0].default_leakage_pw == 7e6);
    const Cell& clock = macro.parts[2];
    CHECK(clock.is_clock_pin(0));
    CHECK(clock.inputs[1].name == "W");
    CHECK(clock.inputs[0].powers[0].when(0b10));
    CHECK(clock.inputs[0].powers[0].energy_fj[liberty::fall].at(0, 0) == 40);
}

} // namespace flmagen::test
