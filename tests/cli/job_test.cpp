#include "support.hpp"

#include <cmath>

namespace flmagen::test {

TEST_CASE("without ASAP7 the main job runs on osu018, says so, and its folder stands alone") {
    if (lacks("osu018")) return;
    Desk desk;
    desk.environment = {"FLMAGEN_PDK_PATH="};
    const Completion run = desk.flmagen("--unit exp --I 14 --p 28");
    REQUIRE_MESSAGE(run.succeeded(), run.errors);
    CHECK_SAYS(run.errors, "pdk fetch asap7");
    CHECK_SAYS(run.output, "mapped netlist equals the model on all 5,814,540 inputs");
    desk.check_refusal("--unit exp --pdk asap7", 2, "not installed");

    const Record report = desk.report("--unit exp --I 14 --p 28");
    check_budget("osu018", "exp", report);
    const std::string folder = "out/exp_I14_p28_pdk-osu018";
    for (const char* key : {"verilog", "mapped", "cell_models", "testbench", "sdc", "saif", "html"})
        CHECK(is_regular_file(desk.path() / folder / report.text(std::string("files.") + key)));
    double area = 0;
    double energy = 0;
    for (const Record& block : report.array("blocks")) {
        area += block.number("area_um2");
        energy += block.number("energy_pj");
    }
    CHECK(area == near(report.number("area_um2")));
    CHECK(energy == near(report.number("energy_pj.total")));
    CHECK(report.number("energy_pj.ci95") < 0.01 * energy);
    CHECK(report.number("power_w") == near(energy * report.number("frequency_mhz") * 1e-6));
    check_folder(desk, folder, "flmagen_exp");
    CHECK(run_program(
              {find_program("yosys").value_or(""), {"-q", "-s", "synth.ys"}, desk.path() / folder})
              .succeeded());
    CHECK_SAYS(desk.read(folder + "/flmagen_exp.unsized.v"), "module flmagen_exp(");
    CHECK_SAYS(
        run_program(
            {find_program("sta").value_or(""), {"-exit", "timing.tcl"}, desk.path() / folder})
            .output,
        "slack (MET)");

    desk.write("broken.v", replace_all(desk.read(folder + "/flmagen_exp.v"), "assign s = a ^ b;",
                                       "assign s = a | b;"));
    CHECK_SAYS(desk.simulate(folder + "/flmagen_exp_tb.v broken.v"), "FAIL");
}

TEST_CASE("log, CORDIC and the 32-bit dot units stay within their budgets on osu018") {
    CHECK(within_budget(102, 100));
    CHECK_FALSE(within_budget(104, 100));
    CHECK_FALSE(within_budget(96, 100));
    if (lacks("osu018")) return;
    const Desk desk;
    for (const std::string unit : {"log", "cordic-exp", "cordic-log", "float-dot", "flma-dot"})
        check_budget("osu018", unit,
                     desk.report("--pdk $PDK --unit " + unit +
                                 (describe_unit(unit).accumulates ? " --ops 2048" : "")));
}

TEST_CASE("every unit goes through the whole flow at a small size, and passes in iverilog") {
    const Desk desk;
    for (const UnitDescription& unit : all_units()) {
        const std::string& first = unit.parameters[0].name;
        if (first == "source") continue; // cli/own_module takes it through
        const std::string size = first == "bits"     ? " --bits 7"
                                 : first == "format" ? " --E 3 --F 4"
                                 : first == "f"      ? " --f sin(x) --operand s2.4 --result s2.5"
                                 : unit.name == "const-add" ? " --width 5 --constant 6"
                                                            : " --width 5";
        INFO(unit.name);
        const Record report = desk.report(
            "--pdk $PDK --prove --ops 128 -o run --name dut_of_ours --unit " + unit.name + size);
        CHECK(report.is_true("verification.proved"));
        CHECK(report.is_true("timing.met"));
        CHECK(report.number("energy_pj.total") > 0);
        for (const Record& block : report.array("blocks"))
            CHECK_MESSAGE(!block.text("description").empty(), block.text("name"));
        check_folder(desk, "run", "dut_of_ours");
    }
}

TEST_CASE("--stages fixes the latency, and without --freq the clock is the fastest that is met") {
    const Desk desk;
    for (const int stages : {0, 1, 5}) {
        const Record report = desk.report(
            fmt::format("--unit trunc-mul --width 6 --r 1 --pdk $PDK -o run --stages {}", stages));
        CHECK(report.number("latency_cycles") == stages);
        CHECK(report.number("timing.slack_ps") >= 0);
        CHECK(report.number("timing.slack_ps") < 0.002 * 1e6 / report.number("frequency_mhz"));
        CHECK(contains(desk.read("run/flmagen_trunc_mul.v"), "clk") == (stages > 0));
        check_folder(desk, "run", "flmagen_trunc_mul");
    }
}

TEST_CASE("the same command gives the same files, whatever --jobs is, and --seed changes only the "
          "operands") {
    const Desk desk;
    const std::string job = "--unit log --bits 9 --pdk $PDK ";
    const double energy = desk.report(job + "--jobs 1 -o one").number("energy_pj.total");
    desk.report(job + "--jobs 3 -o three");
    CHECK(desk.run("diff", "-r one three").succeeded());
    const Record other = desk.report(job + "--seed 2");
    CHECK(other.number("energy_pj.total") != energy);
    CHECK(other.number("energy_pj.total") == near(energy, 0.02));
}

TEST_CASE("--until stops early, and verilog runs no other program") {
    Desk desk;
    const Record synthesized = desk.report("--unit add --pdk $PDK --until synth -o synthesized");
    CHECK(synthesized.has("area_um2"));
    CHECK_FALSE(synthesized.has("energy_pj.total"));
    desk.environment = {"PATH="};
    const Record generated = desk.report("--unit add --pdk $PDK --until verilog");
    CHECK(generated.number("structure.full_adders") == 31);
    CHECK_FALSE(generated.has("area_um2"));
    CHECK(exists(desk.path() / "synthesized/flmagen_add.mapped.v"));
}

TEST_CASE("exp is checked on every input of 23 bits, though its model needs wide integers") {
    const Record report =
        Desk().report("--unit exp --xbits 23 --ybits 60 --pdk $PDK --until verilog");
    CHECK(report.is_true("verification.comparisons.0.exhaustive"));
    CHECK(report.number("verification.comparisons.0.inputs") ==
          near(std::log(2.0) * (1 << 23), 1e-6));
}

TEST_CASE("--vectors sets the operands, of a dot unit too") {
    const Desk desk;
    desk.write("still.csv", "x\n0.25\n0.25\n0.25\n");
    const Record still = desk.report("--unit exp --bits 7 --pdk $PDK --vectors still.csv");
    CHECK(still.number("ops") == 3);
    CHECK(still.number("energy_pj.switching") + still.number("energy_pj.internal") == 0);
    desk.write("terms.csv", "a;b;last\n1,5;2;0\n-3;0,25;1\n2;2;1\n");
    CHECK(desk.report("--unit flma-dot --E 4 --F 4 --pdk $PDK --vectors terms.csv").number("ops") ==
          3);
    CHECK(desk.flmagen("eval --unit float-dot --vectors terms.csv").output ==
          "0x40100000 2.25\n0x40800000 4\n");
    desk.write("far.csv", "0.5\n0.7\n");
    desk.check_refusal("--unit exp --bits 7 --pdk $PDK --vectors far.csv", 2,
                       "far.csv:2: x = 0x5a is outside the domain");
}

TEST_CASE("eval prints the word and then its value") {
    const Desk desk;
    CHECK(desk.flmagen("eval --unit add --width 8 200 0x64").output == "0x12c 300\n");
    CHECK(desk.flmagen("eval --unit float-add -1.5 -inf 1").output == "0x7f800000 inf\n");
    CHECK(desk.flmagen("eval --unit flma-mul 2 -.25").output == "0xbf000000 -0.5\n");
    CHECK_SAYS(desk.flmagen("eval --unit flma-mac --accumulator fixed --E 4 --F 4 2 4 -1").output,
               " 7\n");
    CHECK(desk.flmagen("eval --unit exp --I 14 --p 28 0").output == "0x000000 1\n");
    desk.check_refusal("eval --unit exp --I 14 --p 28 5814540", 2, "outside the domain");
    desk.check_refusal("eval --unit flma-sqrt 0x3ff00000", 2, "not a valid log word");
    desk.check_refusal("eval --unit add 1", 2, "groups of 2");
}

TEST_CASE("parameters that miss 1 ulp are obeyed, with a warning") {
    const Completion run =
        Desk().flmagen("--unit log --bits 10 --I 4 --p 12 --s 2 --pdk $PDK --until verilog");
    CHECK(run.succeeded());
    CHECK_SAYS(run.errors, "warning: with these parameters log misses 1 ulp");
}

TEST_CASE("bad usage gets one sentence and exit code 2") {
    const Desk desk;
    desk.write("file", "");
    for (const auto& [words, part] : std::vector<std::pair<std::string, std::string>>{
             {"--unit exp --p 20", "--p must be from 23"},
             {"--unit exp --I 0", "--I must be"},
             {"--unit exp --I abc", "'abc'"},
             {"--unit epx", "did you mean 'exp'"},
             {"--unit exp --frq 3", "did you mean '--freq'"},
             {"sweeep", "did you mean 'sweep'"},
             {"--unit exp --I", "--I needs a value"},
             {"--unit exp --I 3 --I 4", "twice"},
             {"--unit exp --width 8", "not a parameter of exp"},
             {"--unit exp --freq 0", "--freq"},
             {"--unit exp --name a;b", "--name"},
             {"--unit exp --name module", "--name"},
             {"--unit flma-dot --stages 3", "takes no --stages"},
             {"--unit add --pdk nope", "'nope'"},
             {"--unit trunc-mul --width 257", "256"},
             {"--unit flma-mac --E 15 --F 4 --accumulator fixed", "limit of 4096"},
             {"--unit add --pdk $PDK -o file/run", "cannot write to the folder"},
             {"pdk fetch asap7", "FLMAGEN_OFFLINE"},
             {"study nothing", "not a study"},
             {"accuracy --unit add", "exact"},
             {"", "--unit"}})
        desk.check_refusal(words, 2, part);
}

TEST_CASE(
    "a tool that is missing or fails, or a clock out of reach, gets one sentence and exit code 1") {
    if (lacks("osu018")) return;
    Desk desk;
    const std::string job = "--unit add --width 16 --pdk $PDK -o run";
    desk.check_refusal(job + " --freq 50000", 1, "cannot be met");
    desk.write_script("crashing", "case $1 in -V) echo 1 ;; *) kill -SEGV $$ ;; esac");
    desk.write_script("grumbling", "echo 'Error: no licence'; echo 'worst setup slack: 1'");
    desk.write_script("silent", "echo 1");
    for (const auto& [variable, part] : {std::pair("FLMAGEN_YOSYS=/nowhere", "not a program"),
                                         std::pair("PATH=", "install Debian's package yosys"),
                                         std::pair("FLMAGEN_YOSYS=./crashing", "yosys crashed"),
                                         std::pair("FLMAGEN_YOSYS=./silent", "did not finish"),
                                         std::pair("FLMAGEN_STA=./grumbling", "no licence"),
                                         std::pair("FLMAGEN_STA=./silent", "did not finish")}) {
        desk.environment = {variable};
        desk.check_refusal(job, 1, part);
        CHECK_FALSE(exists(desk.path() / "run"));
    }
    // A real sbatch with no configuration looks for a cluster on the network, and then fails.
    const std::string no_sbatch = "FLMAGEN_SBATCH=./none";
    desk.environment.push_back(no_sbatch);
    desk.check_refusal("doctor", 1, "did not finish"); // though it does print a version
    desk.write_script("wrong", "echo 'worst setup slack: 1'");
    desk.environment = {"FLMAGEN_STA=./wrong", no_sbatch};
    desk.check_refusal("doctor", 1, "its result is wrong");
    desk.environment = {no_sbatch};
    const Completion doctor = desk.flmagen("doctor");
    CHECK(doctor.succeeded());
    CHECK_FALSE_MESSAGE(contains(doctor.output, "broken"), doctor.output);
    desk.environment = {"PATH="};
    desk.check_refusal("doctor", 1, "install Debian's package");
    desk.environment.clear();
    desk.check_refusal(job + " --stages 1 --freq 400", 1, "timing is missed");
    CHECK_SAYS(desk.read("run/report.json"), "energy_pj");
}

} // namespace flmagen::test
