#include "reports/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace flmagen {
namespace {

constexpr double canvas_width = 820;
constexpr double plot_right = 600;
/// Of the text, generously, so that no label is clipped.
constexpr double letter_width = 7.5;
constexpr double title_letter_width = 9.5;
constexpr double plot_top = 44;
/// Okabe and Ito's colours, which the colour-blind can tell apart.
constexpr std::array<const char*, 8> colours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                "#e69f00", "#56b4e9", "#000000", "#999999"};

/// Maps values to pixels, between round ends.
struct Scale {
    Scale(const std::vector<double>& values, bool logarithmic, double from, double to)
        : logarithmic(logarithmic), from(from), to(to) {
        if (!values.empty()) {
            low = place(std::ranges::min(values));
            high = place(std::ranges::max(values));
        }

        if (high - low <= 1e-9 * std::abs(high)) {
            const double margin = logarithmic || high == 0 ? 0.5 : std::abs(high) / 10;
            low -= margin;
            high += margin;
        }
        constexpr double most_steps = 8;
        const double decade = std::pow(10, std::floor(std::log10((high - low) / most_steps)));
        double step = decade;
        for (const double factor : {2, 5, 10})
            if ((high - low) / step > most_steps) step = factor * decade;
        const bool counts =
            std::ranges::all_of(values, [](double value) { return value == std::round(value); });
        if (logarithmic || counts) step = std::ceil(step);
        constexpr double most_fine_decades = 2.5; // a shorter axis has ticks at 2 and 5 too
        const bool fine = logarithmic && high - low < most_fine_decades;
        const double first = std::floor(low / step + 1e-9);
        for (int i = 0; i <= std::ceil(high / step - 1e-9) - first; ++i)
            for (const double factor : fine ? std::vector{1.0, 2.0, 5.0} : std::vector{1.0})
                ticks.push_back(logarithmic ? factor * std::pow(10, (first + i) * step)
                                            : (first + i) * step);
        while (ticks.size() > 2 && place(ticks[1]) <= low) ticks.erase(ticks.begin());
        while (ticks.size() > 2 && place(ticks[ticks.size() - 2]) >= high) ticks.pop_back();
        low = place(ticks.front());
        high = place(ticks.back());
    }

    [[nodiscard]] double place(double value) const {
        return logarithmic ? std::log10(value) : value;
    }
    double operator()(double value) const {
        return from + (to - from) * (place(value) - low) / (high - low);
    }

    bool logarithmic;
    double from;
    double to;
    double low = 0;
    double high = 1;
    std::vector<double> ticks;
};

class Canvas {
public:
    /// The picture reaches `margin` to the left of x = 0, and grows to hold its title and legend.
    Canvas(const std::string& title, double height, double margin = 0)
        : title_(with_symbols(title)), height_(height), margin_(margin),
          right_(std::max(canvas_width,
                          32 - margin + title_letter_width * static_cast<double>(title.size()))) {
        label(16 - margin, 24, title_, R"(font-size="15" font-weight="bold")");
    }

    void add(const std::string& element) { text_ += "\n" + element; }
    void label(double x, double y, const std::string& text, const std::string& attributes = "") {
        add(fmt::format(R"(<text x="{:.1f}" y="{:.1f}" {}>{}</text>)", x, y, attributes,
                        escape_markup(text)));
    }
    void rule(double x1, double y1, double x2, double y2) {
        add(fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="#ddd"/>)", x1, y1, x2,
                        y2));
    }
    void box(double x, double y, double width, double height, const char* colour,
             const std::string& hint) {
        add(fmt::format(
            R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"><title>{}</title></rect>)",
            x, y, width, height, colour, escape_markup(hint)));
    }
    void legend(std::size_t index, const std::string& name, const char* colour) {
        const double y = plot_top + 20 * static_cast<double>(index);
        box(plot_right + 24, y, 12, 12, colour, name);
        label(plot_right + 42, y + 11, name);
        right_ =
            std::max(right_, plot_right + 50 + letter_width * static_cast<double>(name.size()));
        height_ = std::max(height_, y + 20);
    }
    void horizontal_axis(const Scale& scale, double bottom, const std::string& name) {
        for (const double tick : scale.ticks) {
            rule(scale(tick), plot_top, scale(tick), bottom);
            label(scale(tick), bottom + 18, fmt::format("{:g}", tick), R"(text-anchor="middle")");
        }
        label((scale.from + scale.to) / 2, bottom + 42, with_symbols(name),
              R"(text-anchor="middle")");
    }
    [[nodiscard]] std::string finish() const {
        return fmt::format(
            R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="{0:.0f} 0 {1:.0f} {2:.0f}" width="{1:.0f}" height="{2:.0f}" role="img" )"
            R"(font-family="sans-serif" font-size="13"><title>{3}</title><rect x="{0:.0f}" width="100%" height="100%" fill="#fff"/>{4})"
            "\n</svg>\n",
            0 - margin_, right_ + margin_, height_, escape_markup(title_), text_);
    }

