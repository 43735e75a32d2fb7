#include "flows/vectors/vectors.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// A register's dump, with `step` units between changes. The input is set at each rising edge, and
/// the output takes either that value or the one before.
void write_register_dump(const Desk& desk, const std::string& unit, int step, bool input_first) {
    desk.write("r.v",
               "module r(input clk, d, output q); FLOP f(.CK(clk), .D(d), .Q(q)); endmodule");
    std::string text = "$timescale " + unit +
                       " $end $var wire 1 c clk $end $var wire 1 d d $end $var wire 1 q q $end "
                       "$enddefinitions $end #0 0c 0d 0q\n";
    for (int cycle = 1; cycle <= 30; ++cycle)
        text += fmt::format("#{} 1c {}d {}q #{} 0c\n", (2 * cycle - 1) * step, cycle / 2 % 2,
                            (input_first ? cycle : cycle - 1) / 2 % 2, 2 * cycle * step);
    desk.write("r.vcd", text);
}

} // namespace

TEST_CASE(
    "inputs that share a time with the clock's edge come before or after it, as the outputs show") {
    const Desk desk;
    for (const bool input_first : {false, true}) {
        write_register_dump(desk, "1ns", 5, input_first);
        const Record report = desk.report(on_tiny("--netlist r.v --vcd r.vcd"));
        CHECK(report.text("warnings.0") == "");
        CHECK(contains(report.text("activity.source"), "set before the clock edge") == input_first);
    }
    desk.write("r.vcd", replace_all(desk.read("r.vcd"), "1q", "0q"));
    CHECK_SAYS(desk.report(on_tiny("--netlist r.v --vcd r.vcd")).text("warnings.0"),
               "differ from the dump's");
}

TEST_CASE("a dump whose times count steps runs at the default clock") {
    const Desk desk;
    write_register_dump(desk, "1ps", 1, true);
    const Record report = desk.report(on_tiny("--netlist r.v --vcd r.vcd"));
    CHECK_SAYS(report.text("warnings.0"), "count steps");
    CHECK(report.number("frequency_mhz") ==
          near(desk.report(on_tiny("--netlist r.v --ops 8")).number("frequency_mhz")));
}

TEST_CASE("values before the first time are those of time 0") {
    const Desk desk;
    desk.write("n.v", "module n(input a, output y); INV u(.A(a), .Y(y)); endmodule");
    desk.write("d.vcd", "$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end $dumpvars "
                        "0! $end #1 1! #2 0! #3 1! #4 0! #5");
    CHECK(desk.report(on_tiny("--netlist n.v --vcd d.vcd")).number("ops") == 4);
}

TEST_CASE("a window may begin at the only change that it holds") {
    const Desk desk;
    desk.write("n.v", "module n(input a, output y); INV u(.A(a), .Y(y)); endmodule");
    desk.write("d.vcd",
               "$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end #0 0! #4 1! #8");
    CHECK(desk.report(on_tiny("--netlist n.v --vcd d.vcd --from 4ns")).number("ops") == 1);
}

TEST_CASE(
    "a value that may have been meant otherwise keeps its meaning, and says how it was read") {
    const Desk desk;
    const Completion word = desk.flmagen("eval --unit log 2");
    CHECK(word.output == desk.flmagen("eval --unit log 0x2").output);
    CHECK_SAYS(word.errors, "is read as the word 0x000002");
    const Completion reals = desk.flmagen("eval --unit float-mul 3e800000 40000000");
    CHECK_SAYS(reals.output, "inf");
    CHECK_SAYS(reals.errors, "write 0x3e800000");
    CHECK_SAYS(reals.errors, "write 0x40000000");
    desk.write("v.csv", "a,b\n1,2\n1e39,1e-60\n2e39,1\n");
    const std::vector<std::string> lines =
        split(desk.flmagen("eval --unit float-mul --vectors v.csv").errors, "\n");
    REQUIRE(lines.size() == 2);
    CHECK_SAYS(lines[0], "v.csv:3: '1e39' for a is too large");
    CHECK_SAYS(lines[1], "v.csv:3: '1e-60' for b is too small");
    CHECK_SAYS(desk.flmagen("eval --unit flma-mul 1e99 1").errors, "too large");
    for (const char* plain :
         {"log 1.5", "log 0x2", "exp 0", "float-mul inf 3.4e38", "float-mul 1000 0"})
        CHECK(desk.flmagen(std::string("eval --unit ") + plain).errors.empty());
}

TEST_CASE("a file past its limit is refused by name, before it is read") {
    const Desk desk;
    desk.write("n.v", "module n(input a, output y); INV u(.A(a), .Y(y)); endmodule");
    desk.write("huge", "text\n");
    resize_file(desk.path() / "huge", std::uintmax_t{1} << 40); // a hole, which takes no space
    for (const std::string& command :
         {on_tiny("--netlist huge"), on_tiny("--netlist n.v --saif huge"),
          on_tiny("--netlist n.v --vectors huge"),
          std::string("power --netlist n.v --liberty huge"),
          std::string("eval --unit exp --vectors huge")})
        desk.check_refusal(command, 2, "huge' is larger than the limit");
}

TEST_CASE("rows far into a vector file are packed, and judged like the first") {
    std::string text = ",a\r\n";
    for (int row = 0; row < 100'000; ++row) text += fmt::format(",{}\r\n", row % 251);
    const auto read = [&](const std::string& more, const PortSpec& port) {
        return read_vectors(text_stream("v.csv", text + more), {port});
    };
    const VectorFile file = read("", {"a", 8});
    CHECK(file.rows.bytes() == 100'000);
    CHECK(file.rows[99'999] == Values{99'999 % 251});
    CHECK_REFUSES(read("1,2", {"a", 8}), "v.csv:100002: the row has a value in a column");
    CHECK_REFUSES(read(",0.5", PortSpec("a", fixed_format({8, 8}))),
                  "v.csv:100002: '0.5' is the first real");
}

} // namespace flmagen::test
