// Fits a piecewise polynomial to a function, within an error bound on every input.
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

/// Returns the fit with the least estimated energy. If nothing fits, it throws an InputError that
/// names an input where the fit failed.
Piecewise fit(const Truths& truths, const FitWishes& wishes);

} // namespace flmagen
