// A sweep's plots and a unit's diagram, as a user asks for them.
#include "support.hpp"

#include <set>

namespace flmagen::test {
namespace {

std::size_t count_of(const std::string& text, const std::string& part) {
    std::size_t count = 0;
    for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1))
        ++count;
    return count;
}

} // namespace

TEST_CASE("--plot takes any two columns, and --log fits a power law") {
    const Desk desk;
    const std::string job =
        "sweep --unit trunc-mul --width 8,16,32 --stages 0 --until verilog --pdk $PDK -o s ";
    const Completion run = desk.flmagen(job + "--plot no_such_column:width");
    CHECK(run.exit_code == 2);
    CHECK_SAYS(run.errors, "is no column of sweep.csv");
    CHECK(exists(desk.path() / "s/sweep.csv"));
    desk.check_refusal(job + "--plot width", 2, "Y:X");

    // The product has twice the operands' bits.
    const Completion fitted =
        desk.flmagen(job + "--plot y-width:width --plot full_adders:unit --log");
    REQUIRE_MESSAGE(fitted.succeeded(), fitted.errors);
    CHECK_SAYS(desk.read("s/sweep-1.svg"), "trunc-mul: 2 x^1.00");
    CHECK_SAYS(desk.read("s/sweep-2.svg"), ">trunc-mul<");
    CHECK_SAYS(fitted.output, "Power laws");
    CHECK_SAYS(desk.read("s/sweep.html"), "<figcaption>y-width against width");
    CHECK_FALSE(contains(desk.read("s/sweep-1.svg"), "against"));
}

TEST_CASE("a sweep over widths plots its cost unasked, and gives each function its own front") {
    const Desk desk;
    const Record sweep =
        desk.report("sweep --unit exp,log --bits 6,30 --pdk $PDK --until verilog -o s");
    for (const char* caption : {"Full adders against bits", "Estimated area against bits"})
        CHECK_SAYS(desk.read("s/sweep.html"), caption);
    std::set<std::string> on_front;
    for (const Record& point : sweep.array("points"))
        if (point.is_true("pareto")) on_front.insert(point.text("unit"));
    CHECK(on_front.size() == 2);
    // Only the errors at 30 bits are sampled.
    CHECK(count_of(desk.read("s/sweep-1.svg"), "fill=\"#fff\" stroke") == 2);

    // A float adder is larger than a log multiplier and no more exact, but it is no rival of that.
    const Record mixed = desk.report(
        "sweep --unit flma-mul,float-mul,float-add --E 4 --F 3 --pdk $PDK --until verilog");
    for (const Record& point : mixed.array("points"))
        CHECK(point.is_true("pareto") == (point.text("unit") != "float-mul"));
}

TEST_CASE("a unit's diagram has its stages, its blocks' shares and the bits between them") {
    if (lacks("dot")) return;
    const Desk desk;
    const Record report = desk.report("--unit add --width 5 --stages 1 --pdk $PDK -o run");
    const std::string diagram = desk.read("run/" + report.text("files.diagram"));
    CHECK_SAYS(desk.read("run/report.html"), diagram);
    for (const Record& block : report.array("blocks"))
        CHECK_SAYS(diagram,
                   fmt::format("{}: {:.1f} %", block.text("name"),
                               100 * block.number("energy_pj") / report.number("energy_pj.total")));
    CHECK(count_of(diagram, "> 5<") == 2);
    CHECK(count_of(diagram, "> 6<") == 2);
    desk.report("--unit exp --bits 12 --stages 3 --until verilog --pdk $PDK -o run");
    CHECK(count_of(desk.read("run/flmagen_exp.svg"), ">Stage ") == 3);
}

TEST_CASE("without Graphviz the report has no diagram, and says so") {
    Desk desk;
    desk.environment = {"FLMAGEN_DOT=./none"};
    const Record report = desk.report("--unit add --until verilog --pdk $PDK");
    CHECK_FALSE(report.has("files.diagram"));
    CHECK_SAYS(warnings_of(report), "no diagram, which Graphviz draws");
}

} // namespace flmagen::test
