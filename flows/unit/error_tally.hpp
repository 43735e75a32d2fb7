// Compares a unit's results with its reference, and classes each operation as measured, special,
// out of range or failed.
#pragma once

#include "gen/units/unit.hpp"
#include "reports/report.hpp"

namespace flmagen {

class ErrorTally {
public:
    explicit ErrorTally(const Unit& unit) : unit_(&unit) {}

    void judge(const Operation& operation, const Values& results);
    /// The error of a unit that has a domain, by MPFR.
    [[nodiscard]] double function_error(const Integer& x, const Integer& y) const;

    /// Adds an error to the histogram, from which the share of misrounded results follows.
    void count(double error_ulp);
    /// Keeps the error if it is the worst so far.
    void offer(double error_ulp, const Values& operands);
    [[nodiscard]] double worst_ulp() const { return worst_ulp_; }

    void add(const ErrorTally& other);
    /// The report lacks what the caller fills in: the operands' source, `falling_steps` and
    /// `output_sum`.
    [[nodiscard]] AccuracyReport report() const;

    std::uint64_t falling_steps = 0;
    std::uint64_t boundary_inputs = 0;
    Integer output_sum = 0;

private:
    struct Truth {
        Real value;
        Real norm_squared{}; ///< The squared 2-norm of a vector's terms.
    };
    enum class Verdict { measured, special, out_of_range, failed };

    /// The exact result for the operand words. Where `reals` has the unrounded number behind a
    /// word, that is used in its place.
    [[nodiscard]] Truth truth_of(const Values& operands,
                                 const std::vector<RandomReal>& reals = {}) const;
    /// Adds a vector's squared errors against the exact sums of its rounded and its unrounded
    /// operands.
    void count_vector(const Operation& operation, const Truth& truth, const Real& value);
    [[nodiscard]] Verdict verdict(const Truth& truth, const Real& value, bool overflow) const;
    [[nodiscard]] std::string describe_operation(const Values& operands) const;

    const Unit* unit_;
    double worst_ulp_ = -1;
    Values worst_input_;
    /// Up to 2 ulp, and one bin for all that is larger.
    std::array<std::uint64_t, 2 * AccuracyReport::bins_per_ulp + 1> histogram_{};
    std::uint64_t special_ = 0;
    std::uint64_t out_of_range_ = 0;
    std::uint64_t failed_ = 0;
    Values failed_input_;
    /// The sum of the vectors' squared errors, in the units of rms_error.
    double squared_errors_ = 0;
    std::uint64_t vectors_ = 0;
    double total_squared_errors_ = 0; ///< The same for total_rms_error.
    std::uint64_t total_vectors_ = 0;
};

} // namespace flmagen
