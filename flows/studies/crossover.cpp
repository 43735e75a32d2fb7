// Where logarithms win and where they lose: inner products from 3 to 52 fractional bits.
#include "flma/floating.hpp"
#include "flows/studies/study.hpp"
#include "flows/unit/accuracy.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

/// The log unit uses alpha = 0 only if its rms error is then at most this many times the best float
/// unit's. Otherwise it uses alpha = 1.
constexpr double error_allowance = 1.1;
/// Base 2 saves a comparison and half a table, but it costs a multiplication in a unit wide enough
/// to need range reduction.
constexpr int widest_in_base_two = 15;

struct Entrant {
    std::string role;
    std::string job;
    DotErrors errors;
};

/// The units to compare at one word size: the best float unit, the fused float unit, the paper's
/// FLMA, and the best log unit. The two best take the smallest alpha that they can.
std::vector<Entrant> entrants(const Lab& lab, flma::Layout layout) {
    const std::string format =
        fmt::format(" E={} F={}{}", layout.E, layout.F, lab.options.quick ? " N=8 ops=64" : "");
    const auto entrant = [&](const char* role, const std::string& job) {
        return Entrant{role, job + format, lab.errors(job + format)};
    };
    std::vector all = {
        entrant("Best float", "float-dot accumulator=block product=truncated alpha=0"),
        entrant("Fused float", "float-dot"), entrant("The paper's FLMA", "flma-dot")};
    const char* method = layout.F <= widest_in_base_two ? "base=2" : "method=table";
    for (int alpha = 0;; ++alpha) {
        const Entrant log = entrant(
            "Best log", fmt::format("flma-dot accumulator=block {} alpha={}", method, alpha));
        if (alpha == 0 && log.errors.rms > error_allowance * all[0].errors.rms) continue;
        all.push_back(log);
        return all;
    }
}

/// The two best units of each size, tuned and measured on ReLU operands.
Table on_relu_operands(Lab& lab, const std::vector<flma::Layout>& layouts,
                       const std::vector<Entrant>& field) {
    const std::size_t roles = field.size() / layouts.size();
    std::vector<std::string> jobs;
    for (std::size_t first = 0; first < field.size(); first += roles)
        for (const std::size_t i : {first, first + roles - 1})
            jobs.push_back(field[i].job + " stimulus=relu");
    const std::vector<Report> reports = lab.run(jobs);
    Table table{"The two best units on ReLU operands, where half the products are zero",
                {"E", "F", "Best log, pJ", "Best float, pJ", "Energy over best float's",
                 "Total error over best float's"}};
    for (std::size_t i = 0; i < jobs.size(); i += 2) {
        const double float_pj = figures::energy(reports[i]);
        const double log_pj = figures::energy(reports[i + 1]);
        table.rows.push_back({layouts[i / 2].E, layouts[i / 2].F, log_pj, float_pj,
                              log_pj / float_pj,
                              lab.errors(jobs[i + 1]).total / lab.errors(jobs[i]).total});
    }
    return table;
}

Page crossover(Lab& lab) {
    const std::vector<flma::Layout> layouts =
        lab.options.quick
            ? std::vector<flma::Layout>{{4, 3}, {4, 4}}
            : std::vector<flma::Layout>{{4, 3}, {8, 7}, {5, 10}, {8, 15}, {8, 23}, {11, 52}};
    std::vector<Entrant> field;
    std::vector<std::string> jobs;
    for (const flma::Layout layout : layouts)
        for (const Entrant& entrant : entrants(lab, layout))
            jobs.push_back(field.emplace_back(entrant).job);
    const std::vector<Report> reports = lab.run(jobs);
    const std::size_t roles = field.size() / layouts.size();

    Table ratios{"Ratios of the best log unit to the floating-point units",
                 {"E", "F", "Energy over fused float's", "Energy over best float's",
                  "Area over best float's", "rms error over best float's",
                  "Total error over best float's"}};
    Table units{"Units",
                {"E", "F", "Unit", "Energy, pJ", "Area, um2", "rms error", "Total error, in 2^-F",
                 "Command"}};
    const Axis precision{"Fractional bits", true};
    Plot energy{
        "Energy of an inner product, by precision", precision, {"Energy for each term, pJ", true}};
    Plot relative{"Energy relative to the best float unit", precision, {"Ratio"}};
    Plot area{"Area, by precision", precision, {"Area, um2", true}};
    Plot error{
        "rms error, by precision", precision, {"rms error, in 2^-F times the products' 2-norm"}};
    std::array<std::string, 2> outcomes;
    double worst_over_fused = 0;
    for (std::size_t i = 0; i < field.size(); ++i) {
        const flma::Layout layout = layouts[i / roles];
        const std::size_t best_float = i - i % roles;
        const double bits = layout.F;
        const double pj = figures::energy(reports[i]);
        const double over_best = pj / figures::energy(reports[best_float]);
        units.rows.push_back({layout.E, layout.F, field[i].role, pj, figures::area.of(reports[i]),
                              field[i].errors.rms, std::ldexp(field[i].errors.total, layout.F),
                              reports[i].command});
        energy[field[i].role].points.push_back({bits, pj});
        relative[field[i].role].points.push_back({bits, over_best});
        area[field[i].role].points.push_back({bits, figures::area(reports[i])});
        error[field[i].role].points.push_back({bits, field[i].errors.rms});
        if (i % roles != roles - 1) continue;
        const double over_fused = pj / figures::energy(reports[best_float + 1]);
        worst_over_fused = std::max(worst_over_fused, over_fused);
        ratios.rows.push_back({layout.E, layout.F, over_fused, over_best,
                               figures::area(reports[i]) / figures::area(reports[best_float]),
                               field[i].errors.rms / field[best_float].errors.rms,
                               field[i].errors.total / field[best_float].errors.total});
        std::string& list = outcomes[over_best < 1 ? 0 : 1];
        list += fmt::format("{}{}", list.empty() ? "F = " : ", ", layout.F);
    }
    const std::string verdict =
        fmt::format("This study compares inner-product units on logarithmic (log) and "
                    "floating-point numbers with E exponent bits and F fraction bits. The best log "
                    "unit uses at most {:.2f} times the energy of a chain of fused multiply-adds. "
                    "Against the best float unit it uses less energy at {}, and more at {}.",
                    worst_over_fused, outcomes[0].empty() ? "no size" : outcomes[0],
                    outcomes[1].empty() ? "no size" : outcomes[1]);
    const std::string method =
        "The best float unit and the best log unit both use the block accumulator, which keeps the "
        "sum in fixed point with one shared exponent and normalizes it only at the end. The best "
        "float unit has a truncated multiplier, and the best log unit computes exp and log from "
        "lookup tables. The fused float unit is a chain of fused multiply-adds, and FLMA is the "
        "paper's floating-point log-linear multiply-add. Each unit takes one term per cycle. "
        "Energies are per term, on vectors of normally distributed values. The rms error is "
        "measured against the exact inner product of the operands as rounded to the format. The "
        "total error is measured against that of the unrounded operands, so it includes the "
        "format's own rounding error.";
    return {"Inner products: logarithms against floating point",
            {verdict, ratios, on_relu_operands(lab, layouts, field), relative, energy, area, error,
             units, method, Lab::provenance(reports)}};
}

} // namespace

Study crossover_study() {
    return {"crossover", "Inner products from 3 to 52 bits: logarithms against floating point",
            crossover};
}

} // namespace flmagen
