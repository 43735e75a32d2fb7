#include "reports/summary.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace flmagen {
namespace {

std::string title_of(const Record& report) {
    std::string title = report.text(report.has("unit") ? "unit" : "top");
    const char* separator = ": ";
    for (const auto& [name, value] : report.under("parameters").entries) {
        const bool usual = value == Value(false) || value == Value(0.0) ||
                           value == Value("energy") || name == "freq" || name == "seed";
        if (usual || (name.ends_with("bits") && name != "bits" && report.has("parameters.bits")))
            continue;
        title += separator + name + (value == Value(true) ? "" : " " + display(value));
        separator = ", ";
    }
    return title;
}

/// Delays shift the leakage by a trifle, which would show as negative glitches where there are
/// none.
Value glitches_shown(const Record& record, const char* glitch, const char* total) {
    const double share = record.number(glitch) / record.number(total);
    return share < 0 && share > -1e-4 ? Value(0.0) : record[glitch];
}

Table headline(const Record& report) {
    Table table{"Summary", {"Figure", "Value"}};
    const auto text = [&](const char* key) { return report.text(key); };
    const auto count = [&](const char* key) {
        return with_separators(static_cast<std::uint64_t>(report.number(key)));
    };
    const auto add = [&](const char* name, const std::string& line) {
        table.rows.push_back({std::string(name), line});
    };
    if (report.has("accuracy.max_ulp")) {
        const bool all = report.is_true("accuracy.exhaustive");
        add("Accuracy",
            fmt::format("{:.4f} ulp at worst, for {}", report.number("accuracy.max_ulp"),
                        text("accuracy.worst_input")));
        add("", fmt::format(
                    "{} of {}{} {}inputs misrounded ({:.3f} %){}", count("accuracy.misrounded"),
                    all ? "all " : "", count("accuracy.inputs"), all ? "" : "sampled ",
                    report.number("accuracy.misrounded_percent"),
                    !report.has("accuracy.monotonic") ? ""
                    : report.is_true("accuracy.monotonic")
                        ? (all ? "; monotonic" : "; monotonic where sampled")
                        : "; not monotonic, falls " + count("accuracy.falling_steps") + " times"));
        if (report.has("accuracy.boundary_inputs"))
            add("",
                count("accuracy.boundary_inputs") + " more were tried at the digits' boundaries");
    }
    const std::string checks = text("verification.summary");
    for (std::size_t at = 0; at < checks.size();) {
        const std::size_t end = std::min(checks.find("; ", at), checks.size());
        add(at == 0 ? "Verified" : "", checks.substr(at, end - at));
        at = end + 2;
    }
    if (report.has("structure.full_adders"))
        add("Structure", fmt::format("{} full adders, {} half adders, {} flip-flops",
                                     count("structure.full_adders"), count("structure.half_adders"),
                                     count("structure.flip_flops")));
    if (report.has("latency_cycles"))
        add("Latency",
            text("latency_cycles") + (report.number("latency_cycles") == 1 ? " cycle" : " cycles") +
                (report.has("cycles_per_vector")
                     ? " from the last term; " + text("cycles_per_vector") + " cycles per vector"
                     : ""));
    if (report.has("pdk.name"))
        add("Library", fmt::format("{}, {} V, {} C", text("pdk.name"), text("pdk.voltage"),
                                   text("pdk.temperature")));
    if (report.has("area_um2")) add("Area", text("area_um2") + " um2");
    if (report.has("timing.met"))
        add("Timing", fmt::format("{} at {} MHz, slack {:.1f} ps",
                                  report.is_true("timing.met") ? "met" : "MISSED",
                                  text("frequency_mhz"), report.number("timing.slack_ps")));
    if (!report.has("energy_pj.total")) return table;
    add("Energy", fmt::format("{} pJ{} per {}{}; {} mW", text("energy_pj.total"),
                              report.has("energy_pj.ci95")
                                  ? fmt::format(" +- {:.2g}", report.number("energy_pj.ci95"))
                                  : "",
                              report.has("cycles_per_vector") ? "multiply-add" : "operation",
                              report.is_true("activity.approximate") ? ", approximate" : "",
                              display(1e3 * report.number("power_w"))));
    add("", fmt::format("switching {}, internal {}, clock {}, leakage {}",
                        text("energy_pj.switching"), text("energy_pj.internal"),
                        text("energy_pj.clock"), text("energy_pj.leakage")));
    if (report.has("energy_pj.glitch"))
        add("",
            fmt::format("zero-delay {}, glitches {}", text("energy_pj.zero_delay"),
                        display(glitches_shown(report, "energy_pj.glitch", "energy_pj.total"))));
    add("Activity", fmt::format("{} operations; {}", count("ops"), text("activity.source")));
    return table;
}

/// The entries of an array, with a column for each key; the largest `most` by the last key's value.
Table listing(const Record& report, const char* array, const std::string& title,
              const std::vector<std::pair<std::string, std::string>>& columns, std::size_t most) {
    std::vector<Record> items = report.array(array);
    const bool cut = items.size() > most;
    if (cut) {
        std::ranges::stable_sort(items, std::greater(), [](const Record& item) {
            return item.number(item.has("energy_pj") ? "energy_pj" : "area_um2");
        });
        items.resize(most);
    }
    Table table{cut ? fmt::format("{}, the largest {}", title, most) : title,
                {},
                std::vector<std::vector<Value>>(items.size())};
    for (const auto& [key, heading] : columns) {
        if (items.empty() || !items[0].has(key)) continue;
        table.columns.push_back(heading);
        for (std::size_t i = 0; i < items.size(); ++i)
            table.rows[i].push_back(key == "glitch_pj"
                                        ? glitches_shown(items[i], "glitch_pj", "energy_pj")
                                        : items[i][key]);
    }
    return table;
}

Table error_histogram(const Record& report) {
    Table table{"Errors", {"Error, ulp", "Inputs", "Share, %"}};
    const std::vector<Record> bins = report.array("accuracy.histogram");
    for (std::size_t i = 0;
         i < bins.size() && static_cast<double>(i) / 8 <= report.number("accuracy.max_ulp"); ++i) {
        const double from = static_cast<double>(i) / 8;
        table.rows.push_back(
            {i + 1 < bins.size() ? fmt::format("{:.3f} to {:.3f}", from, from + 0.125)
                                 : fmt::format("above {:.3f}", from),
             bins[i][""], 100 * bins[i].number("") / report.number("accuracy.inputs")});
    }
    return table;
}

std::vector<Table> details(const Record& report, std::size_t most) {
    const std::vector<std::pair<std::string, std::string>> share = {{"name", "Name"},
                                                                    {"cells", "Cells"},
                                                                    {"area_um2", "Area, um2"},
                                                                    {"energy_pj", "Energy, pJ"},
                                                                    {"glitch_pj", "Glitches, pJ"},
                                                                    {"power_w", "Power, W"}};
    std::vector tables = {listing(report, "blocks", "By block", share, most),
                          listing(report, "cell_types", "By cell type", share, most),
                          listing(report, "glitching_nets", "Nets that glitch most",
                                  {{"name", "Net"},
                                   {"toggles_per_op", "Toggles per operation"},
                                   {"glitches_per_op", "Of which glitches"}},
                                  100),
                          error_histogram(report)};
    std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
    return tables;
}

} // namespace

