// What a unit's results are judged against.
#pragma once

#include "gen/formats/format.hpp"

#include <functional>
#include <vector>

namespace flmagen {

/// The operands of a unit that computes a function of one fixed-point number.
struct Domain {
    Integer inputs;       ///< The words below this are valid.
    std::string interval; ///< The same in real numbers, for messages.
    /// A word next to which the unit takes another path, such as another entry of a table.
    std::function<Integer(Random&)> boundary;
};

struct Reference {
    /// The true result for real operands; of a dot unit, the true value of one term. It is empty
    /// if the unit is exact by definition.
    std::function<Real(const std::vector<Real>&)> function{};
    /// The same in double precision, where the unit has a domain.
    std::function<double(double)> quick{};
    std::optional<Domain> domain{};
    int rms_bits = 0; ///< A dot unit's rms error is given in units of 2^-rms_bits.

    std::optional<double> max_ulp{}; ///< The error that the unit is meant to stay below.
    /// What is known of the error on all inputs, however few a run tries.
    std::optional<double> proved_ulp{};
    /// Given for a rising function of one float, whose neighbouring inputs are compared to tell
    /// whether it is monotonic. It lists the words after which a table's address changes. A result
    /// is likeliest to fall there, and random operands would seldom hit them.
    std::function<std::vector<Integer>()> seams{};
    bool monotonic = false;        ///< Whether it is meant to be.
    std::string advice{};          ///< For a user whose unit misses one of those two.
    std::string overflow_advice{}; ///< For one whose sums leave their accumulator.
};

/// a + b, or a - b if the third operand is set.
inline Real true_sum(const std::vector<Real>& in) {
    return in[2].is_zero() ? in[0] + in[1] : in[0] - in[1];
}
inline Real true_product(const std::vector<Real>& in) { return in[0] * in[1]; }
inline Real true_multiply_add(const std::vector<Real>& in) { return in[0] * in[1] + in[2]; }

} // namespace flmagen
