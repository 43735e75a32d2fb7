// What a library says once for all of its cells.
#pragma once

#include "liberty/quantities.hpp"

namespace flmagen::liberty {

/// Voltages that differ by no more than this count as one.
inline constexpr double same_voltage_v = 1e-4;

/// The factor that takes each kind of figure from the nominal corner to the library's own.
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

    /// By the k-factors of the library, or of the cell's `scaling_factors`.
    [[nodiscard]] Derating derating(const Statement& cell) const;
    /// The group of this kind and name, in the cell or else in the library.
    [[nodiscard]] const Statement* named(const Statement& cell, std::string_view kind,
                                         std::string_view name) const;

    const Statement& group;
    Quantities units;
    Library corner; ///< Without cells.
    double nominal_v = 0;
    std::map<std::string_view, float> rails_v;
    std::set<std::string_view>
        user_defined; ///< Attributes and groups that mean nothing in Liberty.
    std::set<std::string> ignored;
};

} // namespace flmagen::liberty
