#include "reports/summary.hpp"

#include "reports/figures.hpp"
#include "reports/json.hpp"
#include "reports/over_time.hpp"
#include "reports/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flmagen {
namespace {

constexpr std::size_t most_terminal_rows = 10;
constexpr std::size_t most_page_rows = 10'000;
constexpr std::size_t most_bars = 60;

const std::string& name_of(const Report& report) {
    return report.unit.empty() ? report.top : report.unit;
}

/// The unit's name and its parameters, without those that the summary's lines give and those at
/// their usual values.
std::string title_of(const Report& report) {
    const Fields usual{{{"goal", "energy"},
                        {"xbits", report.parameters["bits"]},
                        {"ybits", report.parameters["bits"]},
                        {"freq", report.parameters["freq"]},
                        {"seed", report.parameters["seed"]}}};
    std::string title = name_of(report);
    const char* separator = ": ";
    for (const auto& [name, value] : report.parameters.entries) {
        if (value == Value(false) || value == Value(0.0) || value == usual[name]) continue;
        title += separator + name + (value == Value(true) ? "" : " " + display(value));
        separator = ", ";
    }
    return title;
}

/// Gate delays change the leakage and the internal energy slightly, so a design without glitches
/// could show a negative glitch energy. The JSON keeps the true difference.
double glitches_shown(double glitch_pj) { return std::max(0.0, glitch_pj); }

/// The label stands beside the first line.
void add_lines(Table& table, const char* label, const std::vector<std::string>& lines) {
    for (const std::string& line : lines)
        table.rows.push_back({&line == lines.data() ? label : "", line});
}

std::vector<std::string> error_lines(const AccuracyReport& accuracy) {
    if (accuracy.inputs == 0)
        return {fmt::format("none of the {} has an error to measure", accuracy.counted())};
    if (accuracy.rms_error)
        return {fmt::format("rms error {:.3f} times 2^-F of the products' 2-norm, over {} vectors",
                            *accuracy.rms_error, with_separators(accuracy.inputs)),
                fmt::format("{:.4g} ulp at worst, which tells only how nearly a sum cancelled",
                            accuracy.max_ulp)};
    const bool all = accuracy.exhaustive;
    const std::string order = !accuracy.falling_steps ? ""
                              : *accuracy.falling_steps > 0
                                  ? std::string("; not monotonic, falls ") +
                                        (all ? "" : "at least ") +
                                        with_separators(*accuracy.falling_steps) + " times"
                              : all ? "; monotonic"
                                    : "; monotonic where sampled";
    return {fmt::format("{:.4f} ulp at worst, for {}", accuracy.max_ulp, accuracy.worst_input),
            fmt::format("{} of {}{} inputs misrounded ({:.3f} %){}",
                        with_separators(accuracy.misrounded),
                        all && accuracy.inputs == accuracy.operations() ? "all " : "",
                        with_separators(accuracy.inputs), accuracy.misrounded_percent(), order)};
}

std::vector<std::string> accuracy_lines(const AccuracyReport& accuracy) {
    std::vector<std::string> lines = error_lines(accuracy);
    const auto add_count = [&](std::optional<std::uint64_t> count, const char* what) {
        if (count.value_or(0) > 0)
            lines.push_back(fmt::format("{} more {}", with_separators(count.value_or(0)), what));
    };
    if (accuracy.total_rms_error)
        lines.insert(lines.begin(),
                     fmt::format("total rms error {:.4g} of the products' 2-norm, with the "
                                 "operands' own rounding",
                                 *accuracy.total_rms_error));
    if (accuracy.bound_ulp)
        lines.push_back(fmt::format("no input at all is off by more than {:.3f} ulp",
                                    std::ceil(1000 * *accuracy.bound_ulp) / 1000));
    add_count(accuracy.failed, "FAILED: they overflowed or gave NaN, with a true result in range");
    add_count(accuracy.out_of_range, "have a true result outside the format's range");
    add_count(accuracy.special, "have zero, infinity or NaN as their true result");
    add_count(accuracy.boundary_inputs, "were tried where errors are likeliest");
    if (accuracy.inputs < accuracy.operations() || !accuracy.exhaustive)
        lines.push_back("on " + (accuracy.source.empty() ? "sampled operands" : accuracy.source));
    return lines;
}

std::vector<std::string> energy_lines(const EnergyReport& energy, const char* operation) {
    std::vector lines = {
        fmt::format("{} pJ{} per {}{}; {} mW", display(energy.total_pj()),
                    energy.ci95_pj ? fmt::format(" +- {:.2g}", *energy.ci95_pj) : "", operation,
                    energy.approximate ? ", approximate" : "", display(1e3 * energy.power_w)),
        fmt::format("switching {}, internal {}, clock {}, leakage {}", display(energy.switching_pj),
                    display(energy.internal_pj), display(energy.clock_pj),
                    display(energy.leakage_pj))};
    if (energy.zero_delay_pj)
        lines.push_back(
            fmt::format("zero-delay {}, glitches {}", display(*energy.zero_delay_pj),
                        display(glitches_shown(energy.total_pj() - *energy.zero_delay_pj))));
    return lines;
}

std::vector<std::string> clock_lines(const std::vector<ClockReport>& clocks) {
    std::vector<std::string> lines;
    for (const ClockReport& clock : clocks) {
        if (lines.size() == most_terminal_rows) {
            lines.push_back(
                fmt::format("and {} more in report.json", clocks.size() - lines.size()));
            break;
        }
        lines.push_back(
            fmt::format("{}{} ({}): {} {}{}", clock.name,
                        clock.frequency_mhz ? " at " + display(*clock.frequency_mhz) + " MHz" : "",
                        clock.source, with_separators(clock.registers),
                        clock.registers == 1 ? "register" : "registers",
                        clock.power_w ? ", " + display(1e3 * *clock.power_w) + " mW" : ""));
    }
    return lines;
}

std::string wires_line(const WiresReport& wires) {
    const std::string total = wires.total_ff ? display(*wires.total_ff) + " fF " : "";
    switch (wires.source) {
    case WiresReport::Source::wire_cap: return total + "from --wire-cap, the same for each pin";
    case WiresReport::Source::sdc: return total + "from set_load in the SDC file";
    case WiresReport::Source::placement:
        return fmt::format("{}from a placement: {} um at {} fF/um{}", total,
                           display(value_of(wires.length_um)), display(value_of(wires.ff_per_um)),
                           wires.clock_buffers
                               ? fmt::format("; {} clock and {} hold buffers", *wires.clock_buffers,
                                             wires.hold_buffers.value_or(0))
                               : "");
    case WiresReport::Source::spef:
        return fmt::format("{}from the SPEF file, which covers {:.1f} % of the nets", total,
                           wires.coverage_percent.value_or(0));
    default: return "none, so energy and delay are low; --place estimates them";
    }
}

std::vector<std::string> layout_lines(const Report& report, const LayoutReport& layout) {
    if (layout.failed_stage) return {fmt::format("FAILED at the stage '{}'", *layout.failed_stage)};
    const auto slack = [](const char* check, std::optional<double> slack_ps) {
        return slack_ps ? fmt::format("{} slack {:.1f} ps{}", check, *slack_ps,
                                      *slack_ps < 0 ? ", MISSED" : "")
                        : fmt::format("no {} check", check);
    };
    std::vector lines = {
        fmt::format("{} um2 of cells on a die of {} um2, with {} um of wire",
                    display(value_of(layout.area_um2)), display(value_of(layout.die_area_um2)),
                    display(value_of(layout.wire_length_um))),
        slack("setup", layout.setup_slack_ps) + "; " + slack("hold", layout.hold_slack_ps),
        layout.violations() == 0
            ? std::string("no violation of routing, antenna, slew or load rules")
            : fmt::format(
                  "VIOLATIONS: {} of routing, {} of antenna, {} of slew and {} of load rules",
                  layout.routing_violations, layout.antenna_violations, layout.slew_violations,
                  layout.load_violations)};
    if (!layout.energy || !report.energy) return lines;
    std::ranges::move(energy_lines(*layout.energy, operation_name(report)),
                      std::back_inserter(lines));
    lines.push_back(fmt::format("the estimate above is {:+.1f} % from this",
                                100 * (report.energy->total_pj() / layout.energy->total_pj() - 1)));
    return lines;
}

std::string rippled(const StructureReport& counts) {
    const std::size_t bits = counts.adder_bits.value_or(counts.full_adders);
    return bits == counts.full_adders ? "" : " (" + with_separators(bits) + " if all rippled)";
}

Table candidate_table(const Report& report) {
    Table table{
        "Candidates",
        {"Flags", "Cycles", "MHz", "Estimated area, um2", "Area, um2", "Energy, pJ", "Outcome"}};
    for (const CandidateReport& one : report.candidates)
        table.rows.push_back({one.flags, value_of(one.latency_cycles), value_of(one.frequency_mhz),
                              one.area_um2 ? Value() : value_of(one.estimated_area_um2),
                              value_of(one.area_um2), value_of(one.energy_pj),
                              one.error.value_or(one.chosen ? "chosen" : "")});
    table.drop_empty_columns();
    return table;
}

std::vector<std::string> optimization_lines(const Report& report,
                                            const OptimizationReport& search) {
    std::string change =
        fmt::format("area {:+.1f} % from {} um2",
                    100 * (report.area_um2.value_or(0) / search.area_before_um2 - 1),
                    display(search.area_before_um2));
    if (report.energy && search.energy_before_pj > 0.0)
        change.insert(
            0,
            fmt::format("energy {:+.1f} % from {} pJ, ",
                        100 * (report.energy->total_pj() / search.energy_before_pj.value_or(1) - 1),
                        display(value_of(search.energy_before_pj))));
    return {fmt::format("at effort {}: {}", search.effort, change),
            search.proved ? "proved equal to the netlist before"
                          : "some edits could not be proved, and were dropped"};
}

Table headline(const Report& report) {
    Table table{"Summary", {"Figure", "Value"}};
    const auto add = [&](const char* label, const std::string& line) {
        add_lines(table, label, {line});
    };
    if (report.accuracy) add_lines(table, "Accuracy", accuracy_lines(*report.accuracy));
    add_lines(table, "Verified", verification_lines(report));
    if (const auto& counts = report.structure)
        add("Structure",
            fmt::format("{} full adders{}, {} half adders, {} flip-flops",
                        with_separators(counts->full_adders), rippled(*counts),
                        with_separators(counts->half_adders), with_separators(counts->flip_flops)));
    if (const auto& cycles = report.latency_cycles)
        add("Latency", fmt::format("{} {}{}", *cycles, *cycles == 1 ? "cycle" : "cycles",
                                   report.cycles_per_vector
                                       ? fmt::format(" from the last term; {} cycles per vector",
                                                     *report.cycles_per_vector)
                                       : ""));
    if (const auto& pdk = report.pdk)
        add("Library", fmt::format("{}, {} V, {} C", pdk->name, display(pdk->voltage),
                                   display(pdk->temperature)));
    const std::string each_lane =
        report.parameters.has("lanes")
            ? ", or " + display(value_of(report.area_per_lane_um2)) + " for each lane"
            : "";
    if (report.area_um2)
        add("Area", display(*report.area_um2) + " um2" + each_lane +
                        (report.physical_area_um2 ? ", and " + display(*report.physical_area_um2) +
                                                        " in fillers, taps and decaps"
                                                  : ""));
    add_lines(table, "Clocks", clock_lines(report.clocks));
    if (report.wires) add("Wires", wires_line(*report.wires));
    if (const auto& timing = report.timing)
        add("Timing",
            fmt::format("{} at {} MHz, slack {:.1f} ps", timing->slack_ps >= 0 ? "met" : "MISSED",
                        display(value_of(report.frequency_mhz)), timing->slack_ps));
    if (report.optimization)
        add_lines(table, "Optimized", optimization_lines(report, *report.optimization));
    if (!report.energy) return table;
    add_lines(table, "Energy", energy_lines(*report.energy, operation_name(report)));
    if (const auto& over_time = report.over_time)
        add("Peak",
            fmt::format("{} mW in cycle {}, at {:.9g} ns", display(1e3 * over_time->peak.highest_w),
                        with_separators(over_time->peak.first_cycle), over_time->peak.start_ns));
    add("Activity", fmt::format("{} {}s; {}", with_separators(report.energy->ops),
                                operation_name(report), report.energy->source));
    if (report.layout) add_lines(table, "Layout", layout_lines(report, *report.layout));
    return table;
}

/// If there are more than `most` shares, keeps those with the most energy, largest first, and says
/// so in the title. Area stands in for a missing energy.
std::vector<Share> largest(std::vector<Share> shares, std::size_t most, std::string& title) {
    if (shares.size() <= most) return shares;
    std::ranges::stable_sort(shares, std::greater(), [](const Share& share) {
        return share.energy_pj.value_or(share.area_um2);
    });
    shares.resize(most);
    title += fmt::format(", the largest {}", most);
    return shares;
}

Table share_table(const std::optional<EnergyReport>& energy, const std::vector<Share>& shares,
                  const std::string& title, std::size_t most) {
    Table table{title,
                {"Name", "Cells", "Area, um2", "Energy, pJ", "Share, %", "Glitches, pJ",
                 "Power, mW", "What it is"}};
    Share whole{"Total"};
    for (const Share& share : shares) {
        whole.cells += share.cells;
        whole.area_um2 += share.area_um2;
        if (share.energy_pj) whole.energy_pj = whole.energy_pj.value_or(0) + *share.energy_pj;
        if (share.glitch_pj) whole.glitch_pj = whole.glitch_pj.value_or(0) + *share.glitch_pj;
    }
    const auto row_of = [&](const Share& share) -> std::vector<Value> {
        const double all = whole.energy_pj.value_or(whole.area_um2);
        const std::optional<double> power_w = share.power_w(energy);
        return {
            share.name,
            static_cast<std::int64_t>(share.cells),
            share.area_um2,
            value_of(share.energy_pj),
            all > 0
                ? Value(100 * share.energy_pj.value_or(whole.energy_pj ? 0 : share.area_um2) / all)
                : Value(),
            share.glitch_pj ? Value(glitches_shown(*share.glitch_pj)) : Value(),
            power_w ? Value(1e3 * *power_w) : Value(),
            share.description.empty() ? Value() : share.description};
    };
    std::ranges::transform(largest(shares, most, table.title), std::back_inserter(table.rows),
                           row_of);
    table.total = row_of(whole);
    table.drop_empty_columns();
    return table;
}

Table error_histogram(const AccuracyReport& accuracy) {
    Table table{"Errors", {"Error, ulp", accuracy.of_vectors ? "Vectors" : "Inputs", "Share, %"}};
    const std::vector<std::uint64_t>& bins = accuracy.histogram;
    constexpr double bin_ulp = 1.0 / AccuracyReport::bins_per_ulp;
    for (std::size_t i = 0; i < bins.size(); ++i) {
        const double from = static_cast<double>(i) * bin_ulp;
        if (from > accuracy.max_ulp) break;
        table.rows.push_back(
            {i + 1 < bins.size() ? fmt::format("{:.3f} to {:.3f}", from, from + bin_ulp)
                                 : fmt::format("above {:.3f}", from),
             static_cast<std::int64_t>(bins[i]),
             100 * static_cast<double>(bins[i]) / static_cast<double>(accuracy.inputs)});
    }
    return table;
}

std::vector<Table> details(const Report& report, std::size_t most) {
    Table nets{"Nets that glitch most",
               {"Net", fmt::format("Toggles per {}", operation_name(report)), "Of which glitches"}};
    for (const GlitchingNet& net : report.glitching_nets)
        nets.rows.push_back({net.name, net.toggles_per_op, net.glitches_per_op});
    std::vector tables = {share_table(report.energy, report.blocks, "By block", most),
                          share_table(report.energy, report.cell_types, "By cell type", most),
                          nets};
    if (const auto& layout = report.layout)
        tables.insert(tables.begin() + 1, share_table(layout->energy, layout->blocks,
                                                      "By block, in the routed layout", most));
    if (report.accuracy && report.accuracy->inputs > 0)
        tables.push_back(error_histogram(*report.accuracy));
    std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
    return tables;
}

Bars error_bars(const AccuracyReport& accuracy) {
    Bars bars{"Distribution of the error, in ulp", "Share of the inputs, %", {"inputs"}};
    for (const std::vector<Value>& row : error_histogram(accuracy).rows)
        bars.bars.push_back({display(row[0]), {as_number(row[2]).value_or(0)}});
    return bars;
}

std::vector<std::pair<std::string, std::string>> key_figures(const Report& report) {
    std::vector<std::pair<std::string, std::string>> shown;
    const auto add = [&](const char* name, const Figure& figure, const std::string& unit) {
        if (figure.is_in(report)) shown.emplace_back(name, display(figure.of(report)) + unit);
    };
    const std::optional<double> ci95_pj = report.energy ? report.energy->ci95_pj : std::nullopt;
    add(report.cycles_per_vector ? "Energy per multiply-add" : "Energy per operation",
        figures::energy, ci95_pj ? fmt::format(" +- {:.2g} pJ", *ci95_pj) : " pJ");
    add("Routed", figures::routed_energy, " pJ");
    add("Area", figures::area, " um2");
    add(report.timing && report.timing->slack_ps < 0 ? "Clock, MISSED" : "Clock",
        figures::frequency, " MHz");
    add("Latency", figures::cycles, report.latency_cycles == 1 ? " cycle" : " cycles");
    add("Total rms error", figures::total_rms_error, "");
    figures::rms_error.is_in(report) ? add("rms error", figures::rms_error, "")
                                     : add("Worst error", figures::max_ulp, " ulp");
    add("Overflows", figures::lost, "");
    return shown;
}

Bars energy_bars(const Report& report, const EnergyReport& energy) {
    Bars bars{
        "Energy by block", fmt::format("Energy per {}, pJ", operation_name(report)), {"total"}};
    if (energy.zero_delay_pj) bars.parts = {"zero-delay", "glitches"};
    for (const Share& block : largest(report.blocks, most_bars, bars.title)) {
        const double glitch_pj = glitches_shown(block.glitch_pj.value_or(0));
        bars.bars.push_back({block.name, {block.energy_pj.value_or(0) - glitch_pj, glitch_pj}});
    }
    return bars;
}

} // namespace

