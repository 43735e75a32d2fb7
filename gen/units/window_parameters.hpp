// The parameters of a fixed-point accumulator's window.
#pragma once

#include "flma/elma.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// Limits on a window's width in bits. The wide limit holds every product of two float64 words.
inline constexpr int usual_window_limit = 4096;
inline constexpr int wide_window_limit = 4352;

struct WindowParameters {
    std::optional<int> msb;
    std::optional<int> lsb;

    void bind(FlagBinder& flags);
    /// Returns the window, and records both ends in `settings`. An end that the user did not give
    /// is taken from `whole`.
    flma::Window settle(flma::Window whole, Settings& settings,
                        int max_window_bits = usual_window_limit) const;
};

} // namespace flmagen
