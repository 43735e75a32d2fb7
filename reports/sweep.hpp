// The results of a sweep: its table, its Pareto front and its plots.
#pragma once

#include "reports/figures.hpp"
#include "reports/page.hpp"

namespace flmagen {

inline constexpr int sweep_version = 1;

struct SweepRow {
    Fields flags;                 ///< The point's flags, as given.
    std::optional<Report> report; ///< A point that misses its clock has one too.
    std::string error;            ///< Empty if the point succeeded.
    std::string function{};       ///< What its unit computes. Each function has a front of its own.
};

/// The plots that a user asks for.
struct PlotRequest {
    /// The names of each plot's y and x columns.
    std::vector<std::pair<std::string, std::string>> columns{};
    /// Gives these plots, and those against a flag, log-log axes and a fitted power law.
    bool logarithmic = false;
};

class SweepResults {
public:
    /// `units` maps a flag's name to its unit of measurement, if it has one.
    SweepResults(std::vector<SweepRow> rows, std::optional<double> max_ulp,
                 std::map<std::string, std::string> units = {}, PlotRequest request = {});

    /// Why one of the plots that were asked for cannot be drawn, if that is so.
    [[nodiscard]] std::optional<std::string> plot_refusal() const;

    /// A row for each point, with a column for each scalar key of the reports.
    [[nodiscard]] Table table() const;
    /// For the terminal, within 100 columns: the flags that vary, the main figures and the cheapest
    /// point.
    [[nodiscard]] std::string text() const;
    /// The same content as `text`, with plots.
    [[nodiscard]] Page page() const;
    [[nodiscard]] std::string json() const;
    [[nodiscard]] Fields head() const;
    /// A point's fields `status`, `error`, `pareto` and, with --max-ulp, `cheapest`.
    [[nodiscard]] Fields verdict(std::size_t row) const;

private:
    [[nodiscard]] std::string label_of(std::size_t row, const std::string& without = "") const;
    /// A point that failed, or whose error leaves out operations that overflowed, is on no front.
    [[nodiscard]] bool is_ranked(std::size_t row) const;
    [[nodiscard]] bool any_has(const Figure& figure) const;
    [[nodiscard]] const Report& report(std::size_t row) const {
        return rows_[row].report ? *rows_[row].report : no_report_;
    }
    [[nodiscard]] Table points(const std::vector<Figure>& shown, bool with_flags) const;
    [[nodiscard]] std::vector<Figure> main_figures() const;
    [[nodiscard]] std::string title() const;
    [[nodiscard]] std::vector<std::string> notes() const;
    /// One quantity's value at every point, with what a plot needs to label it.
    struct Column {
        std::string name;
        std::string label; ///< With its unit.
        std::vector<Value> values;
        bool is_error = false;
    };
    [[nodiscard]] Column column_of(const Figure& figure) const;
    /// Finds a column by its name in sweep.csv, or by the part after a dot if that is unambiguous.
    [[nodiscard]] std::optional<Column> column_named(const std::string& name) const;
    /// The flag on the plots' x axis: a width if one varies, and otherwise the flag with the most
    /// values.
    [[nodiscard]] std::string main_flag() const;
    /// The name of a point's series, made from the flags that vary, except `across`. With
    /// `by_kind`, only the unit, its method, its accumulator and the library are used.
    [[nodiscard]] std::string series_of(std::size_t row, const std::string& across,
                                        bool by_kind) const;
    [[nodiscard]] Plot scatter(const Column& y, const Column& x, bool by_kind,
                               bool logarithmic) const;
    [[nodiscard]] Plot front_plot(const Figure& across) const;
    /// All the plots, with those that the user asked for first.
    [[nodiscard]] std::vector<Plot> plots() const;
    /// The power laws of the fitted plots.
    [[nodiscard]] Table fits() const;

    std::vector<SweepRow> rows_;
    Report no_report_;
    std::optional<double> max_ulp_;
    std::map<std::string, std::string> units_;
    PlotRequest request_;
    std::vector<std::string> varied_;
    std::vector<Figure> objectives_; ///< Error, area and energy, as far as the points have them.
    std::vector<bool> on_front_;
    std::optional<std::size_t> cheapest_;
};

/// For each list of costs, whether it is on the Pareto front: no different list is as low in every
/// cost. An empty list takes no part.
std::vector<bool> pareto_front(const std::vector<std::vector<double>>& costs);

} // namespace flmagen