std::string summary_text(const Record& report) {
    std::string text = title_of(report) + "\n";
    for (const std::vector<Value>& row : headline(report).rows)
        text += fmt::format("{:<11}{}\n", display(row[0]), display(row[1]));
    return text;
}

std::string detail_text(const Record& report) {
    std::string text;
    for (const Table& table : details(report, 10)) text += "\n" + to_text(table);
    return text;
}

Page report_page(const Record& report) {
    Page page{"flmagen: " + report.text(report.has("unit") ? "unit" : "top"),
              {title_of(report), headline(report)}};
    for (const Record& warning : report.array("warnings"))
        page.parts.emplace_back("Warning: " + warning.text(""));
    Bars energy{"Energy by block", "Energy per operation, pJ", {"total"}};
    if (report.has("energy_pj.glitch")) energy.parts = {"zero-delay", "glitches"};
    for (const Record& block : report.array("blocks")) {
        const double glitch = block.has("glitch_pj") ? std::max(0.0, block.number("glitch_pj")) : 0;
        if (block.has("energy_pj"))
            energy.bars.push_back(
                {block.text("name"), {block.number("energy_pj") - glitch, glitch}});
    }
    if (constexpr std::size_t most = 60; energy.bars.size() > most) {
        std::ranges::stable_sort(energy.bars, std::greater(),
                                 [](const auto& bar) { return bar.second[0] + bar.second[1]; });
        energy.bars.resize(most);
        energy.title += fmt::format(", the largest {}", most);
    }
    if (!energy.bars.empty()) page.parts.emplace_back(energy);
    for (const Table& table : details(report, 10'000)) page.parts.emplace_back(table);
    Table origin{"Made with", {"Tool or file", "Version or SHA-256"}};
    for (const auto& [name, version] : report.under("tools").entries)
        origin.rows.push_back({name, version});
    for (const Record& file : report.array("pdk.files"))
        origin.rows.push_back({file["name"], file["sha256"]});
    page.parts.insert(page.parts.end(), {origin, report.text("command")});
    return page;
}

} // namespace flmagen
