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
    double rms_error = 0;
};

/// The first is the best float unit, and the last ones compete to be the best log unit. Both sides
/// take the least alpha that they can.
std::vector<Entrant> entrants(const Lab& lab, flma::Layout layout) {
    const std::string format =
        fmt::format(" E={} F={}{}", layout.E, layout.F, lab.options.quick ? " N=8 ops=64" : "");
    const auto entrant = [&](const char* role, const std::string& job) {
        return Entrant{role, job + format, lab.rms_error(job + format)};
    };
    std::vector all = {
        entrant("Best float", "float-dot accumulator=block product=truncated alpha=0"),
        entrant("Fused float", "float-dot"), entrant("The paper's FLMA", "flma-dot")};
    const char* method = layout.F <= widest_in_base_two ? "base=2" : "method=table";
    for (int alpha = 0;; ++alpha) {
        const Entrant log = entrant(
            "Best log", fmt::format("flma-dot accumulator=block {} alpha={}", method, alpha));
        if (alpha == 0 && log.rms_error > error_allowance * all[0].rms_error) continue;
        all.push_back(log);
        return all;
    }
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
                  "Area over best float's", "rms error over best float's"}};
    Table units{"Units", {"E", "F", "Unit", "Energy, pJ", "Area, um2", "rms error", "Command"}};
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
                              field[i].rms_error, reports[i].command});
        energy[field[i].role].points.push_back({bits, pj});
        relative[field[i].role].points.push_back({bits, over_best});
        area[field[i].role].points.push_back({bits, figures::area(reports[i])});
        error[field[i].role].points.push_back({bits, field[i].rms_error});
        if (i % roles != roles - 1) continue;
        const double over_fused = pj / figures::energy(reports[best_float + 1]);
        worst_over_fused = std::max(worst_over_fused, over_fused);
        ratios.rows.push_back({layout.E, layout.F, over_fused, over_best,
                               figures::area(reports[i]) / figures::area(reports[best_float]),
                               field[i].rms_error / field[best_float].rms_error});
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
        "the log one tables. Energies are for each term of vectors of normally distributed values.";
    return {
        "Inner products: logarithms against floating point",
        {verdict, ratios, relative, energy, area, error, units, method, Lab::provenance(reports)}};
}

} // namespace

Study crossover_study() {
    return {"crossover", "Inner products from 3 to 52 bits: logarithms against floating point",
            crossover};
}

} // namespace flmagen
