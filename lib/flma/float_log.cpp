// Derives FloatLog's tables, and bounds their error. The rules and numbers here decide every unit's
// bits, so they must not change.
#include "flma/float_log.hpp"

#include "flma/internal/float_trial.hpp"
#include "flma/real.hpp"
#include "flma/table_derive.hpp"

namespace flma {
namespace {

/// Up to this many fraction bits, a ROM holds the logarithm of every significand.
constexpr int widest_direct_log = 8;
/// Up to this many fraction bits, one range reduction and a cubic series are enough.
constexpr int widest_reduced_log = 24;
/// Every input is tried if the fraction has at most this many bits, and the exponent and the
/// fraction together have at most `most_tried_bits`.
constexpr int widest_tried_log = 12;
constexpr int most_tried_bits = 18;
constexpr int most_log_guard_bits = 4;
constexpr int most_extra_address_bits = 2;

double two_to(int exponent) { return std::ldexp(1.0, exponent); }

/// The most that a truncated squarer loses in its dropped columns, for a magnitude of `bits` bits.
/// The result is in units of the lowest column that it keeps.
double dropped_square(int bits, int dropped) {
    const Integer ones = power_of_two(std::max(bits, 0)) - 1;
    const Integer lost = ones * ones - 2 * shifted<Integer>(half_square(ones, dropped), dropped);
    return std::ldexp(lost.get_d(), -dropped - 1);
}

struct LogGuards {
    int address = 0;
    int far = 0;
    int near = 0;
};

FloatLogShape log_shape(Layout layout, LogGuards guards) {
    const int F = layout.F;
    FloatLogShape at{.layout = layout,
                     .address = F,
                     .cut = F + 3 + guards.far,
                     .near_cut = 2 * F + 3 + guards.near};
    if (F > widest_direct_log) {
        at.squared = F + 3 + guards.near;
        if (layout.base == Base::two) at.scale_cut = F + 3 + bit_length<std::int64_t>(F / 2);
    }
    if (F > widest_reduced_log) {
        at.address = 0;
        at.series = (F + 5) / 2;
        at.cut = F + at.series + 6 + guards.far;
    } else if (F > widest_direct_log) {
        at.address = std::max(std::min(F / 2 + 1, 6), divided_up(F + 1, 3)) + guards.address;
        at.multiplier = (at.address + 1) | 1;
        at.cube_address = std::max(0, F - 2 * at.address + guards.near);
    }
    at.near_cut = std::max({at.near_cut, at.cut, at.residual_cut()});
    return at;
}

/// Fills the tables, and keeps what the bound needs to know of each segment.
class LogFiller {
public:
    LogFiller(const FloatLogShape& shape, int near_guard)
        : at_(shape), F_(shape.layout.F), near_guard_(near_guard),
          precision_(working_precision(shape.near_cut)),
          unit_(shape.direct() && shape.layout.base == Base::two ? ln2(precision_) : real(1, 0)),
          two_(ln2(precision_) / unit_), tables_{shape} {
        fill_exponents();
        if (at_.scale_cut > 0) fill_scale();
        if (at_.series > 0) {
            tables_.wide =
                *derive_tables({.function = Function::log, .x_bits = F_, .y_bits = at_.cut});
            return;
        }
        fill_entries();
        if (at_.direct()) return;
        fill_cubes();
        const auto [least, most] = far_errors();
        tables_.far_offset = std::round(-(least + most) / 2 * two_to(at_.cut));
    }

    [[nodiscard]] FloatLogTables& tables() { return tables_; }

