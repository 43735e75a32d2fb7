// A plot is as wide as one column of a paper, at which its text has about 8 points. Its legend lies
// below it, and its series differ by marker and dashes, so that it can be printed in grey.
#include "reports/canvas.hpp"
#include "reports/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace flmagen {
namespace svg {
namespace {

constexpr double plot_width = 440;
constexpr double plot_top = 20;
constexpr double plot_bottom = 270;
constexpr double key_width = 34;        ///< Of a series' sample in the legend.
constexpr std::size_t most_marks = 128; ///< More would hide a series' line.

/// Outlines around the origin, after the circle: a square, a triangle, a diamond, a triangle on its
/// tip, a cross, a saltire and a bow tie.
constexpr std::array shapes = {
    "",
    "m-3.6-3.6h7.2v7.2h-7.2z",
    "m0-5l4.8 8.4h-9.6z",
    "m0-5.2l5.2 5.2-5.2 5.2-5.2-5.2z",
    "m0 5l4.8-8.4h-9.6z",
    "m-1.6-5h3.2v3.4h3.4v3.2h-3.4v3.4h-3.2v-3.4h-3.4v-3.2h3.4z",
    "m0-2l2.6-2.6 2 2-2.6 2.6 2.6 2.6-2 2-2.6-2.6-2.6 2.6-2-2 2.6-2.6-2.6-2.6 2-2z",
    "m-4.5-4.5l9 9v-9l-9 9z"};
constexpr std::array dashes = {"none", "7 3", "2 3", "8 3 2 3"};

/// How a series is drawn. After the colours run out, each returns with another marker.
struct Pen {
    Pen(const Series& series, std::size_t place) : is_ring(series.ringed) {
        if (!series.marked) return;
        const std::size_t style = series.style.value_or(place);
        colour = colours[style % colours.size()];
        shape = shapes[(style + style / colours.size()) % shapes.size()];
        dash = dashes[style % dashes.size()];
    }

    [[nodiscard]] std::string line(const std::string& points) const {
        return fmt::format(
            R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="1.5" stroke-dasharray="{}"/>)",
            points, colour, dash);
    }

    [[nodiscard]] std::string marker(double x, double y, bool is_hollow,
                                     const std::string& hint) const {
        const bool is_round = is_ring || shape.empty();
        const std::string outline =
            is_round
                ? fmt::format(R"(circle cx="{:.1f}" cy="{:.1f}" r="{}")", x, y, is_ring ? 8 : 4)
                : fmt::format(R"(path d="M{:.1f} {:.1f}{}")", x, y, shape);
        return fmt::format(R"(<{} fill="{}" stroke="{}" stroke-width="1.4"><title>{}</title></{}>)",
                           outline,
                           is_ring     ? "none"
                           : is_hollow ? "#fff"
                                       : colour,
                           colour, escape_markup(hint), is_round ? "circle" : "path");
    }

    bool is_ring;
    const char* colour = "#999";
    std::string_view shape;
    const char* dash = "none";
};

bool can_show(double value, const Axis& axis) {
    return std::isfinite(value) && (value > 0 || !axis.logarithmic);
}

Plot without_hidden_points(Plot plot) {
    for (Series& series : plot.series)
        std::erase_if(series.points, [&](const Series::Point& point) {
            return !can_show(point.x, plot.x) || !can_show(point.y, plot.y);
        });
    if (plot.limit && !can_show(plot.limit->first, plot.x)) plot.limit.reset();
    return plot;
}

std::vector<double> coordinates(const Plot& plot, double Series::Point::*field) {
    std::vector<double> values;
    for (const Series& series : plot.series)
        for (const Series::Point& point : series.points) values.push_back(point.*field);
    if (plot.limit && field == &Series::Point::x) values.push_back(plot.limit->first);
    return values;
}

class PlotDrawer {
public:
    explicit PlotDrawer(const Plot& plot)
        : plot_(without_hidden_points(plot)), x_(coordinates(plot_, &Series::Point::x), plot.x),
          y_(coordinates(plot_, &Series::Point::y), plot.y) {
        for (const auto& tick : y_.ticks)
            x_.from = std::max(x_.from, 1.6 * line_height + text_width(tick.second));
        x_.to = std::max(x_.from + plot_width / 2,
                         plot_width - 8 - text_width(x_.ticks.back().second) / 2);
        width_ = std::max(plot_width, x_.to + 8);
        y_.from = plot_bottom;
        y_.to = plot_top;
    }

