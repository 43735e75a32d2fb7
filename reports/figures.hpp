// The figures that tables and plots take from many reports at once.
#pragma once

#include "reports/report.hpp"

#include <cmath>

namespace flmagen {

struct Figure {
    const char* label;
    Value (*of)(const Report&); ///< Absent if the run did not produce it.

    /// NaN if it is absent.
    double operator()(const Report& report) const {
        return as_number(of(report)).value_or(std::nan(""));
    }
    [[nodiscard]] bool is_in(const Report& report) const { return of(report).index() != 0; }
};

template <class T>
Value value_of(const std::optional<T>& value) {
    return value ? Value(*value) : Value();
}

namespace figures {

extern const Figure max_ulp;
extern const Figure rms_error;
extern const Figure total_rms_error;
extern const Figure misrounded_percent;
extern const Figure monotonic;
/// AccuracyReport::lost, or absent if that is zero.
extern const Figure lost;
extern const Figure full_adders;
extern const Figure half_adders;
extern const Figure adder_bits;
extern const Figure estimated_area;
extern const Figure cycles;
extern const Figure cycles_per_vector;
extern const Figure frequency;
extern const Figure area;
extern const Figure area_per_lane;
extern const Figure energy;
extern const Figure zero_delay_energy;
extern const Figure routed_energy;

} // namespace figures
} // namespace flmagen