    /// far_bound and near_bound give the error bounds for x outside and inside [1/2, 2), in ulps of
    /// the result. They do not apply to a direct table.
    [[nodiscard]] double far_bound() const {
        const double ln_two = two_.to_double();
        if (tables_.wide) return with_rounding(in_ulps(wide_error(), ln_two));
        const auto [least, most] = far_errors();
        const double offset = tables_.far_offset.get_d() * two_to(-at_.cut);
        return with_rounding(in_ulps(std::max(-(least + offset), most + offset), ln_two));
    }
    [[nodiscard]] double near_bound() const {
        if (tables_.wide) {
            // ln(1 + z) is just below z, and so may lie in the binade below it.
            const double least = two_to(-at_.series) * 0.99;
            return with_rounding(
                std::max(in_ulps(wide_error(), least), series_ulps(two_to(-at_.series))));
        }
        double worst = series_ulps(two_to(-at_.address - 1));
        for (const Segment& segment : segments_) {
            const double rest = series_error(segment.largest_residual);
            if (!segment.is_first)
                worst = std::max(
                    worst, in_ulps(rest + std::abs(segment.value_error), std::log(segment.start)));
            if (!segment.is_last)
                worst = std::max(worst, in_ulps(rest + std::abs(segment.value_error - two_error()),
                                                -std::log(segment.end / 2)));
        }
        return with_rounding(worst);
    }

private:
    /// The significands from `start` to `end` that one entry serves.
    struct Segment {
        double start;
        double end;
        bool is_first;
        bool is_last;
        double least_residual;
        double most_residual;
        double largest_residual;
        double value_error; ///< The rounding error of the entry's value.
        double cut_error;   ///< That error once the value is truncated to the far sum's bits.
    };

    [[nodiscard]] Real real(const Integer& value, int bits) const {
        return ldexp(Real(value, precision_), -bits);
    }
    [[nodiscard]] Integer at_cut(const Real& value) const {
        return ldexp(value, at_.cut).nearest();
    }
    [[nodiscard]] double two_error() const {
        return (real(at_cut(two_), at_.cut) - two_).to_double();
    }

    /// Fills the two tables of exponent * ln 2. Both exponents of an x in [1/2, 2) select the same
    /// entry of the high table, and that entry is 0.
    void fill_exponents() {
        const int low_count = 1 << at_.low_exponent_bits();
        const int bias = at_.layout.bias();
        for (int low = 0; low < low_count; ++low)
            tables_.low_exponents.push_back(at_cut(real(low - bias % low_count, 0) * two_));
        for (int high = 0; high <= at_.layout.special() / low_count; ++high)
            tables_.high_exponents.push_back(
                at_cut(real((high - bias / low_count) * low_count, 0) * two_));
    }

    void fill_scale() {
        tables_.scale = radix4_digits(ldexp(real(1, 0) / two_, at_.scale_cut).nearest());
        tables_.scale_offset = (scale_rows() + 1) / 2;
    }
    [[nodiscard]] long scale_rows() const {
        return std::ssize(tables_.scale) - std::ranges::count(tables_.scale, 0);
    }

    void fill_entries() {
        const int below = F_ - at_.address;
        const int size = 1 << below;
        for (int address = 0; address < 1 << at_.address; ++address)
            add_entry(address * size, address == 0 && below > 0 ? size / 2 : size);
        if (below > 0) add_entry(size / 2, size / 2);
    }

    /// Adds the entry that serves the `count` fractions that start at `first`.
    void add_entry(int first, int count) {
        const int one = 1 << F_;
        const Real start = real(one + first, F_);
        const Real end = real(one + first + count - 1, F_);
        const bool is_last = first + count == one;
        FloatLogEntry<Integer> entry;
        Real reciprocal = real(1, 0) / start;
        if (!at_.direct()) {
            // For significands next to 1 and 2 the reciprocal is a power of 2, so that the residual
            // is exactly x - 1.
            const Integer whole = first == 0 || is_last
                                      ? power_of_two(at_.multiplier - int{is_last})
                                      : ldexp(real(2, 0) / (start + end), at_.multiplier).nearest();
            reciprocal = real(whole, at_.multiplier);
            entry.reciprocal = radix4_digits(whole);
            const int segment_start = first >> (F_ - at_.address) << (F_ - at_.address);
            entry.offset = whole * (one + segment_start) - power_of_two(at_.residual_cut()) -
                           digit_rows<Integer>(0, entry.reciprocal, 0);
        }
        // Above sqrt(2) the entry includes the same rounded ln 2 as the exponent's table, so that
        // the two cancel exactly for an x just below 1.
        const bool upper = real(2, 0) < start * start;
        const Real exact = -log(reciprocal) / unit_;
        const Real own = upper ? exact - two_ : exact;
        const Real nearest_to_zero = (upper ? log(ldexp(end, -1)) : log(start)) / unit_;
        const int wanted =
            nearest_to_zero.is_zero()
                ? 0
                : F_ + 2 + near_guard_ - static_cast<int>(nearest_to_zero.exponent());
        const int bits = std::clamp(wanted, at_.cut, at_.near_cut);
        const int fine = at_.near_cut - at_.cut;
        entry.value = (ldexp(own, bits).nearest() << (at_.near_cut - bits)) +
                      (gated(upper, at_cut(two_)) << fine);

        const double least = (start * reciprocal).to_double() - 1;
        const double most = (end * reciprocal).to_double() - 1;
        segments_.push_back({start.to_double(), end.to_double(), first == 0, is_last, least, most,
                             std::max(-least, most),
                             (real(entry.value, at_.near_cut) - exact).to_double(),
                             (real(entry.value >> fine, at_.cut) - exact).to_double()});
        tables_.entries.push_back(std::move(entry));
    }

