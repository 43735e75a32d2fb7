// Centres each segment's error by trying all its inputs, where they are few enough.
#pragma once

#include "flma/table.hpp"

namespace flma {

inline constexpr int max_tuned_x_bits = 24;

class Tuner {
public:
    /// For tables of this function and these widths.
    explicit Tuner(const TableShape& shape);

    /// Moves the first table's entries, and sets `worst_ulp` and `monotonic`. It gives up at the
    /// first segment that misses `max_ulp`, or that falls if that is forbidden; nothing else
    /// depends on those two.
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
    std::vector<Anchor> anchors_; ///< None where the inputs are too many, or the result too wide.
};

} // namespace flma
