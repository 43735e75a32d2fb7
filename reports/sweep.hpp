// The results of a sweep: its table, its Pareto front and its plots.
#pragma once

#include "reports/page.hpp"

namespace flmagen {

inline constexpr int sweep_version = 1;

struct SweepRow {
    Record flags; ///< As given.
    Record report;
    std::string error; ///< Empty if the point succeeded.
};

class SweepResults {
public:
    SweepResults(std::vector<SweepRow> rows, std::optional<double> max_ulp);

    /// Every key of every report but the lists, a row for each point.
    [[nodiscard]] Table table() const;
    /// What varies and the main figures, and the cheapest point.
    [[nodiscard]] Page overview() const;
    /// The same with plots.
    [[nodiscard]] Page page() const;
    [[nodiscard]] Record head() const;
    /// status, error, pareto, and with --max-ulp, cheapest.
    [[nodiscard]] Record verdict(std::size_t row) const;

private:
    struct Figure {
        std::string key;
        std::string label;
    };

    [[nodiscard]] std::string label_of(std::size_t row, const std::string& without = "") const;
    [[nodiscard]] bool any_has(const std::string& key) const;
    void add_plots(Page& page) const;

    std::vector<SweepRow> rows_;
    std::optional<double> max_ulp_;
    std::vector<std::string> varied_;
    std::vector<Figure> objectives_; ///< Error, area and energy, as far as the points have them.
    std::vector<bool> on_front_;
    std::optional<std::size_t> cheapest_;
};

} // namespace flmagen