    [[nodiscard]] int cube_bits() const {
        return std::min(at_.near_cut, F_ + at_.address + 5 + near_guard_);
    }
    [[nodiscard]] int cube_step_bits() const { return at_.address + at_.cube_address; }

    /// Tabulates r^3 / 3 at the midpoint of each step. The first entry is 0, because x = 1 uses it.
    void fill_cubes() {
        double largest = 0;
        for (const Segment& segment : segments_)
            largest = std::max(largest, segment.largest_residual);
        tables_.cubes = {0};
        for (int i = 1; i <= largest * two_to(cube_step_bits()); ++i) {
            const Real r = real(2 * i + 1, cube_step_bits() + 1);
            tables_.cubes.emplace_back(ldexp(r * r * r / real(3, 0), cube_bits()).nearest()
                                       << (at_.near_cut - cube_bits()));
        }
    }

    /// The lowest and highest signed error in the magnitude of a far sum, before `far_offset` is
    /// added.
    [[nodiscard]] std::pair<double, double> far_errors() const {
        const double unit = two_to(-at_.cut);
        const double exponents = unit / 2 * (tables_.high_exponents.size() > 1 ? 2 : 1);
        double least = HUGE_VAL;
        double most = -HUGE_VAL;
        for (const Segment& it : segments_) {
            const double r = it.largest_residual;
            const double square =
                r * two_to(-at_.squared) +
                unit * dropped_square(magnitude_bits(r), 2 * at_.squared - at_.cut);
            // Truncating the residual, and taking the one's complement of a negative sum, each cost
            // up to one unit of the last bit.
            least =
                std::min(least, it.cut_error - std::pow(std::max(0.0, it.most_residual), 3) / 3 -
                                    (at_.residual_cut() > at_.cut ? unit : 0));
            most = std::max(most, it.cut_error - std::pow(std::min(0.0, it.least_residual), 3) / 3 +
                                      std::pow(r, 4) / 3 + square + unit);
        }
        return {least - exponents, most + exponents};
    }

    [[nodiscard]] int magnitude_bits(double residual) const {
        return std::ilogb(residual) + 1 + at_.squared;
    }

    /// The largest error of the series in a near sum, for a residual of up to r.
    [[nodiscard]] double series_error(double r) const {
        const double unit = two_to(-at_.near_cut);
        // The squarer's operand is truncated, and the sum may be negated by one's complement.
        const double square =
            r * two_to(-at_.squared) +
            unit * (1 + dropped_square(magnitude_bits(r), 2 * at_.squared - at_.near_cut));
        const double step = two_to(-cube_step_bits());
        const double whole_cube = r * r * r / 3;
        // An entry that rounds to 0 is off by no more than the cube itself.
        const double tabled_cube = (r + step) * (r + step) * (step / 2 + two_to(-at_.squared)) +
                                   std::min(std::pow(r + step, 3) / 3, two_to(-cube_bits() - 1));
        return square + std::pow(r, 4) / 3 +
               (tables_.wide || r < step ? whole_cube
                                         : std::max(tabled_cube, std::pow(step, 3) / 3));
    }

