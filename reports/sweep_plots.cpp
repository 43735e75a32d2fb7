// A sweep's plots: those that were asked for, the Pareto fronts, and the main figures against a
// flag.
#include "reports/sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace flmagen {
namespace {

/// With more series than there are markers, the points are grouped only by the kind of unit.
constexpr std::size_t most_series = 8;
/// An axis whose values span more than this factor is logarithmic without being asked.
constexpr double widest_linear_ratio = 30;
constexpr std::array kind_flags = {"method", "pdk", "accumulator"};
constexpr std::array width_flags = {"bits", "width", "F", "ybits", "xbits", "b-width", "acc-width"};

/// The columns of sweep.csv that have a label in plain words.
const std::map<std::string, const Figure*>& labelled_columns() {
    static const std::map<std::string, const Figure*> columns = {
        {"accuracy.max_ulp", &figures::max_ulp},
        {"accuracy.rms_error", &figures::rms_error},
        {"accuracy.total_rms_error", &figures::total_rms_error},
        {"accuracy.misrounded_percent", &figures::misrounded_percent},
        {"structure.full_adders", &figures::full_adders},
        {"structure.half_adders", &figures::half_adders},
        {"structure.adder_bits", &figures::adder_bits},
        {"structure.estimated_area_um2", &figures::estimated_area},
        {"latency_cycles", &figures::cycles},
        {"area_um2", &figures::area},
        {"area_per_lane_um2", &figures::area_per_lane},
        {"energy_pj.total", &figures::energy},
        {"layout.energy_pj.total", &figures::routed_energy}};
    return columns;
}

std::string without_unit(const std::string& label) { return label.substr(0, label.find(',')); }

/// A flag's name, such as F, keeps its capital.
std::string in_sentence(std::string label) {
    if (label.size() > 1 && std::islower(static_cast<unsigned char>(label[1])) != 0)
        label[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(label[0])));
    return label;
}

/// Values that are not all numbers become categories.
Axis axis_for(const std::string& label, const std::vector<Value>& values, bool logarithmic) {
    Axis axis{label};
    std::set<double> numbers;
    bool has_text = false;
    for (const Value& value : values) {
        if (const auto number = as_number(value))
            numbers.insert(*number);
        else
            has_text = has_text || value.index() != 0;
    }
    for (const Value& value : values)
        if (has_text && value.index() != 0 &&
            std::ranges::count(axis.categories, display(value)) == 0)
            axis.categories.push_back(display(value));
    axis.logarithmic =
        !has_text && (logarithmic || (!numbers.empty() && *numbers.begin() > 0 &&
                                      *numbers.rbegin() > widest_linear_ratio * *numbers.begin()));
    return axis;
}

double position_on(const Axis& axis, const Value& value) {
    const auto category = std::ranges::find(axis.categories, display(value));
    return category != axis.categories.end()
               ? static_cast<double>(category - axis.categories.begin())
               : as_number(value).value_or(std::nan(""));
}

} // namespace

SweepResults::Column SweepResults::column_of(const Figure& figure) const {
    Column column{.label = figure.label, .is_error = figure.of == figures::max_ulp.of};
    for (std::size_t row = 0; row < rows_.size(); ++row)
        column.values.push_back(figure.of(report(row)));
    return column;
}

std::optional<SweepResults::Column> SweepResults::column_named(const std::string& name) const {
    const Table all = table();
    const auto is_short_for = [&](const std::string& column) {
        return column.ends_with("." + name);
    };
    auto found = std::ranges::find(all.columns, name);
    if (found == all.columns.end()) found = std::ranges::find(all.columns, name + ".total");
    if (found == all.columns.end() && std::ranges::count_if(all.columns, is_short_for) == 1)
        found = std::ranges::find_if(all.columns, is_short_for);
    if (found == all.columns.end()) return std::nullopt;
    Column column{*found,
                  labelled_columns().contains(*found) ? labelled_columns().at(*found)->label
                  : units_.contains(*found)           ? *found + ", " + units_.at(*found)
                                                      : *found,
                  {},
                  found->starts_with("accuracy.")};
    for (const std::vector<Value>& row : all.rows)
        column.values.push_back(row[found - all.columns.begin()]);
    return column;
}

std::optional<std::string> SweepResults::plot_refusal() const {
    for (const auto& [y, x] : request_.columns)
        for (const std::string& name : {y, x}) {
            if (column_named(name)) continue;
            std::vector<std::string> known = varied_;
            for (const auto& [column, figure] : labelled_columns())
                if (any_has(*figure)) known.push_back(column);
            return fmt::format(
                "--plot {}:{} names '{}', which is no column of sweep.csv; its columns include {}",
                y, x, name, fmt::join(known, ", "));
        }
    return std::nullopt;
}

std::string SweepResults::main_flag() const {
    std::string best;
    std::pair<bool, std::size_t> most;
    for (const std::string& name : varied_) {
        std::set<double> values;
        for (const SweepRow& row : rows_)
            if (const auto value = as_number(row.flags[name])) values.insert(*value);
        const std::pair merit(std::ranges::count(width_flags, name) > 0, values.size());
        if (values.size() > 1 && merit > most) std::tie(most, best) = std::pair(merit, name);
    }
    return best;
}

