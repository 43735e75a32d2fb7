// Seeded properties: whatever the parameters, choices and stages, the netlist is the model.
#include "against_model.hpp"
#include "netlist/verilog/graph_writer.hpp"

#include <set>

namespace flmagen::test {

TEST_CASE("exp and log equal their models for random legal parameters") {
    Random random(1);
    for (int trial = 0; trial < 600; ++trial) {
        const bool exp = trial % 2 == 0;
        const int x = random.between(4, 13);
        const int y = random.between(4, 16);
        const int l = std::max(x, y) + random.between(0, 9);
        const int p = std::max(x, y) + random.between(0, 9);
        const int steps = random.between(2, std::min(l, p));
        std::string unit = fmt::format("{} xbits={} ybits={} l={} p={} I={}", exp ? "exp" : "log",
                                       x, y, l, p, steps);
        if (random.one_in(6))
            unit += " no-euler";
        else if (exp)
            unit += fmt::format(" r={}", random.between(0, l - steps + 1));
        else
            unit += fmt::format(" r={} s={}", random.between(0, random.one_in(2) ? 3 : p),
                                random.between(0, p));
        check_against_model(unit + (exp && random.one_in(4) ? " extended" : ""), random, true);
    }
    for (const char* unit : {"exp bits=52", "log bits=52", "exp bits=70 extended",
                             "cordic-exp bits=40", "cordic-log bits=40"})
        check_against_model(unit, random, false);
    check_against_model("log I=20 p=28 r=0 s=9", random, true); // v - E passes its usual bound
}

TEST_CASE("table units equal their models for random legal parameters") {
    Random random(6);
    for (int trial = 0; trial < 300; ++trial) {
        const bool exp = trial % 2 == 0;
        const bool binary = random.one_in(2);
        const int x = random.between(4, 13);
        const int reductions = random.between(0, 3);
        const int address = random.between(3, std::min(7, x - int{reductions > 0}));
        const int step = random.between(1, 4);
        const int multiplier = address + random.between(exp ? 0 : 1, 3);
        const int inner = address + std::max(0, reductions - 1) * step + random.between(3, 12);
        const int cut = random.between(multiplier, inner + (exp ? 0 : 3));
        std::string unit =
            fmt::format("{} method=table base={} xbits={} ybits={} reductions={} address={} cut={}",
                        exp ? "exp" : "log", binary ? "2" : "e", x, random.between(4, 20),
                        reductions, address, cut);
        if (address < x) unit += fmt::format(" multiplier={}", multiplier);
        if (reductions > 1) unit += fmt::format(" step={}", step);
        if (reductions > 0)
            unit += fmt::format(" inner-cut={} square-cut={}", inner,
                                exp || binary ? inner + random.between(0, 3)
                                              : cut - random.between(0, 2));
        check_against_model(unit, random, true);
    }
    for (const char* unit : {"exp method=table bits=52", "log method=table bits=52",
                             "exp base=2 bits=70", "log base=2 bits=40 max-ulp=9"})
        check_against_model(unit, random, false);
}

TEST_CASE("the parameters of one method are refused with the other") {
    CHECK_REFUSES(unit_of("exp method=table I=6"), "--I");
    CHECK_REFUSES(unit_of("log base=2 no-euler"), "--no-euler");
    CHECK_REFUSES(unit_of("exp address=6"), "--address");
    CHECK_REFUSES(unit_of("exp max-ulp=2"), "--max-ulp");
    CHECK_REFUSES(unit_of("exp method=auto cut=30"), "--cut");
    CHECK_REFUSES(unit_of("exp method=shift-add base=2"), "--base 2");
    CHECK_REFUSES(unit_of("exp method=table max-ulp=0.5"), "--max-ulp");
    CHECK_REFUSES(unit_of("exp method=table reductions=1 step=3"), "--step");
}

TEST_CASE("CORDIC equals its model for random legal parameters") {
    Random random(2);
    for (int trial = 0; trial < 200; ++trial) {
        const int x = random.between(4, 12);
        const int y = random.between(4, 14);
        const int l = std::max(x, y) + random.between(0, 7);
        const int p = std::max(x, y) + random.between(0, 7);
        check_against_model(fmt::format("cordic-{} xbits={} ybits={} l={} p={} I={}",
                                        trial % 2 == 0 ? "exp" : "log", x, y, l, p,
                                        random.between(2, std::min(l, p) + 1)),
                            random, true);
    }
}

TEST_CASE("the blocks equal their models at wide and unequal widths") {
    Random random(3);
    for (const char* adder : {"ripple", "variable-block", "brent-kung", "prefix"})
        for (const char* unit :
             {"add width=131 b-width=77", "const-add width=70 constant=0x2fedcba9876543210f",
              "trunc-mul width=33 b-width=21 r=3 y-width=29", "div width=19 b-width=23 frac=7"})
            check_against_model(fmt::format("{} adder={}", unit, adder), random, false);
}

TEST_CASE(
    "float and log units equal their models: on every word of a small format, and at full size") {
    Random random(4);
    for (const std::string unit : {"flma-mul", "flma-div", "flma-sqrt", "flma-add", "to-linear",
                                   "to-log", "float-add", "float-mul"}) {
        check_against_model(unit + " E=3 F=4", random, true);
        check_against_model(unit + " E=4 F=5", random, true);
    }
    for (const char* unit :
         {"flma-add E=3 F=4 alpha=0 beta=3", "flma-add E=3 F=5 alpha=2 beta=0 A=11",
          "to-log E=3 F=6 beta=4", "to-linear E=3 F=4 A=9"})
        check_against_model(unit, random, true);
    for (const std::string unit :
         {"flma-mul", "flma-div", "flma-sqrt", "flma-add", "to-linear", "to-log", "flma-mac",
          "flma-mac extended", "flma-mac accumulator=fixed", "float-add", "float-mul", "float-fma"})
        for (const char* format : {"", " E=11 F=52", " E=3 F=4"})
            check_against_model(unit + format, random);
    for (const char* unit : {"float-fma E=3 F=20", "float-add E=3 F=70", "flma-mac E=4 F=5 A=12",
                             "flma-mac E=5 F=6 accumulator=fixed acc-msb=3 acc-lsb=-4",
                             "flma-mac E=3 F=6 accumulator=fixed acc-msb=30 acc-lsb=2",
                             "flma-mac E=3 F=6 accumulator=fixed acc-msb=-6 acc-lsb=-30"})
        check_against_model(unit, random);
}

TEST_CASE("dot units follow the protocol, gated or not") {
    Random random(5);
    for (int trial = 0; trial < 3; ++trial)
        for (const char* unit :
             {"float-dot", "flma-dot", "flma-dot extended", "flma-dot A=14",
              "flma-dot accumulator=fixed", "flma-dot accumulator=fixed acc-msb=3 acc-lsb=-5"})
            check_against_model(
                fmt::format("{} E={} F={}", unit, random.between(3, 6), random.between(4, 9)),
                random);
}

TEST_CASE("so do those with a block accumulator or a truncated product, from the narrowest words") {
    Random random(7);
    for (int trial = 0; trial < 4; ++trial) {
        const std::string format = fmt::format(" E={} F={} ", random.between(3, 6),
                                               trial == 0 ? 2 : random.between(3, 12));
        for (const std::string unit : {"float-dot", "float-dot product=truncated", "flma-dot",
                                       "flma-dot method=table", "flma-dot base=2 alpha=0"})
            check_against_model(fmt::format("{}{}accumulator=block headroom={} guard={}", unit,
                                            format, random.between(1, 3), random.between(0, 3)),
                                random);
        for (const std::string unit :
             {"float-dot product=truncated", "flma-dot method=table extended",
              "flma-dot base=2 accumulator=fixed"})
            check_against_model(unit + format, random);
    }
    // At 4 and 12 bits a term just fills its shifter, and at 19 the table has a reduction.
    for (const int fraction : {4, 12, 19})
        check_against_model(fmt::format("flma-dot method=table F={} accumulator=block", fraction),
                            random);
    check_against_model(
        "flma-dot method=table E=4 F=11 accumulator=block exp-address=3 exp-reductions=0 exp-cut=4",
        random);
}

TEST_CASE("log units by tables, small formats, powers and roots equal their models") {
    Random random(8);
    for (const std::string format :
         {" E=4 F=3", " E=5 F=2", " E=3 F=5 base=2", " E=4 F=2 base=2"}) {
        for (const std::string unit : {"flma-mul", "flma-div", "flma-sqrt", "flma-add",
                                       "flma-add method=table", "to-linear", "to-log"})
            check_against_model(unit + format, random, true);
        check_against_model("flma-mac" + format, random);
        for (const int n : {-37, -4, -3, -1, 1, 2, 3, 6, 7, 300})
            for (const char* unit : {"flma-pow", "flma-root"})
                check_against_model(fmt::format("{}{} n={}", unit, format, n), random, true);
    }
    for (const char* unit : {"float-add E=4 F=3", "float-mul E=5 F=2", "float-fma E=5 F=2",
                             "flma-pow n=-5", "flma-root format=log64",
                             "flma-mac method=table extended", "flma-add base=2 format=log64"})
        check_against_model(unit, random);
}

TEST_CASE("a sum outside a fixed window is still a random operand") {
    const Unit unit = unit_of("flma-mac accumulator=fixed acc-msb=-4 acc-lsb=-30");
    Random random(1);
    std::set<Integer> sums;
    for (int i = 0; i < 100; ++i) sums.insert(unit.typical(random)[2]);
    CHECK(sums.size() == 100);
}

TEST_CASE("a netlist with one gate changed, or a latency off by one, is caught") {
    const auto check = [](const Unit& unit, const Design& design) {
        compare_with_model(unit, design, {{"netlist", &design.graph}}, 1, 2);
    };
    for (const char* description : {"exp bits=12", "float-fma", "flma-dot E=4 F=5"}) {
        const Unit unit = unit_of(description);
        const Design design = build(unit, tiny_target({2500, {}}), at_pace(Adder::prefix));
        CHECK_NOTHROW(check(unit, design));
        Design broken = design;
        Node& adder = *std::ranges::find(broken.graph.nodes, Gate::full_adder, &Node::gate);
        adder.in[0] = !adder.in[0];
        CHECK_REFUSES(check(unit, broken), "the netlist is wrong");
        broken = design;
        ++broken.latency;
        CHECK_REFUSES(check(unit, broken), "the netlist is wrong");
    }
}

TEST_CASE("no parameter is accepted and then ignored") {
    const auto verilog_of = [](const std::string& description) {
        return write_verilog(
            build(unit_of(description), tiny_target({4000, {}}), at_pace(Adder::ripple)).graph, "m",
            true);
    };
    for (const UnitDescription& description : all_units()) {
        const auto has = [&](const char* name) {
            return std::ranges::count(description.parameters, name, &Flag::name) > 0;
        };
        // tests/gen/functions_test.cpp has the parameters of `function`, and the refused flag.
        // tests/cli/own_module_test.cpp has those of `rtl`.
        if (has("f") || has("source")) continue;
        const std::string base = description.name + (has("bits")       ? " bits=8"
                                                     : has("E")        ? " E=4 F=7"
                                                     : has("constant") ? " width=9 constant=5"
                                                                       : " width=9");
        for (const Flag& spec : description.parameters) {
            // The first three set the operands and the search's weights, and --format the defaults
            // of E and F; other tests cover them.
            if (std::set<std::string>{"N", "stimulus", "scaled", "format"}.contains(spec.name))
                continue;
            if (spec.help.starts_with("Refused")) continue;
            const auto is = [&](const char* suffix) { return spec.name.ends_with(suffix); };
            const bool of_tables = is("address") || is("reductions") || is("step") ||
                                   is("multiplier") || is("cut") || is("max-ulp");
            const bool of_floats = is("subnormals") || is("saturate");
            const std::string start =
                base +
                (of_tables ? std::string(" method=table ") + (has("bits") ? "bits=30" : "F=30")
                 : of_floats && has("result") && description.name != "float-dot" ? " result=float16"
                 : of_floats && has("operand") ? " operand=float16"
                 : is("sb")                    ? " accumulator=fixed"
                 : is("headroom") || is("guard") || (is("lanes") && has("accumulator"))
                     ? " accumulator=block"
                 : is("alpha") && has("product") ? " product=truncated"
                 : spec.name == "beta"           ? " A=12"
                                                 : "");
            std::int64_t now = 0;
            for (const Setting& setting : unit_of(start).parameters)
                if (setting.first == spec.name && setting.second.index() == 0)
                    now = std::get<0>(setting.second);
            const std::string value = spec.kind == Flag::Kind::on_off   ? "true"
                                      : spec.kind == Flag::Kind::choice ? spec.choices.back()
                                      : is("result") || is("operand")   ? "bfloat16"
                                      : is("lanes")                     ? "2"
                                      : is("max-ulp")
                                          ? "4"
                                          : std::to_string(now + (spec.name == "y-width" ? -1 : 1));
            const bool differs =
                verilog_of(start + " " + spec.name + "=" + value) != verilog_of(start);
            CHECK_MESSAGE(differs, start, " ", spec.name, "=", value);
        }
    }
}

} // namespace flmagen::test
