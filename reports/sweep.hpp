// The results of a sweep: its table, its Pareto front and its plots.
#pragma once

#include "reports/figures.hpp"
#include "reports/page.hpp"

namespace flmagen {

inline constexpr int sweep_version = 1;

struct SweepRow {
    Fields flags;                 ///< As given.
    std::optional<Report> report; ///< A point that misses its clock has one too.
    std::string error;            ///< Empty if the point succeeded.
    std::string function{};       ///< What its unit computes. Each function has a front of its own.
};

/// The plots that a user asks for.
struct PlotRequest {
    std::vector<std::pair<std::string, std::string>> columns{}; ///< Of each plot: its y, and its x.
    bool logarithmic = false; ///< For these plots and for those against a flag, each with a fit.
};

class SweepResults {
public:
    /// `units` are those of the flags that have one.
    SweepResults(std::vector<SweepRow> rows, std::optional<double> max_ulp,
                 std::map<std::string, std::string> units = {}, PlotRequest request = {});

    /// Why one of the plots that were asked for cannot be drawn, if that is so.
    [[nodiscard]] std::optional<std::string> plot_refusal() const;

    /// Every key of every report but the lists, a row for each point.
    [[nodiscard]] Table table() const;
    /// What varies and the main figures, and the cheapest point, within 100 columns.
    [[nodiscard]] std::string text() const;
    /// The same with plots.
    [[nodiscard]] Page page() const;
    [[nodiscard]] std::string json() const;
    [[nodiscard]] Fields head() const;
    /// status, error, pareto, and with --max-ulp, cheapest.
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
    /// One value of every point, with what a plot has to know of it.
    struct Column {
        std::string name;
        std::string label; ///< With its unit.
        std::vector<Value> values;
        bool is_error = false;
    };
    [[nodiscard]] Column column_of(const Figure& figure) const;
    /// By its name in sweep.csv, or by the part of that name after a dot, if only one has it.
    [[nodiscard]] std::optional<Column> column_named(const std::string& name) const;
    /// The flag that plots run along: a width if one varies, and else the one with the most values.
    [[nodiscard]] std::string main_flag() const;
    /// The name of a point's series, from the flags that vary, but for `across`. With `by_kind` it
    /// is from those alone that are no numbers.
    [[nodiscard]] std::string series_of(std::size_t row, const std::string& across,
                                        bool by_kind) const;
    [[nodiscard]] Plot scatter(const Column& y, const Column& x, bool by_kind,
                               bool logarithmic) const;
    [[nodiscard]] Plot front_plot(const Figure& across) const;
    /// Those that were asked for come first.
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

/// For each list of costs, whether no other is as low in all of them. An empty list takes no part.
std::vector<bool> pareto_front(const std::vector<std::vector<double>>& costs);

} // namespace flmagen
