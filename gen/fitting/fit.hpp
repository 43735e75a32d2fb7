// Fits segments to a function, so that it is within an error on every input.
#pragma once

#include "gen/fitting/piecewise.hpp"
#include "gen/fitting/truths.hpp"

namespace flmagen {

inline constexpr int max_fit_address = 14;

struct FitWishes {
    double max_ulp = 1;
    std::optional<int> degree{};
    std::optional<int> address{};
};

/// The fit that is estimated to spend least. Throws InputError, with an input that no segment can
/// serve, if there is none.
Piecewise fit(const Truths& truths, const FitWishes& wishes);

} // namespace flmagen
