#include "base/parallel.hpp"
#include "flows/sweep/grid.hpp"
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("lists and ranges expand to every combination, each for the units that have the flag") {
    CHECK(expand_grid({{"unit", "exp"}, {"bits", "8..24:8,8"}}) ==
          std::vector<Arguments>{flags_from("exp bits=8"), flags_from("exp bits=16"),
                                 flags_from("exp bits=24")});
    CHECK(expand_grid({{"unit", "log,exp"}, {"s", "9,11"}, {"freq", "100..101:0.5"}}).size() == 9);
    CHECK(expand_grid({{"unit", "exp"}, {"no-euler", "true,false"}}) ==
          std::vector<Arguments>{flags_from("exp"), flags_from("exp no-euler")});
    CHECK_REFUSES(expand_grid({{"unit", "exp"}, {"I", "1..1000000"}, {"p", "1..1000000"}}),
                  "1000000000000 points");
    CHECK_REFUSES(expand_grid({{"unit", "exp"}, {"I", "16..12"}}), "not a range");
    CHECK_REFUSES(expand_grid({{"unit", "exp"}, {"s", "9"}}), "--s is not a parameter");
}

TEST_CASE("a sweep has a row for each point, and a point that fails says why") {
    const Desk desk;
    const Record sweep =
        desk.report("sweep --unit exp --bits 8 --I 4,6 --p 7,11 --pdk $PDK --max-ulp 1 -o sweep");
    const std::vector<Record> points = sweep.array("points");
    REQUIRE(points.size() == 4);
    CHECK_SAYS(points[0].text("error"), "--p must be");
    CHECK(sweep.number("cheapest") == 3);
    CHECK(points[3].number("energy_pj.total") ==
          desk.report("--unit exp --bits 8 --I 6 --p 11 --pdk $PDK").number("energy_pj.total"));
    const std::vector<std::string> lines = split(desk.read("sweep/sweep.csv"), "\n");
    CHECK(lines.size() == 5);
    CHECK_SAYS(lines[2], "misses 1 ulp");
    for (const char* column :
         {",I,", ",r,", ",energy_pj.total,", ",accuracy.max_ulp,", ",pareto,", ",error,"})
        CHECK_SAYS(lines[0], column);
    CHECK(desk.flmagen("sweep --unit exp --p 7,8 --pdk $PDK").exit_code == 1);
    desk.check_refusal("sweep --unit exp --I 12,13 --name =cmd", 2, "--name");
}

TEST_CASE("order, threads and a shared cache do not change a sweep's rows") {
    const Desk desk;
    const std::vector<std::string> sweeps = {
        "--bits 6..9 --unit exp,log --jobs 1 -o alone",
        "--unit log,exp --bits 9,8,7,6 --jobs 3 --cache shared -o a",
        "--unit exp,log --bits 6..9 --cache shared -o b"};
    std::vector<Completion> runs(sweeps.size());
    parallel_for(runs.size(), 3, [&](std::size_t i, int) {
        runs[i] =
            run_program({FLMAGEN_PROGRAM,
                         split("sweep --until verilog --pdk " + usual_pdk() + " " + sweeps[i], " "),
                         desk.path()});
    });
    for (const Completion& run : runs) REQUIRE_MESSAGE(run.succeeded(), run.output);
    for (const std::string file : {"/sweep.csv", "/sweep.json"}) {
        CHECK(desk.read("a" + file) == desk.read("alone" + file));
        CHECK(desk.read("b" + file) == desk.read("alone" + file));
    }
}

TEST_CASE("a tool's failure is tried again, and another tool version is another point") {
    Desk desk;
    const std::string sweep = "sweep --unit add --width 3,4 --pdk $PDK --until synth -o sweep";
    desk.write_script("flaky", "if [ $1 != -V ] && [ -e " + (desk.path() / "broken").string() +
                                   " ]; then exit 3; fi\nexec yosys \"$@\"");
    desk.write("broken", "");
    desk.environment = {"FLMAGEN_YOSYS=./flaky"};
    CHECK_SAYS(desk.flmagen(sweep).output, "yosys failed with exit code 3");
    remove(desk.path() / "broken");
    CHECK_SAYS(desk.flmagen(sweep).output, "0 failed");
    CHECK_SAYS(desk.flmagen(sweep).errors, "2 of them finished before");
    desk.write_script("flaky", "if [ $1 = -V ]; then echo Yosys 9; else exec yosys \"$@\"; fi");
    CHECK_SAYS(desk.flmagen(sweep).errors, "0 of them finished before");
}

TEST_CASE("a path with quotes, spaces and markup stays text") {
    const Desk desk;
    const std::string name = "=a 'b' \"c\" <d>$(e)";
    desk.write(name, "1,2\n3,0\n");
    const Completion run = desk.flmagen("sweep --unit add --width 3,4 --pdk $PDK",
                                        {"--vectors", name, "-o", name + " out"});
    REQUIRE_MESSAGE(run.succeeded(), run.errors);
    CHECK_SAYS(desk.read(name + " out/sweep.csv"), ",\"'=a 'b' \"\"c\"\" <d>$(e)\",");
    CHECK_FALSE(contains(desk.read(name + " out/sweep.html"), "<d>"));
}

TEST_CASE("a Slurm job is followed on its cluster, past the user's filters, a small array limit "
          "and a slow disk") {
    Desk desk;
    desk.write_script("sbatch",
                      R"(for word; do case $word in --array=*) array=${word#*=};; esac; done
        case $array in *2*) echo "sbatch: error: Invalid job array specification" >&2; exit 1;; esac
        cp "$word" job.sh; echo "$array" | tr , ' ' >tasks; echo "77;other")");
    // Alive for two looks. The results come only at the second look after that.
    desk.write_script(
        "squeue",
        R"(case "$* ${SQUEUE_PARTITION-none}" in *--clusters=other*none) ;; *) exit 0;; esac
        echo >>looks; echo "CLUSTER: other"
        case $(wc -l <looks) in
        1) echo "77_[0-1] PENDING";;
        2) echo "77_0 COMPLETED"; echo "77_1 SUSPENDED";;
        3) echo "77_1 COMPLETED";;
        4) for task in $(cat tasks); do SLURM_ARRAY_TASK_ID=$task sh job.sh >/dev/null 2>&1; done;;
        esac)");
    desk.environment = {"FLMAGEN_SBATCH=./sbatch", "FLMAGEN_SQUEUE=./squeue",
                        "SQUEUE_PARTITION=mine", "FLMAGEN_SLURM_WAIT=0.1"};
    const std::string sweep = "sweep --unit exp --bits 5..8 --until verilog --pdk $PDK --slurm -o ";
    const std::vector<Record> points = desk.report(sweep + "found").array("points");
    REQUIRE(points.size() == 4);
    for (const Record& point : points) CHECK(point.text("error") == "");
    CHECK(desk.read("tasks") == "0 1\n");
    desk.write_script("squeue", "true");
    desk.flmagen(sweep + "lost");
    CHECK_SAYS(desk.read("lost/sweep.csv"), "left no result");
    desk.write_script("sbatch", "echo 'sbatch: error: invalid partition'; exit 1");
    desk.check_refusal(sweep + "refused", 1, "invalid partition");
}

} // namespace flmagen::test
