#include "reports/svg.hpp"

#include "reports/canvas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

constexpr double edge = 12; ///< Blank, around a picture.

/// A coloured square with its name. Returns the x at which the name ends.
double add_swatch(svg::Canvas& canvas, double x, double y, const std::string& name,
                  const char* colour) {
    canvas.box(x, y, svg::font_size, svg::font_size, colour, name);
    canvas.label(x + svg::line_height, y + svg::font_size - 2, name);
    return x + svg::line_height + svg::text_width(name);
}

/// A long name keeps its end.
std::string shortened(const std::string& name) {
    constexpr std::size_t most_letters = 60;
    std::size_t from = name.size() - std::min(name.size(), most_letters);
    while (from < name.size() && (name[from] & 0xc0) == 0x80) ++from; // within a UTF-8 letter
    return (from > 0 ? "…" : "") + name.substr(from);
}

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

std::string to_svg(const Bars& bars) {
    constexpr double longest_bar = 400;
    // A dark and a light colour, which stay apart in grey.
    constexpr std::array fills = {svg::colours[0], svg::colours[4]};
    std::vector<double> totals = {0};
    double left = 0;
    for (const auto& [name, parts] : bars.bars) {
        totals.push_back(0);
        for (const double part : parts) totals.back() += part > 0 ? part : 0;
        left = std::max(left, svg::text_width(shortened(name)));
    }
    svg::Scale x(totals, {});
    x.from = left + 2 * edge;
    x.to = x.from + longest_bar;
    svg::Canvas canvas;
    const double bottom = canvas.horizontal_axis(
        x, edge, edge + svg::line_height * static_cast<double>(bars.bars.size()), bars.label);
    double y = edge;
    for (const auto& [name, parts] : bars.bars) {
        canvas.label(x.from - 8, y + svg::font_size + 1, shortened(name), R"(text-anchor="end")");
        double sum = 0;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            if (!(parts[i] > 0)) continue;
            canvas.box(x(sum), y + 3, x(sum + parts[i]) - x(sum), svg::line_height - 6,
                       fills[i % fills.size()],
                       fmt::format("{}, {}: {:.4g}", name, bars.parts[i], parts[i]));
            sum += parts[i];
        }
        y += svg::line_height;
    }
    double end = x.from;
    for (std::size_t i = 0; i < bars.parts.size(); ++i)
        end = add_swatch(canvas, end, bottom, bars.parts[i], fills[i % fills.size()]) + edge;
    return canvas.finish(std::max(end, x.to + svg::text_width(x.ticks.back().second) / 2 + edge),
                         bottom + svg::line_height + 4);
}

std::string to_svg(const Floorplan& plan) {
    constexpr double side = 600;
    constexpr double drawn_share = 0.94; // of a box, so that neighbours stay apart
    // From pale to dark, each step for twice the value of the one before.
    constexpr std::array shades = {"#fff3c4", "#fedc82", "#fdb84e", "#f88c33",
                                   "#e65a24", "#be2f1f", "#7f1020"};
    std::array<double, 2> least = {HUGE_VAL, HUGE_VAL};
    std::array<double, 2> most = {-HUGE_VAL, -HUGE_VAL};
    const auto cover = [&](double x1, double y1, double x2, double y2) {
        least = {std::min({least[0], x1, x2}), std::min({least[1], y1, y2})};
        most = {std::max({most[0], x1, x2}), std::max({most[1], y1, y2})};
    };
    double highest = 0;
    for (const Floorplan::Box& box : plan.boxes) {
        cover(box.x, box.y, box.x + box.width, box.y + box.height);
        highest = std::max(highest, box.value);
    }
    for (const Floorplan::Wiring& wiring : plan.wiring)
        for (const auto& [x1, y1, x2, y2] : wiring.lines) cover(x1, y1, x2, y2);
    const double scale = side / std::max(most[0] - least[0], most[1] - least[1]);
    const auto x_of = [&](double um) { return edge + scale * (um - least[0]); };
    const auto y_of = [&](double um) { return edge + scale * (most[1] - um); };
    const auto floor_of = [&](std::size_t shade) {
        return std::ldexp(highest, static_cast<int>(shade) - static_cast<int>(shades.size()));
    };
    svg::Canvas canvas;
    for (const Floorplan::Box& box : plan.boxes) {
        std::size_t shade = 0;
        while (shade + 1 < shades.size() && box.value > floor_of(shade + 1)) ++shade;
        canvas.box(x_of(box.x), y_of(box.y + box.height), drawn_share * scale * box.width,
                   drawn_share * scale * box.height, shades[shade],
                   highest > 0 ? fmt::format("{}: {:.3g}", box.name, box.value) : box.name);
    }

    const double legend_x = side + 3 * edge;
    double legend_y = edge;
    double right = legend_x + svg::text_width(plan.label);
    const auto add_entry = [&](const std::string& name, const char* colour) {
        right = std::max(right,
                         add_swatch(canvas, legend_x, legend_y += svg::line_height, name, colour));
    };
    canvas.label(legend_x, legend_y + svg::font_size - 2, highest > 0 ? plan.label : "");
    for (std::size_t shade = shades.size(); highest > 0 && shade-- > 0;)
        add_entry(fmt::format("up to {:.3g}", floor_of(shade + 1)), shades[shade]);
    for (const Floorplan::Wiring& wiring : plan.wiring) {
        std::string path;
        for (const auto& [x1, y1, x2, y2] : wiring.lines)
            path +=
                fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", x_of(x1), y_of(y1), x_of(x2), y_of(y2));
        const char* colour = wiring.is_bold ? svg::colours[0] : "#555";
        canvas.add(
            fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{}" pointer-events="none"/>)",
                        path, colour, wiring.is_bold ? 1.6 : 0.15));
        add_entry(wiring.name, colour);
    }
    const double bottom = y_of(least[1]) + svg::line_height;
    canvas.label(edge, bottom,
                 fmt::format("{:.4g} by {:.4g} µm", most[0] - least[0], most[1] - least[1]));
    return canvas.finish(right + edge, std::max(bottom, legend_y + svg::line_height) + edge);
}

} // namespace flmagen
