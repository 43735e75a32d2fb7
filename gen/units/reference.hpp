// What a unit's results are judged against.
#pragma once

#include "gen/formats/format.hpp"

#include <functional>
#include <vector>

namespace flmagen {

/// The operands of a unit that computes a function of one fixed-point number.
struct Domain {
    Integer inputs;       ///< The words below this are valid.
    std::string interval; ///< The valid range in real numbers, for messages.
    /// Draws an input near a boundary in the unit's logic, such as that between two table entries.
    std::function<Integer(Random&)> boundary;
};

struct Reference {
    /// The true result for real operands. For a dot unit it is the true value of one term. It is
    /// empty if the unit is exact by definition.
    std::function<Real(const std::vector<Real>&)> function{};
    /// A faster, double-precision `function`, for units that have a domain.
    std::function<double(double)> quick{};
    std::optional<Domain> domain{};
    int rms_bits = 0; ///< A dot unit's rms error is given in units of 2^-rms_bits.

    std::optional<double> max_ulp{}; ///< The error that the unit is meant to stay below.
    /// A proved bound on the error over all inputs, which holds however few a run tries.
    std::optional<double> proved_ulp{};
    /// Set for an increasing function of one float, whose monotonicity is checked by comparing
    /// neighbouring inputs. It lists the inputs after which a table's address changes. The result
    /// is likeliest to decrease there, and random operands would seldom hit them.
    std::function<std::vector<Integer>()> seams{};
    bool monotonic = false; ///< Whether the unit is meant to be monotonic.
    std::string advice{}; ///< What to tell a user whose unit misses `max_ulp` or is not monotonic.
    std::string overflow_advice{}; ///< What to tell a user whose sums overflow the accumulator.
};

/// a + b, or a - b if the third operand is set.
inline Real true_sum(const std::vector<Real>& in) {
    return in[2].is_zero() ? in[0] + in[1] : in[0] - in[1];
}
inline Real true_product(const std::vector<Real>& in) { return in[0] * in[1]; }
inline Real true_multiply_add(const std::vector<Real>& in) { return in[0] * in[1] + in[2]; }

} // namespace flmagen
