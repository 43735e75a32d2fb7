// The parameters of a fixed-point accumulator's window.
#pragma once

#include "flma/elma.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// The most bits of a window, and those where it must hold every product of two float64 words.
inline constexpr int usual_window_limit = 4096;
inline constexpr int wide_window_limit = 4352;

struct WindowParameters {
    std::optional<int> msb;
    std::optional<int> lsb;

    void bind(FlagBinder& flags);
    /// An end that was not given is that of `whole`. Both go into `settings`.
    flma::Window settle(flma::Window whole, Settings& settings,
                        int max_window_bits = usual_window_limit) const;
};

} // namespace flmagen
