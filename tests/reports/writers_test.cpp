#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/summary.hpp"
#include "reports/svg.hpp"
#include "reports/sweep.hpp"
#include "support.hpp"

namespace flmagen::test {

TEST_CASE("users' text stays text in CSV and HTML") {
    const Table table{"<b>", {"name", "value"}, {{"=1+1", -2.5}, {"a \"b\", <script>c", Value()}}};
    CHECK(to_csv(table) == "name,value\n'=1+1,-2.5\n\"a \"\"b\"\", <script>c\",\n");
    const std::string html =
        to_html({"<i>", {table, "<u>", Plot{"<q>", {"<s>"}, {"y"}, {{"<em>", {{1, 2, "<a>"}}}}}}});
    for (const char* tag : {"<b>", "<script>c", "<i>", "<u>", "<q>", "<s>", "<em>", "<a>"})
        CHECK_FALSE(contains(html, tag));
}

TEST_CASE("a plot leaves out what its axes cannot show") {
    const std::string svg =
        to_svg(Plot{"", {"x", true}, {"y"}, {{"s", {{0, 1}, {1, std::nan("")}, {10, 3}}}}});
    CHECK_SAYS(svg, "s (10, 3)");
    CHECK(split(replace_all(svg, "<circle", "@"), "@").size() ==
          3); // one point, and one in the legend
    CHECK_FALSE(contains(svg, "nan"));
    CHECK_FALSE(contains(to_svg(Plot{"", {"x"}, {"y", true}}), "nan"));
}

TEST_CASE("an axis of whole numbers has no ticks between them") {
    const auto svg_to = [](double x) {
        return to_svg(Plot{"", {"x"}, {"y"}, {{"s", {{5, 100}, {x, 200}}}}});
    };
    CHECK_SAYS(svg_to(8), ">6<");
    CHECK_FALSE(contains(svg_to(8), ">5.5<"));
    CHECK_SAYS(svg_to(7.9), ">5.5<");
}

TEST_CASE("the Pareto front holds the points that no other beats in everything") {
    const auto row = [](std::int64_t id, double error, double area, double energy,
                        const char* failure = "") {
        return SweepRow{{{{"unit", "exp"}, {"I", id}}},
                        Report{.accuracy = AccuracyReport{.max_ulp = error, .inputs = 1},
                               .area_um2 = area,
                               .energy = EnergyReport{.switching_pj = energy}},
                        failure};
    };
    const SweepResults results({row(1, 2, 1, 1), row(2, 0.9, 3, 2), row(3, 0.9, 3, 3),
                                row(4, 0.6, 2, 5), row(5, 0.1, 0, 0, "missed")},
                               1.0);
    for (std::size_t i = 0; i < 5; ++i)
        CHECK(results.verdict(i)["pareto"] == Value(i != 2 && i != 4));
    CHECK(results.head()["cheapest"] == Value(1));
    CHECK_SAYS(results.text(), "within 1 ulp is I 2");
}

TEST_CASE("pages have real symbols for units, and leave a path as it is") {
    const Report report{.accuracy = AccuracyReport{.max_ulp = 0.5, .inputs = 1},
                        .area_um2 = 2,
                        .warnings = {"it takes 2 um2"}};
    const SweepResults sweep({SweepRow{{{{"unit", "exp"}}}, report, ""}}, 1.0);
    CHECK_SAYS(sweep.text(), "(Area, um2: 2)");
    CHECK_FALSE(contains(to_html(sweep.page()), "um2"));
    CHECK_FALSE(contains(to_html(report_page(report)), "um2"));
    CHECK(with_symbols("'/home/umar/v.csv', 3 um at 0.2 fF/um") ==
          "'/home/umar/v.csv', 3 µm at 0.2 fF/µm");
}

TEST_CASE("a report of format version 1 still opens whole") {
    const Report report = read_report(read_bytes(data_path("report-1.json"))).value_or(Report());
    CHECK_SAYS(summary_text(report), "575,561 of all 5,814,540 inputs misrounded");
    CHECK_SAYS(to_html(report_page(report)), "glitches");
    CHECK_FALSE(read_report("{\"cut\": ").has_value());
}

TEST_CASE("a power law is fitted through the points that logarithmic axes can show") {
    const PowerLaw law = fit_power_law({{0, 5}, {2, 12}, {4, 48}, {10, 300}}).value_or(PowerLaw());
    CHECK(law.factor == near(3));
    CHECK(law.exponent == near(2));
    CHECK_FALSE(fit_power_law({{2, 1}, {2, 3}}).has_value());
}

TEST_CASE("series differ by marker, and keep their style from plot to plot") {
    const Series first{"first", {{1, 1}}};
    const Series second{"second", {{1, 1}}};
    Page page{"", {Plot{"", {}, {}, {first, second}}, Plot{"", {}, {}, {second}}}};
    CHECK_SAYS(to_svg(std::get<Plot>(page.parts[1])), "<circle");
    page.unify_styles();
    const std::string alone = to_svg(std::get<Plot>(page.parts[1]));
    CHECK_FALSE(contains(alone, "<circle"));
    CHECK_SAYS(alone, "#d55e00");
}

} // namespace flmagen::test