private:
    std::string title_;
    double height_;
    double margin_;
    double right_;
    std::string text_;
};

} // namespace

std::string escape_markup(const std::string& text) {
    std::string escaped;
    for (const char c : text) {
        if (std::string_view("<>&\"'").find(c) != std::string_view::npos)
            escaped += fmt::format("&#{};", int{c});
        else
            escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
    return escaped;
}

std::string to_svg(const Plot& plot) {
    constexpr double left = 80;
    constexpr double bottom = 370;
    std::vector<Series> shown = plot.series;
    std::vector<double> xs;
    std::vector<double> ys;
    const auto fits = [](double value, const Axis& axis) {
        return std::isfinite(value) && (value > 0 || !axis.logarithmic);
    };
    for (Series& series : shown) {
        std::erase_if(series.points, [&](const Series::Point& point) {
            return !fits(point.x, plot.x) || !fits(point.y, plot.y);
        });
        for (const Series::Point& point : series.points) {
            xs.push_back(point.x);
            ys.push_back(point.y);
        }
    }
    const bool limited = plot.limit && fits(plot.limit->first, plot.x);
    if (limited) xs.push_back(plot.limit->first);
    const Scale x(xs, plot.x.logarithmic, left, plot_right);
    const Scale y(ys, plot.y.logarithmic, bottom, plot_top);
    Canvas canvas(plot.title, bottom + 56);
    canvas.horizontal_axis(x, bottom, plot.x.label);
    for (const double tick : y.ticks) {
        canvas.rule(left, y(tick), plot_right, y(tick));
        canvas.label(left - 8, y(tick) + 4, fmt::format("{:g}", tick), R"(text-anchor="end")");
    }
    canvas.label(-(plot_top + bottom) / 2, 20, with_symbols(plot.y.label),
                 R"-(text-anchor="middle" transform="rotate(-90)")-");
    if (limited) {
        canvas.add(
            fmt::format(R"(<path d="M{0:.1f} {1}V{2}" stroke="#444" stroke-dasharray="5 4"/>)",
                        x(plot.limit->first), plot_top, bottom));
        canvas.label(x(plot.limit->first), plot_top - 4, plot.limit->second,
                     R"(text-anchor="middle" font-size="11")");
    }
    for (std::size_t index = 0; index < shown.size(); ++index) {
        const char* colour = colours[index % colours.size()];
        std::string line;
        for (const Series::Point& point : shown[index].points) {
            line += fmt::format("{:.1f},{:.1f} ", x(point.x), y(point.y));
            constexpr std::size_t most_marks = 128; // more would hide the line
            if (shown[index].joined && shown[index].points.size() > most_marks) continue;
            canvas.add(fmt::format(
                R"(<circle cx="{:.1f}" cy="{:.1f}" {}"{}"><title>{} ({:g}, {:.4g})</title></circle>)",
                x(point.x), y(point.y),
                shown[index].ringed   ? R"(r="8" fill="none" stroke-width="2" stroke=)"
                : shown[index].dotted ? R"(r="3.5" fill=)"
                                      : R"(r="0" fill=)",
                colour, escape_markup(point.label.empty() ? shown[index].name : point.label),
                point.x, point.y));
        }
        if (shown[index].joined)
            canvas.add(
                fmt::format(R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="1.6"/>)",
                            line, colour));
        canvas.legend(index, shown[index].name, colour);
    }
    return canvas.finish();
}

