// The model's error against the true function.
#pragma once

#include "flows/unit/operations.hpp"
#include "gen/units/unit.hpp"
#include "reports/report.hpp"

namespace flmagen {

struct AccuracyOptions {
    /// Where there are too many inputs to try them all. Of a dot unit, it counts terms.
    std::uint64_t samples = 100'000;
    std::uint64_t seed = 1;
    int jobs = 1;
    /// Up to max_exhaustive_bits, even for a unit whose reference is slow.
    bool every_input = false;
};

/// Whether these options try every input of the unit.
bool is_exhaustive(const Unit& unit, const AccuracyOptions& options);

/// Nothing for a unit that is exact by definition.
std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const AccuracyOptions& options);

/// The same on these operations alone, which the unit must accept. They come from `file`.
std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const Operations& operations,
                                               const std::string& file, int jobs);

/// For operations that failed, and for a unit that misses the error allowed or monotonicity.
std::vector<std::string> accuracy_warnings(const Unit& unit, const AccuracyReport& accuracy);

} // namespace flmagen
