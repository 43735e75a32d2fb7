// What all SVG pictures share: scales, colours and the elements themselves.
#pragma once

#include "reports/page.hpp"

namespace flmagen::svg {

/// Okabe and Ito's colours, which the colour-blind can tell apart.
inline constexpr std::array<const char*, 8> colours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                       "#e69f00", "#56b4e9", "#000000", "#777777"};
inline constexpr double font_size = 14;
inline constexpr double line_height = 20;

/// Generously, so that no label is clipped.
double text_width(const std::string& text);

/// Maps values to pixels, between round ends.
struct Scale {
    Scale(const std::vector<double>& values, const Axis& axis);

    double operator()(double value) const {
        return from + (to - from) * (place(value) - low_) / (high_ - low_);
    }

    std::vector<std::pair<double, std::string>> ticks;
    double from = 0; ///< The pixels of the two ends, which the user of a scale sets.
    double to = 1;

private:
    [[nodiscard]] double place(double value) const;
    [[nodiscard]] std::vector<double> round_values(bool are_counts) const;

    bool logarithmic_;
    double low_ = 0;
    double high_ = 1;
};

/// A picture has no title of its own, since the page that shows it gives it a caption.
class Canvas {
public:
    void add(const std::string& element) { text_ += "\n" + element; }
    void label(double x, double y, const std::string& text, const std::string& attributes = "");
    void rule(double x1, double y1, double x2, double y2);
    void box(double x, double y, double width, double height, const char* colour,
             const std::string& hint);
    /// With a rule for each tick, from `top` to `bottom`. Returns the y below its labels.
    double horizontal_axis(const Scale& scale, double top, double bottom, const std::string& name);
    [[nodiscard]] std::string finish(double width, double height) const;

private:
    std::string text_;
};

} // namespace flmagen::svg
