// Reads a library's numbers and tables into flmagen's units and axis order.
#pragma once

#include "base/error.hpp"
#include "liberty/library.hpp"
#include "liberty/syntax.hpp"

namespace flmagen::liberty {

class Quantities {
public:
    Quantities(const Statement& library, std::string file);

    [[nodiscard]] Location at(const Statement& statement) const { return {file_, statement.line}; }
    /// The child's value times the scale, or `absent`.
    [[nodiscard]] float number(const Statement& group, std::string_view child, double scale,
                               float absent = 0) const;
    [[nodiscard]] std::vector<float> numbers(const Statement& list, double scale) const;
    /// Empty if the group has no such table. An axis that is neither the slew nor the load is taken
    /// at its first point, and is added to `ignored` if the values depend on it.
    [[nodiscard]] Table table(const Statement& group, std::string_view child, double scale,
                              std::set<std::string>& ignored) const;

    /// The library's unit of time in ps. The next three are its other units, likewise converted.
    double ps = 1000;
    double ff = 1000;
    double volts = 1;
    double pw = 0; ///< 0 if the library names no unit of leakage.
    [[nodiscard]] double fj() const { return ff * volts * volts; }

private:
    [[nodiscard]] double unit(const Statement& library, std::string_view name, char symbol,
                              int wanted_exponent, double absent) const;

    std::string file_;
    std::map<std::string_view, const Statement*> timing_templates_;
    std::map<std::string_view, const Statement*> power_templates_;
};

} // namespace flmagen::liberty
