// Tables and plots, apart from the form that they are written in.
#pragma once

#include "reports/value.hpp"

namespace flmagen {

struct Table {
    std::string title;
    std::vector<std::string> columns;
    std::vector<std::vector<Value>> rows{};

    void drop_empty_columns();
};

struct Axis {
    std::string label; ///< With its unit.
    bool logarithmic = false;
};

struct Series {
    struct Point {
        double x;
        double y;
        std::string label{};
    };
    std::string name;
    std::vector<Point> points{};
    bool joined = true;
};

struct Plot {
    std::string title;
    Axis x;
    Axis y;
    std::vector<Series> series{};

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
};

struct Page {
    using Part = std::variant<std::string, Table, Plot, Bars, Floorplan>;

    std::string title;
    std::vector<Part> parts{};
};

/// 5814540 as "5,814,540".
std::string with_separators(std::uint64_t number);

std::string to_text(const Table& table);
/// Plots are left out.
std::string to_text(const Page& page);
/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
std::string to_csv(const Table& table);
/// The n-th plot is the image `<stem>-<n>.svg`.
std::string to_markdown(const Page& page, const std::string& stem);

} // namespace flmagen
