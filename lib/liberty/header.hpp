// The library-level attributes that all cells share: units, corner, supply rails and derating.
#pragma once

#include "liberty/quantities.hpp"

namespace flmagen::liberty {

/// Voltages that differ by no more than this count as one.
inline constexpr double same_voltage_v = 1e-4;

/// The factors that scale each kind of value from the nominal corner to the library's operating
/// conditions.
struct Derating {
    ByEdge<double> delay{1, 1};
    ByEdge<double> slew{1, 1};
    ByEdge<double> setup{1, 1};
    ByEdge<double> recovery{1, 1};
    ByEdge<double> hold{1, 1};
    ByEdge<double> removal{1, 1};
    double pulse_width = 1;
    double period = 1;
    double capacitance = 1;
    double energy = 1;
    double leakage = 1;
};

struct Header {
    /// `library` is the library's group without its cells, and must outlive this.
    Header(const Statement& library, const std::string& file);

    /// The cell's derating, from the k-factors of the library or of the cell's `scaling_factors`.
    [[nodiscard]] Derating derating(const Statement& cell) const;
    /// The group of this kind and name, in the cell or else in the library.
    [[nodiscard]] const Statement* named(const Statement& cell, std::string_view kind,
                                         std::string_view name) const;

    const Statement& group;
    Quantities units;
    Library corner; ///< A Library with the corner, units and thresholds, but no cells.
    double nominal_v = 0;
    std::map<std::string_view, float> rails_v;
    /// The attributes and groups that the library declares with `define` or `define_group`.
    std::set<std::string_view> user_defined;
    std::set<std::string> ignored;
};

} // namespace flmagen::liberty
