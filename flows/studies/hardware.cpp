// The paper's three tables of hardware, and the first of them at other clocks.
#include "flows/studies/study.hpp"
#include "flows/studies/table_one.hpp"

#include <fmt/format.h>

namespace flmagen {
namespace {

/// A ratio counts as reproduced if it is at most this much above the paper's.
constexpr double ratio_tolerance = 1.1;

struct PaperRow {
    std::string name;
    std::string job;
    Value cycles{};
    Value area_um2{};
    Value energy_pj{};
    Value misrounded_percent{};
};

/// Runs the rows, and sets them beside the paper's.
class Comparisons {
public:
    Comparisons(Lab& lab, std::vector<PaperRow> rows) : rows_(std::move(rows)) {
        for (const PaperRow& row : rows_) jobs.push_back(sized(lab, row.job));
        reports = lab.run(jobs);
    }

    /// `cycles` is our figure that corresponds to the paper's count of cycles.
    [[nodiscard]] Table table(const Figure& cycles, const std::string& cycles_label) const {
        Table table{"Units",
                    {"Unit", "Paper, " + cycles_label, "Ours, " + cycles_label, "Paper, um2",
                     "Ours, um2", "Paper, pJ", "Ours with glitches, pJ", "Ours at zero delay, pJ"}};
        for (std::size_t i = 0; i < rows_.size(); ++i)
            table.rows.push_back({rows_[i].name, rows_[i].cycles, cycles.of(reports[i]),
                                  rows_[i].area_um2, figures::area.of(reports[i]),
                                  rows_[i].energy_pj, figures::energy.of(reports[i]),
                                  figures::zero_delay_energy.of(reports[i])});
        return table;
    }

    /// Adds the ratios of two rows to the table, and returns the ratio of their energies with
    /// glitches.
    double ratio(std::size_t row, std::size_t baseline) {
        const auto papers = [&](Value PaperRow::*figure) -> Value {
            const auto top = as_number(rows_[row].*figure);
            const auto bottom = as_number(rows_[baseline].*figure);
            return top && bottom ? Value(*top / *bottom) : Value();
        };
        const auto ours = [&](const Figure& figure) {
            return figure(reports[row]) / figure(reports[baseline]);
        };
        ratios.rows.push_back({rows_[row].name + " / " + rows_[baseline].name,
                               papers(&PaperRow::area_um2), ours(figures::area),
                               papers(&PaperRow::energy_pj), ours(figures::energy),
                               ours(figures::zero_delay_energy)});
        return ours(figures::energy);
    }

    /// Tests the two claims that one of the paper's ratios makes: which unit uses less energy, and
    /// by how much.
    void claim(std::size_t row, std::size_t baseline) {
        const double ours = ratio(row, baseline);
        const double papers = as_number(ratios.rows.back()[3]).value_or(0);
        const std::string found = fmt::format("{:.2f} times", ours);
        add_claim(claims,
                  fmt::format("{} spends {} energy than {}", rows_[row].name,
                              papers < 1 ? "less" : "more", rows_[baseline].name),
                  found, (ours < 1) == (papers < 1));
        add_claim(
            claims,
            fmt::format("It spends {:.2f} times as much (holds if at most a tenth above that)",
                        papers),
            found, ours <= ratio_tolerance * papers);
    }

    [[nodiscard]] Page page(const std::string& title, const Table& units) const {
        Bars bars{"Energy at " + display(figures::frequency.of(reports[0])) + " MHz",
                  "Energy per operation, pJ",
                  {"ours, zero-delay", "ours, glitches", "the paper, another library"}};
        Table commands{"Commands", {"Unit", "Command"}};
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            bars.bars.push_back(
                {rows_[i].name,
                 {figures::zero_delay_energy(reports[i]),
                  figures::energy(reports[i]) - figures::zero_delay_energy(reports[i])}});
            if (const auto papers = as_number(rows_[i].energy_pj))
                bars.bars.push_back({rows_[i].name + ", paper", {0, 0, *papers}});
            commands.rows.push_back({rows_[i].name, reports[i].command});
        }
        return {title, {units, ratios, claims, bars, Lab::provenance(reports), commands}};
    }

