#include "reports/canvas.hpp"

#include "reports/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace flmagen::svg {

double text_width(const std::string& text) {
    constexpr double letter_width = 0.58 * font_size;
    const auto is_letter_start = [](char c) { return (c & 0xc0) != 0x80; }; // in UTF-8
    return letter_width * static_cast<double>(std::ranges::count_if(text, is_letter_start));
}

Scale::Scale(const std::vector<double>& values, const Axis& axis) : logarithmic_(axis.logarithmic) {
    if (!axis.categories.empty()) {
        for (const std::string& name : axis.categories) ticks.emplace_back(ticks.size(), name);
        low_ = -0.5;
        high_ = static_cast<double>(ticks.size()) - 0.5;
        return;
    }
    if (!values.empty()) {
        low_ = place(std::ranges::min(values));
        high_ = place(std::ranges::max(values));
    }
    if (high_ - low_ <= 1e-9 * std::abs(high_)) {
        const double margin = logarithmic_ || high_ == 0 ? 0.5 : std::abs(high_) / 10;
        low_ -= margin;
        high_ += margin;
    }
    std::vector<double> marks = round_values(
        std::ranges::all_of(values, [](double value) { return value == std::round(value); }));
    constexpr double slack = 1e-9;
    while (marks.size() > 2 && place(marks[1]) <= low_ + slack * (high_ - low_))
        marks.erase(marks.begin());
    while (marks.size() > 2 && place(marks[marks.size() - 2]) >= high_ - slack * (high_ - low_))
        marks.pop_back();
    low_ = place(marks.front());
    high_ = place(marks.back());
    for (const double mark : marks) ticks.emplace_back(mark, fmt::format("{:g}", mark));
}

double Scale::place(double value) const { return logarithmic_ ? std::log10(value) : value; }

std::vector<double> Scale::round_values(bool are_counts) const {
    constexpr double most_steps = 6;
    const double span = high_ - low_;
    const double decade = std::pow(10, std::floor(std::log10(span / most_steps)));
    double step = decade;
    for (const double factor : {2, 5, 10})
        if (span / step > most_steps) step = factor * decade;
    if (logarithmic_ || are_counts) step = std::ceil(step);
    // A short logarithmic axis has ticks between the powers of ten too.
    constexpr double fine_decades = 2.5;
    constexpr double finest_decades = 0.8;
    const std::vector<double> factors = !logarithmic_ || span >= fine_decades ? std::vector{1.0}
                                        : span >= finest_decades
                                            ? std::vector{1.0, 2.0, 5.0}
                                            : std::vector{1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0};
    std::vector<double> marks;
    const double first = std::floor(low_ / step + 1e-9);
    for (int i = 0; i <= std::ceil(high_ / step - 1e-9) - first; ++i)
        for (const double factor : factors)
            marks.push_back(logarithmic_ ? factor * std::pow(10, (first + i) * step)
                                         : (first + i) * step);
    return marks;
}

void Canvas::label(double x, double y, const std::string& text, const std::string& attributes) {
    add(fmt::format(R"(<text x="{:.1f}" y="{:.1f}" {}>{}</text>)", x, y, attributes,
                    escape_markup(text)));
}

void Canvas::rule(double x1, double y1, double x2, double y2) {
    add(fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="#ddd"/>)", x1, y1, x2, y2));
}

void Canvas::box(double x, double y, double width, double height, const char* colour,
                 const std::string& hint) {
    add(fmt::format(
        R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"><title>{}</title></rect>)",
        x, y, width, height, colour, escape_markup(hint)));
}

double Canvas::horizontal_axis(const Scale& scale, double top, double bottom,
                               const std::string& name) {
    // Labels that would touch take turns on several lines.
    double widest = 0;
    double pitch = scale.to - scale.from;
    for (std::size_t i = 0; i < scale.ticks.size(); ++i) {
        widest = std::max(widest, text_width(scale.ticks[i].second));
        if (i > 0)
            pitch = std::min(pitch, scale(scale.ticks[i].first) - scale(scale.ticks[i - 1].first));
    }
    const auto lines = static_cast<std::size_t>(std::max(1.0, std::ceil(widest / pitch)));
    for (std::size_t i = 0; i < scale.ticks.size(); ++i) {
        const double x = scale(scale.ticks[i].first);
        rule(x, top, x, bottom);
        label(x, bottom + line_height * static_cast<double>(1 + i % lines), scale.ticks[i].second,
              R"(text-anchor="middle")");
    }
    const double y = bottom + line_height * static_cast<double>(lines + 1);
    label((scale.from + scale.to) / 2, y, with_symbols(name), R"(text-anchor="middle")");
    return y + line_height / 2;
}

std::string Canvas::finish(double width, double height) const {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0:.0f} {1:.0f}" width="{0:.0f}" height="{1:.0f}" role="img" )"
        R"(font-family="sans-serif" font-size="{2}"><rect width="100%" height="100%" fill="#fff"/>{3})"
        "\n</svg>\n",
        width, height, font_size, text_);
}

} // namespace flmagen::svg
