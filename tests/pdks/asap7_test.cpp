#include "support.hpp"

namespace flmagen::test {
namespace {

void check_budgets(const std::vector<std::string>& jobs) {
    for (const std::string& job : jobs) check_budget("asap7", job, Desk().report("--unit " + job));
}

} // namespace

TEST_CASE("ASAP7's cells are recognised, and its default clock is 375 MHz") {
    const Cells cells = cells_named("asap7");
    CHECK(cells.default_mhz == 375);
    CHECK(cells.catalog.flip_flop.inverted);
    CHECK(cells.catalog.clock_gate.has_value());
    const liberty::AdderCell adder = cells.catalog.full_adder.value_or(liberty::AdderCell());
    CHECK((adder.sum_inverted && adder.carry_inverted));
}

TEST_CASE("the main job meets its targets on ASAP7") {
    const Desk desk;
    const Record exp = desk.report("--unit exp --I 14 --p 28 -o run");
    CHECK(exp.number("frequency_mhz") == 375);
    CHECK(exp.number("latency_cycles") <= 4);
    CHECK(exp.number("timing.nets_over_limits") == 0);
    CHECK(exp.number("verification.comparisons.1.inputs") == 5'814'540);
    check_budget("asap7", "exp", exp);
    check_folder(desk, "run", "flmagen_exp");
    CHECK(desk.report("--unit exp --I 14 --p 28 --stages 2 --freq 375 --until synth")
              .is_true("timing.met"));
}

TEST_CASE("log's reference rows come from the mapped netlist, and CORDIC meets the clock") {
    const Desk desk;
    check_budget("asap7", "log", desk.report("--unit log"));
    for (const auto& [s, sum] : {std::pair(9, "27183047190974"), std::pair(11, "27183046104682")}) {
        const Record log =
            desk.report(fmt::format("--unit log --I 15 --p 28 --r 3 --s {} --until synth", s));
        CHECK(log.text("accuracy.output_sum") == sum);
        CHECK(log.number("verification.comparisons.1.inputs") == 8'388'608);
    }
    for (const std::string unit : {"cordic-exp", "cordic-log"})
        check_budget("asap7", unit, desk.report("--unit " + unit));
}

TEST_CASE("the 32-bit dot units stay within their budgets, and pass in iverilog") {
    const Desk desk;
    for (const std::string unit : {"float-dot", "flma-dot"}) {
        const Record report = desk.report("--ops 2048 -o run --name dot --unit " + unit);
        check_budget("asap7", unit, report);
        CHECK(report.number("cycles_per_vector") == 128);
        CHECK(contains(desk.read("run/dot.sdc"), "set_multicycle_path") == (unit == "flma-dot"));
        check_folder(desk, "run", "dot");
    }
}

TEST_CASE(
    "the README's units by tables, in base 2 and with the block accumulator keep their budgets") {
    check_budgets({"exp --method table", "log --method table",
                   "flma-dot --E 4 --F 3 --accumulator block --alpha 0 --base 2",
                   "flma-dot --E 8 --F 7 --accumulator block --alpha 0 --base 2",
                   "flma-dot --accumulator block --alpha 0 --method table --ops 2048",
                   "float-dot --E 4 --F 3 --accumulator block --alpha 0 --product truncated",
                   "float-dot --E 8 --F 7 --accumulator block --alpha 0 --product truncated"});
}

TEST_CASE("engines of 16 lanes keep their budgets") {
    check_budgets(
        {"flma-dot --E 4 --F 3 --accumulator block --alpha 0 --base 2 --lanes 16",
         "float-dot --E 4 --F 3 --accumulator block --alpha 0 --product truncated --lanes 16",
         "int-dot --lanes 16"});
}

TEST_CASE("exp and log of a float, and functions from formulas, keep their budgets") {
    check_budgets({"float-exp", "float-exp --format bfloat16", "float-log --format float16",
                   "function --f 1/sqrt(1+x) --operand u0.16 --result u1.15"});
}

TEST_CASE("--effort high keeps its budget") { check_budgets({"exp --method table --effort high"}); }

TEST_CASE("a user's three multiplications spend a quarter less with registers where they pay") {
    const auto energy = [](const std::string& flags) {
        return Desk()
            .report("--unit rtl --source " + data_path("three_products.v") + flags)
            .number("energy_pj.total");
    };
    CHECK(energy("") < 0.75 * energy(" --stages 1"));
}

TEST_CASE("the float32 units are no larger than HardFloat's, and spend no more") {
    const Desk desk;
    // HardFloat's area as logic alone, and then the figures of docs/results.md, with registers.
    for (const auto& [unit, logic_um2, mhz, area_um2, energy_pj] :
         {std::tuple("float-add", 127, 375, 174, 1.06),
          std::tuple("float-mul", 272, 375, 271, 1.05),
          std::tuple("float-fma", 416, 300, 478, 2.69)}) {
        CHECK(desk.report(fmt::format("--unit {} --stages 0 --until synth", unit))
                  .number("area_um2") <= logic_um2);
        const auto staged = desk.report(fmt::format("--unit {} --stages 1 --freq {}", unit, mhz));
        CHECK(staged.number("area_um2") <= area_um2);
        CHECK(staged.number("energy_pj.total") <= energy_pj);
    }
}

TEST_CASE("toggles and energy are near those of transistors") {
    // From a simulation of the same netlists and vectors at transistor level: see docs/energy.md.
    for (const auto& [name, toggles, energy_fj, tolerance] :
         {std::tuple("add8", 26.6, 9.18, 0.08), std::tuple("mul6", 68.5, 29.50, 0.08),
          std::tuple("exp8c", 323.8, 112.4, 0.12), std::tuple("exp23", 1323.0, 838.1, 0.08)}) {
        const Record ours =
            Desk().report(fmt::format("power --netlist {0}.v.gz --vectors {0}.csv --freq 360",
                                      data_path("transistor/") + name));
        const std::string circuit = name;
        INFO(circuit);
        CHECK(std::abs(ours.number("toggles_per_op") / toggles - 1) < 0.08);
        CHECK(std::abs(1000 * ours.number("energy_pj.total") / energy_fj - 1) < tolerance);
    }
}

TEST_CASE("--dont-use keeps cells out") {
    const Record report = Desk().report("--unit exp --bits 8 --dont-use *xp* --until synth");
    for (const auto& entry : report.under("cells").entries)
        CHECK_FALSE(contains(entry.first, "xp"));
    CHECK(report.number("area_um2") > 0);
}

TEST_CASE("ASAP7 is fetched from a mirror, and then found in the cache") {
    Desk desk;
    desk.environment = {"FLMAGEN_PDK_PATH=", "XDG_CACHE_HOME=" + desk.path().string(),
                        "FLMAGEN_PDK_MIRROR=file://" + desk.path().string()};
    desk.check_refusal("pdk fetch asap7", 1, "cannot fetch");
    CHECK_SAYS(desk.flmagen("pdk list").output, "not installed");
    for (const std::filesystem::path& file : find_pdk("asap7").value_or(Pdk()).files)
        copy(file, desk.path());
    CHECK(desk.flmagen("pdk fetch asap7").succeeded());
    CHECK(desk.report("--unit add --until verilog").text("pdk.name") == "asap7");
}

} // namespace flmagen::test