    std::vector<std::string> jobs;
    std::vector<Report> reports;
    Table ratios{"Ratios",
                 {"Units", "Paper, area", "Ours, area", "Paper, energy", "Ours with glitches",
                  "Ours at zero delay"}};
    Table claims = claims_table();

private:
    std::vector<PaperRow> rows_;
};

/// With --quick the units are too narrow for a search for the cheapest CORDIC to be meaningful.
std::string cordic(Lab& lab, const std::string& unit) {
    return lab.options.quick ? unit : lab.cheapest_cordic(unit);
}

/// Each of the paper's units comes right after its CORDIC baseline.
std::vector<PaperRow> rows_of_table_one(Lab& lab) {
    const auto row = [](const char* name, const std::string& job, const table_one::Row& paper) {
        return PaperRow{
            name, job, paper.cycles, paper.area_um2, paper.energy_pj, paper.misrounded_percent};
    };
    return {row("CORDIC exp", cordic(lab, "cordic-exp"), table_one::cordic_exp),
            row("exp", "exp I=14 p=28 r=2", table_one::exp),
            row("CORDIC log", cordic(lab, "cordic-log"), table_one::cordic_log),
            row("log", "log I=15 p=28 r=3 s=9", table_one::log)};
}

Page exp_log_study(Lab& lab) {
    std::vector<PaperRow> all = rows_of_table_one(lab);
    all.insert(all.end(), {{"exp in 2 cycles", "exp I=14 p=28 r=2 goal=latency"},
                           {"log, derived", "log"},
                           {"exp by tables", "exp method=table"},
                           {"log by tables", "log method=table"},
                           {"exp by tables, 52 bits", "exp method=table bits=52"},
                           {"log by tables, 52 bits", "log method=table bits=52"}});
    Comparisons rows(lab, all);
    rows.claim(1, 0);
    rows.claim(3, 2);
    rows.ratio(5, 2);
    rows.ratio(6, 0);
    rows.ratio(7, 2);
    Table units = rows.table(figures::cycles, "cycles");
    units.columns.insert(units.columns.end(),
                         {"Paper, misrounded %", "Ours, misrounded %", "Ours, largest error, ulp"});
    for (std::size_t i = 0; i < all.size(); ++i)
        units.rows[i].insert(units.rows[i].end(), {all[i].misrounded_percent,
                                                   figures::misrounded_percent.of(rows.reports[i]),
                                                   figures::max_ulp.of(rows.reports[i])});
    for (const std::size_t i : {1, 3}) {
        const Report& report = rows.reports[i];
        add_claim(rows.claims, report.unit + " is monotonic and within 1 ulp",
                  fmt::format("{} ulp, {} falling steps", display(figures::max_ulp.of(report)),
                              report.accuracy.value_or(AccuracyReport()).falling_steps.value_or(0)),
                  figures::monotonic.of(report) == Value(true) && figures::max_ulp(report) <= 1);
    }
    add_claim(rows.claims, "exp fits in 2 cycles",
              display(figures::cycles.of(rows.reports[4])) + " with --goal latency",
              figures::cycles(rows.reports[4]) <= 2);
    return rows.page("exp and log against CORDIC (the paper's Table I)", units);
}

Page arithmetic_study(Lab& lab) {
    Comparisons rows(lab, {{"float32 add", "float-add", 1, 138.4, 0.274},
                           {"log32 add", "flma-add log-s=9", 7, 1577.0, 1.768},
                           {"float32 multiply", "float-mul", 1, 248.4, 0.802},
                           {"log32 multiply", "flma-mul", 1, 40.2, 0.080},
                           {"float32 FMA", "float-fma", 1, 481.2, 1.443},
                           {"log32 multiply-add", "flma-mac", 3, 706.5, 0.586},
                           {"log32 add by tables", "flma-add method=table"},
                           {"log32 multiply-add by tables", "flma-mac method=table"}});
    for (const std::size_t i : {1, 3, 5}) rows.claim(i, i - 1);
    rows.ratio(6, 0);
    rows.ratio(7, 4);
    return rows.page("FLMA against float32 (the paper's Table II)",
                     rows.table(figures::cycles, "cycles"));
}

Page dot_study(Lab& lab) {
    Comparisons rows(
        lab, {{"float32", "float-dot", 130, 591.0, 1.542},
              {"log32", "flma-dot log-s=9", 135, 1271.0, 0.668},
              {"float64", "float-dot format=float64", 131, 1787.3, 5.032},
              {"log64", "flma-dot format=log64", 144, 6651.0, 1.104},
              {"log32, A = 32", "flma-dot log-s=9 A=32"},
              {"log32, ELMA", "flma-dot log-s=9 accumulator=fixed"},
              {"log32, extended", "flma-dot log-s=9 extended"},
              {"log32, s = 11", "flma-dot"},
              {"log32, tables", "flma-dot method=table"},
              {"log32, tables and block", "flma-dot method=table accumulator=block"},
              {"float32, truncated and block", "float-dot product=truncated accumulator=block"},
              {"log64, tables and block", "flma-dot format=log64 method=table accumulator=block"}});
    rows.claim(1, 0);
    rows.claim(3, 2);
    const double wider = rows.ratio(4, 1);
    for (const std::size_t i : {5, 6, 7}) rows.ratio(i, 1);
    for (const std::size_t i : {8, 9, 10}) rows.ratio(i, 0);
    rows.ratio(9, 10);
    rows.ratio(11, 2);
    add_claim(rows.claims, "A wider accumulator costs little (holds if under 15 % for 8 bits)",
              fmt::format("{:+.0f} %", 100 * (wider - 1)), wider < 1.15);
    // Our dot units overlap consecutive vectors, so their cycles per vector leave out the latency
    // that the paper's count includes. It gets a column of its own.
    Table units = rows.table(figures::cycles_per_vector, "cycles per vector");
    units.columns.insert(units.columns.end(),
                         {"Ours, cycles from last term to result", "Ours, rms error"});
    for (std::size_t i = 0; i < units.rows.size(); ++i)
        units.rows[i].insert(units.rows[i].end(),
                             {figures::cycles.of(rows.reports[i]), lab.errors(rows.jobs[i]).rms});
    return rows.page("Inner products of 128 terms, for each multiply-add (the paper's Table III)",
                     units);
}

Page frequency_study(Lab& lab) {
    const std::vector<PaperRow> units = rows_of_table_one(lab);
    const double scale =
        load_synthesis_cells(lab.library(), lab.options.jobs).default_mhz / table_one::mhz;
    std::vector<std::string> jobs;
    for (const int mhz :
         lab.options.quick ? std::vector{250, 750} : std::vector{250, 375, 500, 625, 750})
        for (const PaperRow& unit : units)
            jobs.push_back(fmt::format("{} freq={:.4g}", sized(lab, unit.job), mhz * scale));
    const std::vector<Report> reports = lab.run(jobs);
    Table table{"Units",
                {"Unit", "MHz", "Cycles", "Area, um2", "Paper, pJ", "Ours with glitches, pJ",
                 "Ours at zero delay, pJ"}};
    Plot plot{"Energy by clock frequency",
              {"Frequency, MHz"},
              {"Energy per operation with glitches, pJ"}};
    double worst_ratio = 0;
    for (std::size_t i = 0; i < reports.size(); ++i) {
        const Report& report = reports[i];
        table.rows.push_back({report.unit, figures::frequency.of(report),
                              figures::cycles.of(report), figures::area.of(report),
                              figures::frequency(report) == table_one::mhz
                                  ? units[i % units.size()].energy_pj
                                  : Value(),
                              figures::energy.of(report), figures::zero_delay_energy.of(report)});
        plot[report.unit].points.push_back({figures::frequency(report), figures::energy(report)});
        if (i % 2 == 1)
            worst_ratio =
                std::max(worst_ratio, figures::energy(report) / figures::energy(reports[i - 1]));
    }
    for (std::size_t i = 0; i < units.size(); ++i)
        plot.series.push_back({reports[i].unit + ", paper",
                               {{table_one::mhz, as_number(units[i].energy_pj).value_or(0)}},
                               false});
    Table claims = claims_table();
    add_claim(claims, "exp and log spend less than CORDIC (the paper measures only 375 MHz)",
              fmt::format("at most {:.2f} times, at every clock", worst_ratio), worst_ratio < 1);
    return {"Energy and clock frequency", {table, claims, plot, Lab::provenance(reports)}};
}

} // namespace

std::vector<Study> hardware_studies() {
    return {{"exp-log", "exp and log against CORDIC (Table I)", exp_log_study},
            {"arithmetic", "Add, multiply and multiply-add against float32 (Table II)",
             arithmetic_study},
            {"dot", "Inner products at both sizes (Table III), and the variants of the accumulator",
             dot_study},
            {"scaling", "Full adders, area and energy of both methods, from 8 to 112 bits",
             scaling_study},
            {"frequency", "Energy from 250 to 750 MHz", frequency_study}};
}

} // namespace flmagen
