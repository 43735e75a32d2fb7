// The model's error against the true function.
#pragma once

#include "flows/unit/operations.hpp"
#include "gen/units/unit.hpp"
#include "reports/report.hpp"

namespace flmagen {

struct AccuracyOptions {
    /// The number of samples, if there are too many inputs to try all. For a dot unit it counts
    /// terms.
    std::uint64_t samples = 100'000;
    std::uint64_t seed = 1;
    int jobs = 1;
    /// Test exhaustively up to max_exhaustive_bits, even if the unit's reference is slow.
    bool every_input = false;
};

/// Whether these options try every input of the unit.
bool is_exhaustive(const Unit& unit, const AccuracyOptions& options);

/// Returns nothing for a unit that is exact by definition.
std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const AccuracyOptions& options);

/// Measures the error on these operations alone, which must be valid for the unit. `file` names
/// their source in the report.
std::optional<AccuracyReport> measure_accuracy(const Unit& unit, const Operations& operations,
                                               const std::string& file, int jobs);

/// Warnings about operations that failed, and about a unit that exceeds its allowed error or is not
/// monotonic when it should be.
std::vector<std::string> accuracy_warnings(const Unit& unit, const AccuracyReport& accuracy);

} // namespace flmagen
