#include "liberty/reader.hpp"
#include "liberty/writer.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

std::string tiny_text() { return read_bytes(data_path("tiny.lib")); }

liberty::Library library_of(const std::string& text) {
    return liberty::read_library(text_stream("cells.lib", text));
}

} // namespace

TEST_CASE("Liberty's operators bind as the standard says") {
    const auto truth = [](const char* text) {
        const liberty::Expression function(text,
                                           [](std::string_view name) { return name[0] - 'A'; });
        unsigned bits = 0;
        for (unsigned i = 0; i < 8; ++i) bits |= unsigned{function(i)} << i;
        return bits;
    };
    constexpr unsigned a = 0xaa;
    constexpr unsigned b = 0xcc;
    constexpr unsigned c = 0xf0;
    CHECK(truth("A + B C") == (a | (b & c)));
    CHECK(truth("A * B ^ C") == (a & (b ^ c)));
    CHECK(truth("!A & B' | 0") == (~a & ~b & 0xff));
    CHECK(truth("(A|B)'(C)") == (~(a | b) & c));
    CHECK_REFUSES(truth("A + "), "cannot read");
    CHECK_REFUSES(truth((std::string(300, '(') + "A").c_str()), "deeper");
}

TEST_CASE("tables interpolate and extrapolate, in either axis order and any units") {
    const std::string other =
        R"(library (other) { time_unit : "1ns"; capacitive_load_unit (1, pf); voltage_unit : "100mV"; nom_voltage : 20;
        lu_table_template (t) { variable_1 : total_output_net_capacitance; variable_2 : input_net_transition; index_1 ("0.001, 0.005"); index_2 ("0.01, 0.03"); }
        cell (INV) { pin (A) { direction : input; capacitance : 0.001; } pin (Y) { direction : output; function : "A'";
          timing () { related_pin : A; cell_rise (t) { values ("0.010, 0.015", "0.018, 0.023"); } }
          internal_power () { power (scalar) { values ("0.1"); } } } } })";
    for (const liberty::Library& library : {library_of(tiny_text()), library_of(other)}) {
        const liberty::Pin& output = library.cells.at("INV").outputs[0];
        CHECK(library.voltage_v == 2);
        CHECK(output.arcs[0].sense == liberty::Sense::negative);
        CHECK(output.arcs[0].delay_ps[liberty::rise].at(20, 2) == near(14.5));
        CHECK(output.arcs[0].delay_ps[liberty::rise].at(50, 0) == near(18));
        CHECK(output.powers[0].energy_fj[liberty::rise].at(0, 0) == near(1));
    }
}

TEST_CASE("cells are found by function, whatever they are called") {
    const liberty::Catalog renamed = catalog_of(replace_all(
        replace_all(tiny_text(), "cell (INV)", "cell (DFF)"), "cell (FLOP)", "cell (INV)"));
    CHECK(renamed.inverters.front()->name == "DFF");
    CHECK(renamed.flip_flop.cell->name == "INV");
    CHECK(renamed.buffers.front()->name == "SLOW");
    CHECK(renamed.clock_gate.has_value());
    CHECK(renamed.latches[1].value_or(liberty::StorageCell()).tied_high == 0b100);
    CHECK_FALSE(renamed.full_adder.has_value());
    CHECK(catalog_of(replace_all(tiny_text(), "next_state : \"D\"", "next_state : \"!D\""))
              .flip_flop.inverted);
    if (!lacks("osu018"))
        CHECK(cells_named("osu018")
                  .catalog.full_adder.value_or(liberty::AdderCell{tiny().buffers[0]})
                  .cell->name == "FAX1");
    CHECK(catalog_of(tiny_text(), {"SL*"}).buffers.empty());
}

TEST_CASE("a written library reads back as it was") {
    for (const liberty::Catalog& catalog : {tiny(), cells_named(usual_pdk()).catalog}) {
        const std::string text = liberty::write_library(*catalog.library, catalog.usable);
        const liberty::Catalog again = catalog_of(text);
        CHECK(liberty::write_library(*again.library, again.usable) == text);
        CHECK(again.gate_delay_ps() == catalog.gate_delay_ps());
    }
}

TEST_CASE("a library that cannot give a figure is refused, with file and line") {
    const std::string text = tiny_text();
    CHECK_REFUSES(catalog_of(text.substr(0, text.find("pin (Y)"))),
                  "cells.lib:23: the file ends too early");
    CHECK_REFUSES(catalog_of("module x;"), "cells.lib:1: this is not a Liberty file");
    CHECK_REFUSES(catalog_of(replace_all(text, "internal_power", "other_group")),
                  "cells.lib:3: the library has no power tables");
    CHECK_REFUSES(catalog_of(replace_all(text, "clocked_on : \"CK\"", "clocked_on : \"!CK\"")),
                  "no rising-edge flip-flop");
    CHECK_REFUSES(catalog_of(replace_all(text, "\"10, 18\", \"15, 23\"", "\"10, 18\"")),
                  "cells.lib:31: the table has 2 values");
    CHECK_REFUSES(catalog_of(replace_all(text, "\"1ps\"", "\"1 parsec\"")), "no unit");
    CHECK_REFUSES(catalog_of(text, {"NADN"}), "matches no cell");
    CHECK_REFUSES(liberty::merge({library_of(text), library_of(replace_all(text, "nom_voltage : 2",
                                                                           "nom_voltage : 2.2"))}),
                  "corner");
    CHECK_REFUSES(
        liberty::merge({library_of(text), library_of(replace_all(text, "area : 4", "area : 5"))}),
        "'XOR' is also in another file");
    CHECK(liberty::merge({library_of(text), library_of(text)}).cells.size() ==
          library_of(text).cells.size());
}

} // namespace flmagen::test
