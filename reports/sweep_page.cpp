// A sweep as people read it: in the terminal, and as a page.
#include "reports/sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

namespace flmagen {
namespace {

constexpr std::size_t terminal_columns = 100;

/// Breaks at blanks, and indents what follows.
std::string wrapped(std::string line) {
    std::string text;
    while (line.size() > terminal_columns) {
        const std::size_t blank = line.rfind(' ', terminal_columns);
        const std::size_t end = blank == std::string::npos || blank < 2 ? terminal_columns : blank;
        text += line.substr(0, end) + "\n";
        line.replace(0, end == blank ? end + 1 : end, "  ");
    }
    return text + line + "\n";
}

bool fits_terminal(const std::string& text) {
    for (std::size_t start = 0; start < text.size(); start = text.find('\n', start) + 1)
        if (text.find('\n', start) - start > terminal_columns) return false;
    return true;
}

} // namespace

std::vector<Figure> SweepResults::main_figures() const {
    std::vector shown = {figures::total_rms_error,
                         figures::rms_error,
                         figures::max_ulp,
                         figures::lost,
                         figures::misrounded_percent,
                         figures::monotonic,
                         figures::full_adders,
                         figures::cycles,
                         figures::area,
                         figures::energy,
                         figures::routed_energy,
                         figures::zero_delay_energy};
    std::erase_if(shown, [&](const Figure& figure) { return !any_has(figure); });
    return shown;
}

Table SweepResults::points(const std::vector<Figure>& shown, bool with_flags) const {
    Table table{"Points", with_flags ? varied_ : std::vector<std::string>{"Row of sweep.csv"}};
    for (const Figure& figure : shown) table.columns.emplace_back(figure.label);
    table.columns.emplace_back("Pareto");
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        std::vector<Value>& row = table.rows.emplace_back();
        for (const std::string& name : varied_) row.push_back(rows_[i].flags[name]);
        if (!with_flags) row = {static_cast<std::int64_t>(i + 1)};
        for (const Figure& figure : shown) row.push_back(figure.of(report(i)));
        row.emplace_back(!rows_[i].error.empty() ? "failed"
                         : !is_ranked(i)         ? "overflows"
                         : on_front_[i]          ? "yes"
                                                 : "");
    }
    return table;
}

std::string SweepResults::title() const {
    return fmt::format(
        "flmagen sweep: {} points, {} failed", rows_.size(),
        std::ranges::count_if(rows_, [](const SweepRow& row) { return !row.error.empty(); }));
}

