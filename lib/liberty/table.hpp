// A cell's lookup table, and its interpolation.
#pragma once

#include <vector>

namespace flmagen::liberty {

/// The two points of an axis between which a value is interpolated. `share` is 0 at `low` and 1 at
/// `high`, and lies outside that range when the value is extrapolated.
struct Interval {
    std::size_t low;
    std::size_t high;
    double share;

    /// Interpolates linearly between the values at the two points.
    [[nodiscard]] double between(double at_low, double at_high) const {
        return at_low + share * (at_high - at_low);
    }
};

inline Interval locate(const std::vector<float>& axis, double value) {
    if (axis.size() == 1) return {};
    std::size_t high = 1;
    while (high + 1 < axis.size() && axis[high] < value) ++high;
    return {high - 1, high, (value - axis[high - 1]) / (double{axis[high]} - axis[high - 1])};
}

/// Rows are the related pin's slew; columns are the load, or in a constraint the data's slew.
struct Table {
    std::vector<float> rows{0};
    std::vector<float> columns{0};
    std::vector<float> values;

    [[nodiscard]] bool empty() const { return values.empty(); }
    /// Bilinear, and extrapolated beyond the edges. An empty table gives 0.
    [[nodiscard]] double at(double row, double column) const {
        return empty() ? 0 : at(locate(rows, row), locate(columns, column));
    }
    /// For tables on the same axes, whose intervals need to be found only once.
    [[nodiscard]] double at(const Interval& row, const Interval& column) const {
        const float* low = &values[row.low * columns.size()];
        const float* high = &values[row.high * columns.size()];
        return row.between(column.between(low[column.low], low[column.high]),
                           column.between(high[column.low], high[column.high]));
    }
};

} // namespace flmagen::liberty
