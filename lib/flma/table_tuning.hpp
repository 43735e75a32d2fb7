// Tunes the ROM entries so that each segment's error is centred on zero. It tries every input, so
// it applies only to narrow units.
#pragma once

#include "flma/table.hpp"

namespace flma {

inline constexpr int max_tuned_x_bits = 24;

class Tuner {
public:
    /// Prepares the reference values for tables with this shape's function and widths.
    explicit Tuner(const TableShape& shape);

    /// Adjusts the first table's entries, and sets `worst_ulp` and `monotonic`. It stops at the
    /// first segment whose error reaches `max_ulp`, or that is not monotonic when `must_rise` is
    /// set. Those two arguments have no other effect.
    void tune(Tables& tables, double max_ulp, bool must_rise) const;

private:
    struct Trial;
    /// The function and its next two Taylor coefficients, in ulps and steps of x.
    struct Anchor {
        double value;
        double slope;
        double bend;
    };

    [[nodiscard]] Trial try_inputs(const TableFunction<std::int64_t>& model, std::int64_t first,
                                   std::int64_t end) const;

    int spacing_bits_ = 0;
    std::vector<Anchor> anchors_; ///< Empty if there are too many inputs or the result is too wide.
};

} // namespace flma
