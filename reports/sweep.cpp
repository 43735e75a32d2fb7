#include "reports/sweep.hpp"

#include "reports/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace flmagen {
namespace {

/// A row's values under the names of the CSV's columns.
Fields columns_of(const SweepRow& row, const Fields& verdict) {
    const Report report = row.report.value_or(Report());
    const Fields warnings{{{"warnings", fmt::format("{}", fmt::join(report.warnings, ". "))}}};
    Fields columns{{{"unit", row.flags["unit"]}}};
    for (const Fields& part : {report.parameters, row.flags, verdict, warnings,
                               row.report ? scalar_keys(report) : Fields()})
        for (const auto& entry : part.entries)
            if (!columns.has(entry.first)) columns.entries.push_back(entry);
    return columns;
}

/// The figure as a cost to minimize. An exact unit has zero error, and a point without the figure
/// loses to all that have it.
double cost_in(const Figure& figure, const Report& report) {
    if (figure.of == figures::max_ulp.of && report.exact) return 0;
    return figure.is_in(report) ? figure(report) : HUGE_VAL;
}

} // namespace

// No point dominates one that precedes it in sorted order, so each is compared only with the front
// so far.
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

SweepResults::SweepResults(std::vector<SweepRow> rows, std::optional<double> max_ulp,
                           std::map<std::string, std::string> units, PlotRequest request)
    : rows_(std::move(rows)), max_ulp_(max_ulp), units_(std::move(units)),
      request_(std::move(request)) {
    std::set<std::string> varied;
    for (const SweepRow& row : rows_)
        for (const auto& [name, value] : row.flags.entries)
            if (rows_[0].flags[name] != value || rows_.back().flags[name] != value)
                varied.insert(name);
    if (varied.erase("unit") > 0 || varied.empty()) varied_.emplace_back("unit");
    varied_.insert(varied_.end(), varied.begin(), varied.end());

    // A dot unit's worst error in ulp shows only how nearly some sum cancelled, so a sweep of only
    // dot units is ranked by total rms error. Their areas are compared per lane, as their energies
    // are per term.
    const bool all_rms =
        any_has(figures::total_rms_error) && std::ranges::all_of(rows_, [](const SweepRow& row) {
            return !row.report || (row.report->accuracy && row.report->accuracy->of_vectors);
        });
    objectives_ = {all_rms ? figures::total_rms_error : figures::max_ulp,
                   all_rms && any_has(figures::area_per_lane) ? figures::area_per_lane
                   : any_has(figures::area)                   ? figures::area
                                                              : figures::estimated_area,
                   figures::energy};
    std::erase_if(objectives_, [&](const Figure& figure) { return !any_has(figure); });
    std::vector<std::vector<double>> costs(rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        if (!is_ranked(i)) continue;
        for (const Figure& figure : objectives_) costs[i].push_back(cost_in(figure, report(i)));
        const bool qualifies =
            max_ulp_ && cost_in(figures::max_ulp, report(i)) <= *max_ulp_ && !costs[i].empty();
        if (qualifies && (!cheapest_ || costs[i].back() < costs[*cheapest_].back())) cheapest_ = i;
    }
    std::map<std::string, std::vector<std::size_t>> by_function;
    for (std::size_t i = 0; i < rows_.size(); ++i) by_function[rows_[i].function].push_back(i);
    on_front_.resize(rows_.size());
    for (const auto& [function, rivals] : by_function) {
        std::vector<std::vector<double>> own;
        for (const std::size_t i : rivals) own.push_back(costs[i]);
        const std::vector<bool> front = pareto_front(own);
        for (std::size_t i = 0; i < rivals.size(); ++i) on_front_[rivals[i]] = front[i];
    }
}

bool SweepResults::is_ranked(std::size_t row) const {
    return rows_[row].error.empty() && !figures::lost.is_in(report(row));
}

bool SweepResults::any_has(const Figure& figure) const {
    return std::ranges::any_of(
        rows_, [&](const SweepRow& row) { return row.report && figure.is_in(*row.report); });
}

std::string SweepResults::label_of(std::size_t row, const std::string& without) const {
    std::string label;
    for (const std::string& name : varied_)
        if (const Fields& flags = rows_[row].flags; name != without && flags.has(name))
            label += (label.empty() ? "" : ", ") + (name == "unit" ? "" : name + " ") +
                     display(flags[name]);
    return label;
}

Fields SweepResults::verdict(std::size_t row) const {
    const std::string& error = rows_[row].error;
    Fields record{{{"status", error.empty() ? "ok" : "failed"},
                   {"error", error.empty() ? Value() : error},
                   {"pareto", bool{on_front_[row]}}}};
    if (max_ulp_) record.entries.emplace_back("cheapest", cheapest_ == row);
    return record;
}

Fields SweepResults::head() const {
    Fields record{{{"sweep_version", sweep_version}}};
    if (max_ulp_)
        record.entries.insert(
            record.entries.end(),
            {{"max_ulp", *max_ulp_},
             {"cheapest", cheapest_ ? Value(static_cast<std::int64_t>(*cheapest_)) : Value()}});
    return record;
}

std::string SweepResults::json() const {
    std::vector<std::pair<const Report*, Fields>> points;
    for (std::size_t i = 0; i < rows_.size(); ++i)
        points.emplace_back(rows_[i].report ? &report(i) : nullptr, verdict(i));
    return sweep_json(head(), points);
}

Table SweepResults::table() const {
    std::vector<Fields> records;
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
    for (const Fields& record : records)
        std::ranges::transform(table.columns, std::back_inserter(table.rows.emplace_back()),
                               [&](const std::string& column) { return record[column]; });
    return table;
}

} // namespace flmagen
