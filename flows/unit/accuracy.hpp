// The model's error against the true function.
#pragma once

#include "flows/unit/operations.hpp"
#include "gen/units/unit.hpp"
#include "reports/report.hpp"

namespace flmagen {

inline constexpr int max_exhaustive_bits = 26;

struct AccuracyOptions {
    std::uint64_t samples = 100'000; ///< Where there are too many inputs to try them all.
    std::uint64_t seed = 1;
    int jobs = 1;
    /// Up to max_exhaustive_bits, for a unit that is not an exp or a log too.
    bool every_input = false;
};

/// On these operations alone, which the unit must accept.
std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const Operations& operations,
                                               int jobs);

/// Nothing for a unit that is exact by definition.
std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const AccuracyOptions& options);

/// For an exp or a log that misses 1 ulp or monotonicity.
std::optional<std::string> accuracy_warning(const Unit& unit, const AccuracyReport& accuracy);

} // namespace flmagen
