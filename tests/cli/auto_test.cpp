#include "flows/unit/candidates.hpp"
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("each goal has its best candidate, which is never one that failed") {
    const auto measured = [](int cycles, double area_um2, double energy_pj) {
        return CandidateReport{
            .latency_cycles = cycles, .area_um2 = area_um2, .energy_pj = energy_pj};
    };
    std::vector candidates = {measured(1, 1, 1), measured(4, 30, 2), measured(3, 10, 5),
                              measured(2, 40, 9), measured(2, 50, 8)};
    candidates[0].error = "misses the clock";
    CHECK(best_candidate(candidates, Goal::energy) == 1);
    CHECK(best_candidate(candidates, Goal::area) == 2);
    CHECK(best_candidate(candidates, Goal::latency) == 4);
    CHECK_FALSE(best_candidate({candidates[0]}, Goal::energy).has_value());
    CHECK(best_candidate({{.estimated_area_um2 = 2}, {.estimated_area_um2 = 1}}, Goal::energy) ==
          1);
}

TEST_CASE("--method auto keeps the cheapest candidate, lists all, and pins its choice") {
    const Desk desk;
    const std::string job = "--unit exp --bits 8 --method auto --max-ulp 1 --pdk $PDK -o auto";
    const Record report = desk.report(job);
    const std::vector<Record> candidates = report.array("candidates");
    REQUIRE(candidates.size() >= 3);
    const std::string text = desk.flmagen(job).output; // from the stored report
    int chosen = 0;
    for (const Record& candidate : candidates) {
        CHECK(candidate.number("energy_pj") >= report.number("energy_pj.total"));
        CHECK_SAYS(text, candidate.text("flags"));
        CHECK_SAYS(desk.read("auto/report.html"), candidate.text("flags"));
        if (!candidate.is_true("chosen")) continue;
        ++chosen;
        CHECK(candidate.number("energy_pj") == report.number("energy_pj.total"));
    }
    CHECK(chosen == 1);
    CHECK_SAYS(text, "mapped netlist equals the model on all");
    CHECK_FALSE(contains(report.text("command"), "auto"));
    REQUIRE(desk.flmagen(report.text("command").substr(std::size("flmagen")) + " -o pinned")
                .succeeded());
    CHECK(desk.read("auto/flmagen_exp.mapped.v") == desk.read("pinned/flmagen_exp.mapped.v"));
}

TEST_CASE("a candidate that fails is listed, and if all do, so does the run") {
    const Desk desk;
    const std::string job = "--unit exp --bits 8 --method auto --pdk $PDK --until verilog ";
    const Record report = desk.report(job + "--choose exp.groups=0");
    CHECK_SAYS(report.text("command"), "--method shift-add");
    CHECK_SAYS(report.array("candidates")[0].text("error"), "not a choice");
    desk.check_refusal(job + "--freq 100000", 1, "cannot be met");
}

TEST_CASE("a sweep's --max-ulp is the error allowed for its table points, and for no others") {
    const Desk desk;
    const std::vector<Record> points =
        desk.report("sweep --unit cordic-exp,exp --bits 12 --method shift-add,table --max-ulp 4 "
                    "--until verilog --pdk $PDK")
            .array("points");
    REQUIRE(points.size() == 3);
    for (const Record& point : points) {
        CHECK(point.text("status") == "ok");
        CHECK(contains(point.text("command"), "--max-ulp 4") ==
              contains(point.text("command"), "--method table"));
    }
    CHECK(points[2].number("accuracy.max_ulp") > 1);
}

} // namespace flmagen::test