std::string SweepResults::series_of(std::size_t row, const std::string& across,
                                    bool by_kind) const {
    const Fields& flags = rows_[row].flags;
    std::string name = across == "unit" ? "" : display(flags["unit"]);
    // A flag that only some points have may still take a single value, and then tells none apart.
    const auto takes_other_values = [&](const std::string& flag) {
        return std::ranges::any_of(rows_, [&](const SweepRow& other) {
            return other.flags.has(flag) ? other.flags[flag] != flags[flag]
                                         : flags[flag] == Value(true);
        });
    };
    for (const std::string& flag : varied_)
        if (flag != "unit" && flag != across && flags.has(flag) && takes_other_values(flag) &&
            (!by_kind || std::ranges::count(kind_flags, flag) > 0))
            name += (name.empty() ? "" : ", ") +
                    (flag == "method" || flag == "pdk" ? "" : flag + " ") + display(flags[flag]);
    return name.empty() ? "all points" : name;
}

Plot SweepResults::scatter(const Column& y, const Column& x, bool by_kind, bool logarithmic) const {
    const std::string across = std::ranges::count(varied_, x.name) > 0 ? x.name : main_flag();
    std::set<std::string> names;
    for (std::size_t row = 0; row < rows_.size(); ++row)
        names.insert(series_of(row, across, by_kind));
    by_kind = by_kind || names.size() > most_series;
    Plot plot{
        fmt::format("{} against {}", without_unit(y.label), in_sentence(without_unit(x.label))),
        axis_for(x.label, x.values, logarithmic), axis_for(y.label, y.values, logarithmic)};
    plot.is_fitted = logarithmic && plot.x.logarithmic && plot.y.logarithmic;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        const auto& accuracy = report(row).accuracy;
        const Series::Point point{position_on(plot.x, x.values[row]),
                                  position_on(plot.y, y.values[row]), label_of(row),
                                  (x.is_error || y.is_error) && accuracy && !accuracy->exhaustive};
        if (!is_ranked(row) || std::isnan(point.x + point.y)) continue;
        Series& series = plot[series_of(row, across, by_kind)];
        series.joined = !by_kind && plot.x.categories.empty();
        series.points.push_back(point);
    }
    for (Series& series : plot.series)
        std::ranges::stable_sort(series.points, {}, &Series::Point::x);
    return plot;
}

Plot SweepResults::front_plot(const Figure& across) const {
    const Figure& cost = objectives_.back();
    Plot plot = scatter(column_of(cost), column_of(across), true, false);
    std::map<std::string, std::vector<Series::Point>> by_function;
    for (std::size_t row = 0; row < rows_.size(); ++row)
        if (is_ranked(row) && across.is_in(report(row)) && cost.is_in(report(row)))
            by_function[rows_[row].function].push_back({across(report(row)), cost(report(row))});
    plot.title +=
        by_function.size() > 1 ? ", with each function's Pareto front" : ", with the Pareto front";
    for (auto& [function, points] : by_function) {
        std::ranges::sort(points, {},
                          [](const Series::Point& point) { return std::pair(point.x, point.y); });
        Series front{.name =
                         by_function.size() > 1 ? "Pareto front of " + function : "Pareto front",
                     .marked = false};
        for (const Series::Point& point : points)
            if (front.points.empty() || point.y < front.points.back().y)
                front.points.push_back(point);
        if (front.points.size() > 1) plot.series.push_back(front);
    }
    if (cheapest_)
        plot.series.push_back({.name = "cheapest within --max-ulp",
                               .points = {{across(report(*cheapest_)), cost(report(*cheapest_)),
                                           label_of(*cheapest_)}},
                               .joined = false,
                               .ringed = true});
    if (max_ulp_ && across.of == figures::max_ulp.of)
        plot.limit = {*max_ulp_, fmt::format("--max-ulp {:g}", *max_ulp_)};
    return plot;
}

std::vector<Plot> SweepResults::plots() const {
    std::vector<Plot> all;
    for (const auto& [y_name, x_name] : request_.columns)
        if (const auto y = column_named(y_name), x = column_named(x_name); y && x)
            all.push_back(scatter(*y, *x, false, request_.logarithmic));
    for (std::size_t i = 0; i + 1 < objectives_.size(); ++i)
        all.push_back(front_plot(objectives_[i]));
    const std::optional<Column> flag = column_named(main_flag());
    if (!flag) return all;
    std::vector<Figure> shown = objectives_;
    if (std::ranges::count(width_flags, flag->name) > 0 && any_has(figures::full_adders))
        shown.insert(shown.begin(), figures::full_adders);
    if (any_has(figures::routed_energy)) shown.push_back(figures::routed_energy);
    for (const Figure& figure : shown) {
        Plot plot = scatter(column_of(figure), *flag, false, request_.logarithmic);
        // The error is set by the unit's parameters, and follows no power law.
        plot.is_fitted = plot.is_fitted && figure.of != figures::max_ulp.of;
        if (std::ranges::count(all, plot.title, &Plot::title) == 0) all.push_back(std::move(plot));
    }
    return all;
}

Table SweepResults::fits() const {
    Table table{"Power laws, y = factor * x^exponent", {"Plot", "Series", "Factor", "Exponent"}};
    if (!request_.logarithmic) return table;
    for (const Plot& plot : plots())
        for (const Series& series : plot.series)
            if (const auto law = fit_power_law(series.points); law && plot.is_fitted)
                table.rows.push_back({plot.title, series.name, law->factor, law->exponent});
    return table;
}

} // namespace flmagen