    /// The worst error in ulps over the inputs within `reach` of 1, whose residual is x - 1.
    [[nodiscard]] double series_ulps(double reach) const {
        double worst = 0;
        for (int k = std::ilogb(reach); k > -F_ - 1; --k) {
            // The result is at least 2^(k-1) but for the first few x above 1 + 2^(k-1).
            const double least = two_to(k - 1);
            worst = std::max({worst, in_ulps(series_error(two_to(k) * (1 + two_to(-20))), least),
                              in_ulps(series_error(least * (1 + least)),
                                      k > -F_ ? least * (1 - least) : least)});
        }
        return worst;
    }

    /// The error of a wide format's sum. It covers the table method's own error, the rounding of
    /// the two exponent entries, and the one's complement of a negative sum.
    [[nodiscard]] double wide_error() const {
        return (tables_.wide->worst_ulp + 2) * two_to(-at_.cut);
    }

    /// Converts an absolute error in ln x to ulps of the result, where |ln x| is at least `least`.
    [[nodiscard]] double in_ulps(double error, double least) const {
        const double gain = at_.scale_cut > 0 ? 1 / two_.to_double() : 1;
        return gain * error * two_to(F_ - std::ilogb(gain * least));
    }

    /// Adds the half ulp of the final rounding. In base 2 it also adds the error of multiplying by
    /// log2 e, in which the normalized ln x, the constant and the partial products all lose low
    /// bits.
    [[nodiscard]] double with_rounding(double ulps) const {
        const double scaling = at_.scale_cut > 0 ? (static_cast<double>(scale_rows()) / 2 + 3) *
                                                       two_to(F_ - at_.scale_cut)
                                                 : 0;
        return 0.5 + ulps + scaling;
    }

    FloatLogShape at_;
    int F_;
    int near_guard_;
    int precision_;
    Real unit_; ///< The tables hold natural logarithms divided by this: 1 or ln 2.
    Real two_;  ///< The logarithm of 2, as the tables hold it.
    FloatLogTables tables_;
    std::vector<Segment> segments_;
};

struct LogErrors {
    double far;
    double near;
};

LogErrors log_trial(const FloatLogTables& tables) {
    const Layout layout = tables.shape.layout;
    const FloatLog<std::int64_t> model(tables);
    const auto truth = [&](long double x) {
        return layout.base == Base::e ? std::log(x) : std::log2(x);
    };
    const auto worst_of = [&](std::int64_t first, std::int64_t end) {
        return internal::worst_error(layout, model, truth, first << layout.F, end << layout.F);
    };
    const int bias = layout.bias();
    return {std::max(worst_of(bias + 1, layout.special()), worst_of(1, bias - 1)),
            worst_of(bias - 1, bias + 1)};
}

} // namespace

std::shared_ptr<const FloatLogTables> derive_float_log(Layout layout) {
    internal::check_function_layout(layout);
    const bool tried = layout.F <= widest_direct_log ||
                       (layout.F <= widest_tried_log && layout.E + layout.F <= most_tried_bits);
    for (int address = 0; address <= most_extra_address_bits; ++address)
        for (LogGuards guards{address}; std::max(guards.far, guards.near) <= most_log_guard_bits;) {
            LogFiller filler(log_shape(layout, guards), guards.near);
            FloatLogTables& tables = filler.tables();
            const LogErrors errors =
                tried ? log_trial(tables) : LogErrors{filler.far_bound(), filler.near_bound()};
            tables.error_ulp = std::max(errors.far, errors.near);
            if (tables.error_ulp < internal::allowed_float_ulp)
                return std::make_shared<const FloatLogTables>(std::move(tables));
            // The near sum uses ln 2 as rounded for the far sum, so reducing its error may take
            // more guard bits in both sums.
            const bool widens_far =
                errors.far >= internal::allowed_float_ulp || guards.near > guards.far + 1;
            ++(widens_far ? guards.far : guards.near);
        }
    throw std::logic_error("no tables keep this float's log below 1 ulp");
}

} // namespace flma