    std::string draw() && {
        draw_axes();
        // The grey lines go underneath.
        for (const bool marked : {false, true})
            for (std::size_t place = 0; place < plot_.series.size(); ++place)
                if (plot_.series[place].marked == marked)
                    draw_series(plot_.series[place], {plot_.series[place], place});
        bool has_samples = false;
        for (std::size_t place = 0; place < plot_.series.size(); ++place) {
            const Series& series = plot_.series[place];
            add_key(series, {series, place});
            has_samples =
                has_samples || std::ranges::any_of(series.points, &Series::Point::is_sampled);
        }
        if (has_samples) {
            legend_x_ = width_; // a line of its own
            add_legend_text("Hollow: the error is of sampled inputs only", 0);
        }
        return canvas_.finish(width_, legend_y_ + line_height / 2);
    }

private:
    void draw_axes() {
        legend_y_ = canvas_.horizontal_axis(x_, plot_top, plot_bottom, plot_.x.label);
        for (const auto& [value, name] : y_.ticks) {
            canvas_.rule(x_.from, y_(value), x_.to, y_(value));
            canvas_.label(x_.from - 8, y_(value) + font_size / 3, name, R"(text-anchor="end")");
        }
        canvas_.label(-(plot_top + plot_bottom) / 2, font_size + 2, with_symbols(plot_.y.label),
                      R"-(text-anchor="middle" transform="rotate(-90)")-");
        if (!plot_.limit) return;
        const auto& [value, name] = *plot_.limit;
        canvas_.add(fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="#444" stroke-dasharray="5 4"/>)",
                                x_(value), plot_top, plot_bottom));
        canvas_.label(std::min(x_(value), width_ - text_width(name) / 2), plot_top - 5, name,
                      R"(text-anchor="middle")");
    }

    [[nodiscard]] std::optional<PowerLaw> law_of(const Series& series) const {
        return plot_.is_fitted && series.marked && !series.ringed ? fit_power_law(series.points)
                                                                  : std::nullopt;
    }

    [[nodiscard]] std::string position(double x, double y) const {
        return fmt::format("{:.1f},{:.1f} ", x_(x), y_(y));
    }

    void draw_series(const Series& series, const Pen& pen) {
        std::string line;
        if (const std::optional<PowerLaw> law = law_of(series)) {
            const auto [first, last] = std::ranges::minmax(series.points, {}, &Series::Point::x);
            // The line ends where it would leave the plot.
            const double least = y_.ticks.front().first;
            const double most = y_.ticks.back().first;
            for (const double x : {first.x, last.x}) {
                const double y = law->factor * std::pow(x, law->exponent);
                const double shown = std::clamp(y, least, most);
                line += position(shown == y || law->exponent == 0
                                     ? x
                                     : std::pow(shown / law->factor, 1 / law->exponent),
                                 shown);
            }
        } else if (series.joined) {
            for (const Series::Point& point : series.points) line += position(point.x, point.y);
        }
        if (!line.empty()) canvas_.add(pen.line(line));
        if (!has_markers(series)) return;
        for (const Series::Point& point : series.points)
            canvas_.add(pen.marker(x_(point.x), y_(point.y), point.is_sampled,
                                   fmt::format("{} ({:g}, {:.4g})",
                                               point.label.empty() ? series.name : point.label,
                                               point.x, point.y)));
    }

    static bool has_markers(const Series& series) {
        return series.marked && (!series.joined || series.points.size() <= most_marks);
    }

    /// Entries share a line while they fit. Returns where this one starts.
    double add_legend_text(const std::string& text, double indent) {
        constexpr double gap = 10;
        const double needed = indent + text_width(text);
        if (legend_x_ + needed > width_) {
            legend_x_ = gap;
            legend_y_ += line_height;
        }
        width_ = std::max(width_, gap + needed);
        canvas_.label(legend_x_ + indent, legend_y_, text);
        return std::exchange(legend_x_, legend_x_ + needed + gap);
    }

    void add_key(const Series& series, const Pen& pen) {
        const std::optional<PowerLaw> law = law_of(series);
        const double x = add_legend_text(
            law ? fmt::format("{}: {:.3g} x^{:.2f}", series.name, law->factor, law->exponent)
                : series.name,
            key_width + 4);
        const double y = legend_y_ - font_size / 3;
        if (series.joined || law)
            canvas_.add(
                pen.line(fmt::format("{0:.1f},{1:.1f} {2:.1f},{1:.1f}", x, y, x + key_width)));
        if (has_markers(series)) canvas_.add(pen.marker(x + key_width / 2, y, false, series.name));
    }

    Plot plot_;
    Scale x_;
    Scale y_;
    Canvas canvas_;
    double width_ = plot_width;
    double legend_x_ = HUGE_VAL;
    double legend_y_ = 0;
};

} // namespace
} // namespace svg

std::string to_svg(const Plot& plot) { return svg::PlotDrawer(plot).draw(); }

} // namespace flmagen
