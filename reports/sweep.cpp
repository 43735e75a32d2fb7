#include "reports/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace flmagen {
namespace {

constexpr const char* error_key = "accuracy.max_ulp";

/// A row's values under the names of the CSV's columns.
Record columns_of(const SweepRow& row, const Record& verdict) {
    Record record{{{"unit", row.flags["unit"]}}};
    for (const Record& part : {row.report.under("parameters"), row.flags, verdict})
        for (const auto& entry : part.entries)
            if (!record.has(entry.first)) record.entries.push_back(entry);
    std::string warnings;
    for (const Record& warning : row.report.array("warnings"))
        warnings += (warnings.empty() ? "" : ". ") + warning.text("");
    record.entries.emplace_back("warnings", warnings);
    for (const auto& [key, value] : row.report.entries) {
        const bool in_list =
            key.find(".0") != std::string::npos ||
            std::ranges::any_of(std::string_view("123456789"), [&key = key](char digit) {
                return key.find(std::string(".") + digit) != std::string::npos;
            });
        if (!in_list && !key.starts_with("parameters.") && !key.starts_with("cells.") &&
            key != "unit" && key != "warnings")
            record.entries.emplace_back(key, value);
    }
    return record;
}

/// An earlier point in sorted order is never worse in all, so each needs only the front so far.
std::vector<bool> pareto_front(const std::vector<std::vector<double>>& costs) {
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < costs.size(); ++i)
        if (!costs[i].empty()) order.push_back(i);
    std::ranges::sort(order, {},
                      [&](std::size_t i) -> const std::vector<double>& { return costs[i]; });
    std::vector<bool> on_front(costs.size());
    std::vector<std::size_t> front;
    for (const std::size_t i : order) {
        on_front[i] = std::ranges::none_of(front, [&](std::size_t j) {
            return costs[j] != costs[i] &&
                   std::ranges::equal(costs[j], costs[i], std::less_equal());
        });
        if (on_front[i]) front.push_back(i);
    }
    return on_front;
}

} // namespace

SweepResults::SweepResults(std::vector<SweepRow> rows, std::optional<double> max_ulp)
    : rows_(std::move(rows)), max_ulp_(max_ulp) {
    std::set<std::string> varied;
    for (const SweepRow& row : rows_)
        for (const auto& [name, value] : row.flags.entries)
            if (rows_[0].flags[name] != value || rows_.back().flags[name] != value)
                varied.insert(name);
    if (varied.erase("unit") > 0 || varied.empty()) varied_.emplace_back("unit");
    varied_.insert(varied_.end(), varied.begin(), varied.end());

    objectives_ = {{error_key, "Largest error, ulp"},
                   {"area_um2", "Area, um2"},
                   {"energy_pj.total", "Energy per operation, pJ"}};
    if (!any_has("area_um2"))
        objectives_[1] = {"structure.estimated_area_um2", "Estimated area, um2"};
    std::erase_if(objectives_, [&](const Figure& figure) { return !any_has(figure.key); });
    std::vector<std::vector<double>> costs(rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const Record& report = rows_[i].report;
        if (!rows_[i].error.empty()) continue;
        for (const Figure& figure : objectives_)
            costs[i].push_back(report.has(figure.key) ? report.number(figure.key)
                               : figure.key == error_key && report.is_true("exact") ? 0
                                                                                    : HUGE_VAL);
        const bool qualifies = max_ulp_ &&
                               (report.number(error_key) <= *max_ulp_ || report.is_true("exact")) &&
                               !costs[i].empty();
        if (qualifies && (!cheapest_ || costs[i].back() < costs[*cheapest_].back())) cheapest_ = i;
    }
    on_front_ = pareto_front(costs);
}

bool SweepResults::any_has(const std::string& key) const {
    return std::ranges::any_of(rows_, [&](const SweepRow& row) { return row.report.has(key); });
}

std::string SweepResults::label_of(std::size_t row, const std::string& without) const {
    std::string label;
    for (const std::string& name : varied_)
        if (const Record& flags = rows_[row].flags; name != without && flags.has(name))
            label +=
                (label.empty() ? "" : ", ") + (name == "unit" ? "" : name + " ") + flags.text(name);
    return label;
}

Record SweepResults::verdict(std::size_t row) const {
    const std::string& error = rows_[row].error;
    Record record{{{"status", error.empty() ? "ok" : "failed"},
                   {"error", error.empty() ? Value() : error},
                   {"pareto", bool{on_front_[row]}}}};
    if (max_ulp_) record.entries.emplace_back("cheapest", cheapest_ == row);
    return record;
}

Record SweepResults::head() const {
    Record record{{{"sweep_version", sweep_version}}};
    if (max_ulp_)
        record.entries.insert(
            record.entries.end(),
            {{"max_ulp", *max_ulp_},
             {"cheapest", cheapest_ ? Value(static_cast<std::int64_t>(*cheapest_)) : Value()}});
    return record;
}

Table SweepResults::table() const {
    std::vector<Record> records;
    Table table;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        // A new column goes after the one that precedes it in its own row.
        auto place = table.columns.begin();
        for (const auto& entry : records.emplace_back(columns_of(rows_[i], verdict(i))).entries) {
            const auto found = std::ranges::find(table.columns, entry.first);
            place =
                (found != table.columns.end() ? found : table.columns.insert(place, entry.first)) +
                1;
        }
    }
    for (const Record& record : records)
        std::ranges::transform(table.columns, std::back_inserter(table.rows.emplace_back()),
                               [&](const std::string& column) { return record[column]; });
    return table;
}