std::string summary_text(const Report& report) {
    std::string text = title_of(report) + "\n";
    for (const std::vector<Value>& row : headline(report).rows)
        text += fmt::format("{:<11}{}\n", display(row[0]), display(row[1]));
    return report.candidates.empty() ? text : text + "\n" + to_text(candidate_table(report)) + "\n";
}

std::string detail_text(const Report& report) {
    std::string text;
    for (const Table& table : details(report, most_terminal_rows)) text += "\n" + to_text(table);
    return text;
}

Page report_page(const Report& report) {
    Table summary = headline(report);
    for (std::vector<Value>& row : summary.rows) row[1] = with_symbols(display(row[1]));
    Page page{"flmagen: " + name_of(report), {title_of(report), summary}, key_figures(report)};
    for (const std::string& warning : report.warnings)
        page.parts.emplace_back("Warning: " + with_symbols(warning));
    if (!report.candidates.empty()) page.parts.emplace_back(candidate_table(report));
    if (!report.diagram_svg.empty())
        page.parts.emplace_back(Drawing{
            std::string(
                "The blocks in their pipeline stages, with the number of bits between them") +
                (report.energy ? " and each block's share of the energy" : ""),
            report.diagram_svg});
    if (report.energy) page.parts.emplace_back(energy_bars(report, *report.energy));
    if (report.accuracy && report.accuracy->inputs > 0 && !report.accuracy->of_vectors)
        page.parts.emplace_back(error_bars(*report.accuracy));
    if (report.over_time && !report.over_time->stretches.empty())
        page.parts.emplace_back(power_plot(*report.over_time));
    if (report.layout && !report.layout->cells.empty())
        page.parts.emplace_back(layout_picture(report));
    else if (!report.placement.empty())
        page.parts.emplace_back(placement_picture(report));
    for (const Table& table : details(report, most_page_rows)) page.parts.emplace_back(table);
    Table origin{"Made with", {"Tool or file", "Version or SHA-256"}};
    for (const auto& [name, version] : report.tools) origin.rows.push_back({name, version});
    for (const auto& [name, hash] : report.pdk.value_or(PdkReport()).files)
        origin.rows.push_back({name, hash});
    page.parts.insert(page.parts.end(), {origin, report.command});
    return page;
}

} // namespace flmagen
