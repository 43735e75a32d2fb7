// Where logarithms win and where they lose: inner products from 3 to 52 fractional bits.
#include "flma/floating.hpp"
#include "flows/studies/study.hpp"
#include "flows/unit/accuracy.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

/// A log unit competes only if its rms error is at most this times the best float unit's.
constexpr double error_allowance = 1.1;
/// Base 2 spares a comparison and half a table, but with a reduction it costs a multiplication.
constexpr int widest_in_base_two = 15;

struct Entrant {
    std::string role;
    std::string job;
    DotErrors errors;
};

/// The first is the best float unit, and the last ones compete to be the best log unit. Both sides
/// take the least alpha that they can.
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
    Table table{"The same on ReLU operands, of which half the products are zero",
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

    Table ratios{"The best log unit over floating point",
                 {"E", "F", "Energy over fused float's", "Energy over best float's",
                  "Area over best float's", "rms error over best float's",
                  "Total error over best float's"}};
    Table units{"Units",
                {"E", "F", "Unit", "Energy, pJ", "Area, um2", "rms error", "Total error, in 2^-F",
                 "Command"}};
    const Axis precision{"Fractional bits", true};
    Plot energy{
        "Energy of an inner product, by precision", precision, {"Energy for each term, pJ", true}};
    Plot relative{"Energy over that of the best float unit", precision, {"Ratio"}};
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
        fmt::format("The best log unit spends at most {:.2f} times the energy of a chain of fused "
                    "multiply-adds. Against the best float unit it wins at {}, and loses at {}.",
                    worst_over_fused, outcomes[0].empty() ? "no size" : outcomes[0],
                    outcomes[1].empty() ? "no size" : outcomes[1]);
    const std::string method =
        "Both best units have the block accumulator. The float one has a truncated product, and "
        "the log one tables. Energies are for each term of vectors of normally distributed values, "
        "with one lane. The rms error is against the exact sum of the words' products. The total "
        "error is "
        "against that of the numbers before they became words, so it counts a format's own "
        "rounding too.";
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
