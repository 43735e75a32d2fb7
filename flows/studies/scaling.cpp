// How the adders, area and energy of exp and log grow with their precision.
#include "base/error.hpp"
#include "flows/studies/study.hpp"
#include "flows/studies/table_one.hpp"

#include <fmt/format.h>

#include <cmath>

namespace flmagen {
namespace {

/// Growth counts as n^2 if its fitted exponent is below this.
constexpr double quadratic_exponent_limit = 2.25;

struct ScaledUnit {
    const char* name;
    const char* job;
};

/// The shift-and-add units come first, since the paper's claims are about them.
constexpr std::array scaled_units = {ScaledUnit{"exp", "exp"}, ScaledUnit{"log", "log"},
                                     ScaledUnit{"exp, table", "exp method=table"},
                                     ScaledUnit{"log, table", "log method=table"}};

struct Growth {
    const char* name;
    const char* label; ///< With its unit.
    Figure figure;
    bool judged = true;
    double table_one::Row::*in_paper = nullptr;
};

/// `reports` cycle through `scaled_units`, once for each width.
Plot growth_plot(const Growth& growth, const std::vector<Report>& reports) {
    Plot plot{fmt::format("{}, by precision", growth.label),
              {"Fractional bits", true},
              {growth.label, true}};
    for (std::size_t i = 0; i < reports.size(); ++i) {
        Series& series = plot[scaled_units[i % scaled_units.size()].name];
        // A direct lookup table has no adders, and zero cannot be drawn on a logarithmic axis.
        if (const double value = growth.figure(reports[i]); value > 0)
            series.points.push_back({as_number(reports[i].parameters["bits"]).value_or(0), value});
    }
    if (growth.in_paper == nullptr) return plot;
    plot.series.push_back({.name = "exp, paper",
                           .points = {{table_one::bits, table_one::exp.*growth.in_paper}},
                           .joined = false});
    plot.series.push_back({.name = "log, paper",
                           .points = {{table_one::bits, table_one::log.*growth.in_paper}},
                           .joined = false});
    return plot;
}

/// `adders` are the reports of flma-add at 32 and at 64 bits.
std::vector<Page::Part> beside_lns_adders(const std::vector<Report>& adders) {
    constexpr std::array lns_full_adders = {5550, 22479};
    Table table{
        "A pipelined adder: the LNS design that the paper cites, and flma-add with --adder ripple",
        {"Word", "LNS, full adders (and a ROM)", "Ours, full adders", "Ours, half adders"}};
    Bars bars{"Adder cells in a pipelined adder of logarithmic numbers",
              "Adder cells",
              {"ours, full adders", "ours, half adders", "LNS, full adders"}};
    for (const std::size_t i : {0, 1}) {
        const std::string word = i == 0 ? "32 bits" : "64 bits";
        table.rows.push_back({word, lns_full_adders[i], figures::full_adders.of(adders[i]),
                              figures::half_adders.of(adders[i])});
        bars.bars.push_back(
            {word, {figures::full_adders(adders[i]), figures::half_adders(adders[i])}});
        bars.bars.push_back({word + ", LNS", {0, 0, static_cast<double>(lns_full_adders[i])}});
    }
    return {table, bars};
}

} // namespace

Page scaling_study(Lab& lab) {
    const std::vector<int> widths =
        lab.options.quick ? std::vector{6, 9} : std::vector{8, 12, 16, 23, 32, 52, 80, 112};
    std::vector<std::string> jobs;
    for (const int bits : widths)
        for (const ScaledUnit& unit : scaled_units)
            jobs.push_back(fmt::format("{} bits={}", unit.job, bits));
    const Lab::Attempts adders =
        lab.attempt({sized(lab, "flma-add") + " until=verilog adder=ripple",
                     sized(lab, "flma-add format=log64") + " until=verilog adder=ripple"});
    const Lab::Attempts scaled = lab.attempt(jobs);
    const std::vector<Report>& reports = scaled.reports;
    // If even the smallest unit fails, the cause is not its width, so the study stops.
    if (reports[0].unit.empty()) throw RunError("{}", scaled.failures[0]);

    const std::vector<Growth> growths = {{.name = "Full adders if all ripple",
                                          .label = "Full adders if all ripple",
                                          .figure = figures::adder_bits},
                                         {.name = "Area",
                                          .label = "Area, um2",
                                          .figure = figures::area,
                                          .in_paper = &table_one::Row::area_um2},
                                         {.name = "Energy with glitches",
                                          .label = "Energy with glitches, pJ",
                                          .figure = figures::energy,
                                          .in_paper = &table_one::Row::energy_pj},
                                         {.name = "Energy at zero delay",
                                          .label = "Energy at zero delay, pJ",
                                          .figure = figures::zero_delay_energy,
                                          .judged = false}};
    Table units{"Units, with derived parameters",
                {"Unit", "Bits", "Cycles", "Full adders as built"}};
    for (std::size_t i = 0; i < reports.size(); ++i)
        units.rows.push_back({scaled_units[i % scaled_units.size()].name,
                              widths[i / scaled_units.size()], figures::cycles.of(reports[i]),
                              figures::full_adders.of(reports[i])});
    Table exponents{"Fitted exponents", {"Figure", "Paper"}};
    for (const ScaledUnit& unit : scaled_units) exponents.columns.emplace_back(unit.name);
    Table claims = claims_table();
    std::vector<Page::Part> plots;
    for (const Growth& growth : growths) {
        units.columns.emplace_back(growth.label);
        for (std::size_t i = 0; i < reports.size(); ++i)
            units.rows[i].push_back(growth.figure.of(reports[i]));
        Plot plot = growth_plot(growth, reports);
        exponents.rows.push_back({growth.name, 2.0});
        for (const ScaledUnit& unit : scaled_units) {
            const std::vector<Series::Point>& points = plot[unit.name].points;
            exponents.rows.back().push_back(
                points.size() < 2 ? Value() : fit_power_law(points).value_or(PowerLaw()).exponent);
        }
        if (!growth.judged) continue;
        const double of_exp = fit_power_law(plot["exp"].points).value_or(PowerLaw()).exponent;
        const double of_log = fit_power_law(plot["log"].points).value_or(PowerLaw()).exponent;
        add_claim(claims,
                  fmt::format("{}: grows as n^2 (holds if the exponent is below {})", growth.name,
                              quadratic_exponent_limit),
                  fmt::format("n^{:.2f} for exp and n^{:.2f} for log", of_exp, of_log),
                  of_exp < quadratic_exponent_limit && of_log < quadratic_exponent_limit);
        plots.emplace_back(plot);
    }
    const std::string note =
        "Each exponent is that of a power law fitted to the figure against the precision n, in "
        "bits. Where a ripple-carry adder would be too slow or glitch too much, the generator uses "
        "a parallel-prefix adder, which contains no full adders. So the fit does not use the full "
        "adders as built. It uses the number that the same unit would have with ripple-carry "
        "adders throughout, which report.json gives as structure.adder_bits.";
    Page page{"Scaling with precision", {claims}};
    for (const std::vector<std::string>& failures : {scaled.failures, adders.failures})
        for (const std::string& failure : failures) {
            lab.console.warn(failure);
            page.parts.emplace_back("Left out: " + failure);
        }
    page.parts.insert(page.parts.end(), {units, exponents, note});
    for (const std::vector<Page::Part>& parts : {plots, beside_lns_adders(adders.reports)})
        page.parts.insert(page.parts.end(), parts.begin(), parts.end());
    page.parts.emplace_back(Lab::provenance(reports));
    return page;
}

} // namespace flmagen
