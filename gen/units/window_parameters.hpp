// The parameters of a fixed-point accumulator's window.
#pragma once

#include "flma/elma.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

struct WindowParameters {
    std::optional<int> msb;
    std::optional<int> lsb;

    void bind(FlagBinder& flags);
    /// An end that was not given is that of `whole`. Both go into `settings`.
    flma::Window settle(flma::Window whole, Settings& settings) const;
};

} // namespace flmagen
