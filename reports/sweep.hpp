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
};

class SweepResults {
public:
    /// `units` are those of the flags that have one.
    SweepResults(std::vector<SweepRow> rows, std::optional<double> max_ulp,
                 std::map<std::string, std::string> units = {});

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
    [[nodiscard]] Axis axis_of(const Figure& figure) const;
    [[nodiscard]] Plot front_plot(const Figure& across) const;
    void add_plots(Page& page) const;

    std::vector<SweepRow> rows_;
    Report no_report_;
    std::optional<double> max_ulp_;
    std::map<std::string, std::string> units_;
    std::vector<std::string> varied_;
    std::vector<Figure> objectives_; ///< Error, area and energy, as far as the points have them.
    std::vector<bool> on_front_;
    std::optional<std::size_t> cheapest_;
};

} // namespace flmagen