std::vector<std::string> SweepResults::notes() const {
    std::set<std::string> libraries;
    std::set<double> clocks;
    std::set<std::string> wires;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const Report& made = report(i);
        if (made.pdk) libraries.insert(made.pdk->name);
        if (made.frequency_mhz) clocks.insert(*made.frequency_mhz);
        if (made.wires) wires.insert(made.wires->name());
    }
    std::vector<std::string> notes;
    if (!libraries.empty())
        notes.push_back(
            fmt::format("Library: {}. Clock: {}. Wire loads: {}.", fmt::join(libraries, ", "),
                        clocks.empty() ? "none"
                        : clocks.size() == 1
                            ? fmt::format("{:g} MHz", *clocks.begin())
                            : fmt::format("{:g} to {:g} MHz", *clocks.begin(), *clocks.rbegin()),
                        fmt::join(wires, ", ")));
    if (cheapest_ && max_ulp_)
        notes.emplace_back(fmt::format("The cheapest point within {:g} ulp is {} ({}: {}).",
                                       *max_ulp_, label_of(*cheapest_), objectives_.back().label,
                                       display(objectives_.back().of(report(*cheapest_)))));
    else if (max_ulp_)
        notes.emplace_back(fmt::format("No point is within {:g} ulp.", *max_ulp_));
    if (std::ranges::any_of(varied_,
                            [](const std::string& name) {
                                return name == "bits" || name == "ybits" || name == "F" ||
                                       name == "format";
                            }) &&
        any_has(figures::max_ulp) && !any_has(figures::total_rms_error))
        notes.emplace_back(
            "Each point's error is in its own ulp, so the front favours the narrow ones.");
    if (std::ranges::any_of(rows_,
                            [&](const SweepRow& row) { return row.function != rows_[0].function; }))
        notes.emplace_back(
            "The points compute different functions, and each function has its own Pareto front.");
    if (std::ranges::count(varied_, "base") > 0 && any_has(figures::max_ulp) &&
        !any_has(figures::rms_error))
        notes.emplace_back("An ulp of a log word in base 2 is ln 2 times one in base e.");
    if (any_has(figures::lost))
        notes.emplace_back("Points with overflows are left off the front and out of the plots, "
                           "since their error figures leave out the operations that overflowed.");
    const auto has_terms = [](const SweepRow& row) {
        return row.report && row.report->cycles_per_vector;
    };
    if (std::ranges::any_of(rows_, has_terms) && any_has(figures::energy))
        notes.emplace_back("A dot unit's energy is for each term.");
    const auto is_sampled = [](const SweepRow& row) {
        return row.report && row.report->accuracy && !row.report->accuracy->exhaustive &&
               !row.report->accuracy->of_vectors;
    };
    if (const auto count = std::ranges::count_if(rows_, is_sampled); count > 0)
        notes.emplace_back(fmt::format("Points whose worst error was measured on a sample of the "
                                       "inputs, and so may be higher: {}.",
                                       count));
    const auto warned = [](const SweepRow& row) {
        return row.report && !row.report->warnings.empty();
    };
    if (const auto first = std::ranges::find_if(rows_, warned); first != rows_.end())
        notes.emplace_back(
            fmt::format("Points with warnings, which sweep.csv lists: {}. The first is {}: {}.",
                        std::ranges::count_if(rows_, warned), label_of(first - rows_.begin()),
                        report(first - rows_.begin()).warnings[0]));
    return notes;
}

std::string SweepResults::text() const {
    std::vector<Figure> shown = main_figures();
    for (const Figure& least_needed :
         {figures::zero_delay_energy, figures::misrounded_percent, figures::full_adders,
          figures::monotonic, figures::cycles, figures::rms_error})
        if (!fits_terminal(to_text(points(shown, true))))
            std::erase_if(shown,
                          [&](const Figure& figure) { return figure.of == least_needed.of; });
    std::string text = title() + "\n\n" +
                       to_text(points(shown, fits_terminal(to_text(points(shown, true))))) + "\n";
    for (std::size_t i = 0; i < rows_.size(); ++i)
        if (!rows_[i].error.empty()) text += wrapped(label_of(i) + " failed: " + rows_[i].error);
    if (const Table laws = fits(); !laws.rows.empty()) text += to_text(laws) + "\n";
    for (const std::string& note : notes()) text += wrapped(note);
    return text;
}

Page SweepResults::page() const {
    Page page{title()};
    for (const std::string& note : notes()) page.parts.emplace_back(with_symbols(note));
    std::string fixed;
    for (const auto& [name, value] : rows_[0].flags.entries)
        if (std::ranges::find(varied_, name) == varied_.end())
            fixed += (fixed.empty() ? "For every point: " : ", ") + name + " " + display(value);
    if (!fixed.empty()) page.parts.emplace_back(fixed + ".");
    for (Plot& plot : plots()) page.parts.emplace_back(std::move(plot));
    page.unify_styles();
    if (const Table laws = fits(); !laws.rows.empty()) page.parts.emplace_back(laws);
    Table table = points(main_figures(), true);
    table.columns.emplace_back("Failed because");
    for (std::size_t i = 0; i < rows_.size(); ++i)
        table.rows[i].push_back(rows_[i].error.empty() ? Value() : rows_[i].error);
    table.drop_empty_columns();
    page.parts.emplace_back(table);
    return page;
}

} // namespace flmagen
