// Tables and plots, independent of the output format.
#pragma once

#include "reports/value.hpp"

#include <array>

namespace flmagen {

struct Table {
    std::string title;
    std::vector<std::string> columns;
    std::vector<std::vector<Value>> rows{};

    std::vector<Value> total{}; ///< An optional row of totals, which always comes last.

    void drop_empty_columns();
    /// The rows and the total as text, with one format for the reals of each column.
    [[nodiscard]] std::vector<std::vector<std::string>> typeset_cells() const;
};

struct Axis {
    std::string label; ///< With its unit.
    bool logarithmic = false;
    std::vector<std::string> categories{}; ///< If there are any, a value is an index of these.
};

struct Series {
    struct Point {
        double x;
        double y;
        std::string label{};
        /// Set if its error was measured on a sample of the inputs. It is then drawn hollow.
        bool is_sampled = false;
    };
    std::string name;
    std::vector<Point> points{};
    bool joined = true;
    bool marked = true;  ///< Without markers it is a grey line, which guides the eye.
    bool ringed = false; ///< Drawn as rings, around the points of other series.
    /// Selects its colour, marker and dashes. By default its position among the plot's series does.
    std::optional<std::size_t> style{};
};

/// y = factor * x^exponent.
struct PowerLaw {
    double factor = 0;
    double exponent = 0;
};
/// Fits by least squares on log-log axes, to the points with positive, finite coordinates. Returns
/// nothing unless they have at least two different values of x.
std::optional<PowerLaw> fit_power_law(const std::vector<Series::Point>& points);

struct Plot {
    std::string title;
    Axis x;
    Axis y;
    std::vector<Series> series{};

    /// A vertical line: its x, and its label.
    std::optional<std::pair<double, std::string>> limit{};

    bool is_fitted = false; ///< Whether each series' power law is drawn, in place of its line.

    /// The series of this name, which is added if it is new.
    Series& operator[](const std::string& name);
};

/// Horizontal bars, each made of the same parts.
struct Bars {
    std::string title;
    std::string label;
    std::vector<std::string> parts;
    std::vector<std::pair<std::string, std::vector<double>>> bars{};
};

/// Rectangles on a chip, in um, each coloured by a value.
struct Floorplan {
    struct Box {
        std::string name;
        double x;
        double y;
        double width;
        double height;
        double value;
    };
    std::string title;
    std::string label;
    std::vector<Box> boxes{};

    /// Lines over the boxes, each from one x and y to another.
    struct Wiring {
        std::string name;
        std::vector<std::array<float, 4>> lines{};
        bool is_bold = false;
    };
    std::vector<Wiring> wiring{};
};

/// A picture that another program has drawn.
struct Drawing {
    std::string title;
    std::string svg;
};

struct Page {
    using Part = std::variant<std::string, Table, Plot, Bars, Floorplan, Drawing>;

    std::string title;
    std::vector<Part> parts{};
    /// The few figures that an HTML page leads with, each as its name and its value.
    std::vector<std::pair<std::string, std::string>> key_figures{};

    /// Gives series that have the same name the same style in every plot.
    void unify_styles();
};

/// 5814540 as "5,814,540".
std::string with_separators(std::uint64_t number);

/// Replaces ASCII such as um2 and +- in one of flmagen's own labels with the proper symbols.
std::string with_symbols(std::string label);

std::string to_text(const Table& table);
/// Plots are left out.
std::string to_text(const Page& page);
/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
std::string to_csv(const Table& table);
/// The n-th plot is the image `<stem>-<n>.svg`, with its title as a caption.
std::string to_markdown(const Page& page, const std::string& stem);

} // namespace flmagen