Page SweepResults::overview() const {
    std::vector<Figure> figures = {
        {error_key, "Error, ulp"},           {"accuracy.misrounded_percent", "Misrounded, %"},
        {"accuracy.monotonic", "Monotonic"}, {"structure.full_adders", "Full adders"},
        {"latency_cycles", "Cycles"},        {"area_um2", "Area, um2"},
        {"energy_pj.total", "Energy, pJ"},   {"energy_pj.zero_delay", "Zero-delay, pJ"}};
    std::erase_if(figures, [&](const Figure& figure) { return !any_has(figure.key); });
    const auto failed =
        std::ranges::count_if(rows_, [](const SweepRow& row) { return !row.error.empty(); });
    Table table{"Points", varied_};
    for (const Figure& figure : figures) table.columns.push_back(figure.label);
    table.columns.emplace_back("Pareto");
    if (failed > 0) table.columns.emplace_back("Failed because");
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        std::vector<Value>& row = table.rows.emplace_back();
        for (const std::string& name : varied_) row.push_back(rows_[i].flags[name]);
        for (const Figure& figure : figures) row.push_back(rows_[i].report[figure.key]);
        row.emplace_back(on_front_[i] ? "yes" : "");
        if (failed > 0) row.emplace_back(rows_[i].error);
    }
    Page page{fmt::format("flmagen sweep: {} points, {} failed", rows_.size(), failed), {table}};
    if (cheapest_ && max_ulp_)
        page.parts.emplace_back(fmt::format(
            "The cheapest point within {:g} ulp is {} ({}: {}).", *max_ulp_, label_of(*cheapest_),
            objectives_.back().label, rows_[*cheapest_].report.text(objectives_.back().key)));
    else if (max_ulp_)
        page.parts.emplace_back(fmt::format("No point is within {:g} ulp.", *max_ulp_));
    if (std::ranges::any_of(varied_,
                            [](const std::string& name) {
                                return name == "bits" || name == "ybits" || name == "F" ||
                                       name == "format";
                            }) &&
        any_has(error_key))
        page.parts.emplace_back(
            "Each point's error is in its own ulp, so the front favours the narrow ones.");
    const auto warned = [](const SweepRow& row) { return row.report.has("warnings.0"); };
    if (const auto first = std::ranges::find_if(rows_, warned); first != rows_.end())
        page.parts.emplace_back(
            fmt::format("Points with warnings, which sweep.csv lists: {}. The first is {}: {}.",
                        std::ranges::count_if(rows_, warned), label_of(first - rows_.begin()),
                        first->report.text("warnings.0")));
    return page;
}

void SweepResults::add_plots(Page& page) const {
    const auto axis_of = [&](const Figure& figure) {
        std::set<double> values;
        for (const SweepRow& row : rows_)
            if (row.report.has(figure.key)) values.insert(row.report.number(figure.key));
        return Axis{figure.label, *values.begin() > 0 && *values.rbegin() > 30 * *values.begin()};
    };
    for (std::size_t i = 0; i + 1 < objectives_.size(); ++i) {
        Plot plot{"The Pareto front",
                  axis_of(objectives_[i]),
                  axis_of(objectives_.back()),
                  {{"other points", {}, false}, {"on the front", {}, false}}};
        for (std::size_t row = 0; row < rows_.size(); ++row)
            plot.series[on_front_[row] ? 1 : 0].points.push_back(
                {rows_[row].report.number(objectives_[i].key),
                 rows_[row].report.number(objectives_.back().key), label_of(row)});
        page.parts.emplace_back(plot);
    }
    // Each figure against the flag with the most values, a line for each setting of the others.
    std::string across;
    std::size_t most = 1;
    for (const std::string& name : varied_) {
        std::set<double> values;
        for (const SweepRow& row : rows_)
            if (const auto value = as_number(row.flags[name])) values.insert(*value);
        if (values.size() > std::exchange(most, std::max(most, values.size()))) across = name;
    }
    for (const Figure& figure : across.empty() ? std::vector<Figure>() : objectives_) {
        Plot plot{figure.label + ", by " + across,
                  {across == "freq"       ? "freq, MHz"
                   : across == "wire-cap" ? "wire-cap, fF"
                                          : across},
                  axis_of(figure)};
        for (std::size_t row = 0; row < rows_.size() && plot.series.size() <= 8; ++row)
            plot[label_of(row, across).empty() ? rows_[row].flags.text("unit")
                                               : label_of(row, across)]
                .points.push_back(
                    {rows_[row].flags.number(across), rows_[row].report.number(figure.key)});
        if (plot.series.size() <= 8) page.parts.emplace_back(plot);
    }
}

Page SweepResults::page() const {
    Page page = overview();
    std::rotate(page.parts.begin(), page.parts.begin() + 1, page.parts.end());
    const Page::Part points = page.parts.back();
    page.parts.pop_back();
    std::string fixed;
    for (const auto& [name, value] : rows_[0].flags.entries)
        if (std::ranges::find(varied_, name) == varied_.end())
            fixed += (fixed.empty() ? "For every point: " : ", ") + name + " " + display(value);
    if (!fixed.empty()) page.parts.emplace_back(fixed + ".");
    add_plots(page);
    page.parts.push_back(points);
    return page;
}

} // namespace flmagen