std::string to_svg(const Bars& bars) {
    constexpr double left = 170;
    constexpr double pitch = 20;
    const double bottom = plot_top + pitch * static_cast<double>(bars.bars.size());
    std::vector<double> totals = {0};
    for (const auto& [name, parts] : bars.bars) {
        totals.push_back(0);
        for (const double part : parts) totals.back() += part > 0 ? part : 0;
    }
    const Scale x(totals, false, left, plot_right);
    constexpr std::size_t longest_name = 60; // a longer one keeps its end
    std::size_t letters = 0;
    for (const auto& bar : bars.bars)
        letters = std::max(letters, std::min(bar.first.size(), longest_name + 1));
    Canvas canvas(bars.title, bottom + 56,
                  std::max(0.0, 16 + letter_width * static_cast<double>(letters) - left));
    canvas.horizontal_axis(x, bottom, bars.label);
    double y = plot_top;
    for (const auto& [name, parts] : bars.bars) {
        std::size_t from = name.size() - std::min(name.size(), longest_name);
        while (from < name.size() && (name[from] & 0xc0) == 0x80) ++from; // within a UTF-8 letter
        canvas.label(left - 8, y + 14, (from > 0 ? "…" : "") + name.substr(from),
                     R"(text-anchor="end")");
        double sum = 0;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            if (!(parts[i] > 0)) continue;
            canvas.box(x(sum), y + 3, x(sum + parts[i]) - x(sum), pitch - 6,
                       colours[i % colours.size()],
                       fmt::format("{}, {}: {:.4g}", name, bars.parts[i], parts[i]));
            sum += parts[i];
        }
        y += pitch;
    }
    for (std::size_t i = 0; i < bars.parts.size(); ++i)
        canvas.legend(i, bars.parts[i], colours[i % colours.size()]);
    return canvas.finish();
}

std::string to_svg(const Floorplan& plan) {
    constexpr double side = 540;
    constexpr double drawn_share = 0.94; // of a box, so that neighbours stay apart
    // From pale to dark, each step for twice the value of the one before.
    constexpr std::array shades = {"#fff3c4", "#fedc82", "#fdb84e", "#f88c33",
                                   "#e65a24", "#be2f1f", "#7f1020"};
    std::array<double, 2> least = {HUGE_VAL, HUGE_VAL};
    std::array<double, 2> most = {-HUGE_VAL, -HUGE_VAL};
    double highest = 0;
    for (const Floorplan::Box& box : plan.boxes) {
        least = {std::min(least[0], box.x), std::min(least[1], box.y)};
        most = {std::max(most[0], box.x + box.width), std::max(most[1], box.y + box.height)};
        highest = std::max(highest, box.value);
    }
    const double scale = side / std::max(most[0] - least[0], most[1] - least[1]);
    const double bottom = plot_top + scale * (most[1] - least[1]);
    Canvas canvas(
        fmt::format("{}, {:.4g} by {:.4g} µm", plan.title, most[0] - least[0], most[1] - least[1]),
        std::max(bottom, plot_top + 180) + 16);
    const auto floor_of = [&](std::size_t shade) {
        return std::ldexp(highest, static_cast<int>(shade) - static_cast<int>(shades.size()));
    };
    for (const Floorplan::Box& box : plan.boxes) {
        std::size_t shade = 0;
        while (shade + 1 < shades.size() && box.value > floor_of(shade + 1)) ++shade;
        canvas.box(16 + scale * (box.x - least[0]),
                   bottom - scale * (box.y + box.height - least[1]),
                   drawn_share * scale * box.width, drawn_share * scale * box.height, shades[shade],
                   highest > 0 ? fmt::format("{}: {:.3g}", box.name, box.value) : box.name);
    }
    if (highest == 0) return canvas.finish();
    canvas.label(plot_right + 24, plot_top + 11, plan.label);
    for (std::size_t shade = 0; shade < shades.size(); ++shade)
        canvas.legend(shades.size() - shade, fmt::format("up to {:.3g}", floor_of(shade + 1)),
                      shades[shade]);
    return canvas.finish();
}

} // namespace flmagen
