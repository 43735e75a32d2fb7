// A segment's slope and curvature are estimated from a few of its points, and rounded to radix-4
// digits. Each input of the segment then allows a range of values for the constant term, and the
// segment fits if those ranges intersect. A fit is therefore checked on every input. The rules and
// numbers here decide the result bits of every fitted unit, so they must not change.
#include "gen/fitting/fit.hpp"

#include "base/error.hpp"

#include <cmath>

namespace flmagen {
namespace {

using Segment = Piecewise::Segment;

/// A safety margin for the rounding of the true values to doubles.
constexpr double fit_margin_ulp = 1e-5;
constexpr int most_fit_guard_bits = 6;
/// The range of slope precisions to try. At a precision of k, the slope's LSB moves the far end of
/// a segment by 2^-k ulp.
constexpr int least_slope_bits = -1;
constexpr int most_slope_bits = 4;
/// If the best uniform fit has more than most_easy_entries segments, non-uniform segments are tried
/// too, up to most_unequal_entries of them.
constexpr std::size_t most_easy_entries = 1024;
constexpr std::size_t most_unequal_entries = 4096;
constexpr std::array unequal_addresses = {4, 6, 8};

/// The weights of the energy estimate that ranks fits, roughly in fJ on ASAP7.
struct FitCosts {
    double adder_bit = 2;
    double column_level = 0.4; ///< Per bit of an entry, times the address bits.
    double stored_bit = 0.005; ///< Penalizes area, so that no table doubles for a slight gain.
    double unequal = 2;        ///< The energy of a multiplexer tree, relative to a quiet ROM.
};
constexpr FitCosts fit_costs;

double cost_of(const Piecewise& at) {
    const auto row_bits = [&](int width, int digits, int shift) {
        int bits = 0;
        for (int i = 0; i < digits; ++i)
            bits += std::clamp(width + 2 + shift + 2 * i, 1, width + 2);
        return bits;
    };
    const int slope_digits = at.digits(&Segment::slope);
    const int bend_digits = at.digits(&Segment::bend);
    const int square_bits = bend_digits == 0 ? 0 : 2 * at.low_bits() - 1 - at.square_dropped;
    const int adder_bits = row_bits(at.low_bits(), slope_digits, at.slope_shift) +
                           row_bits(square_bits, bend_digits, at.bend_shift) +
                           square_bits * square_bits / 4 +
                           (slope_digits + bend_digits > 0 ? at.y_bits / 2 : 0);
    const double width = at.y_bits + at.guard + 2 * (slope_digits + bend_digits);
    const auto entries = static_cast<double>(at.segments.size());
    const int levels = flma::bit_length<std::int64_t>(std::ssize(at.segments) - 1);
    return fit_costs.adder_bit * adder_bits + fit_costs.stored_bit * width * entries +
           fit_costs.column_level * width * levels * (at.is_uniform() ? 1 : fit_costs.unequal);
}

class Fitter {
public:
    Fitter(const Truths& truths, const FitWishes& wishes)
        : truths_(truths), wishes_(wishes), x_bits_(truths.operand.bits),
          reversal_(truths.steps.back() < truths.steps.front() ? std::ssize(truths.steps) - 1 : 0) {
    }

    Piecewise best() && {
        const int first = wishes_.degree.value_or(0);
        const int last = wishes_.degree.value_or(2);
        for (int degree = first; degree <= last; ++degree) try_equal_segments(degree);
        if (!best_ || (!wishes_.address && best_->segments.size() > most_easy_entries))
            for (int degree = first; degree <= last; ++degree) try_unequal_segments(degree);
        if (best_) return std::move(*best_);
        throw InputError("no table of a usable size keeps the error of --f below {} ulp, for "
                         "example near x = {}; give the operand or the result fewer bits, or "
                         "raise --max-ulp{}",
                         wishes_.max_ulp, truths_.operand_at(hardest_ ^ reversal_),
                         wishes_.degree || wishes_.address ? ", or leave out --degree and --address"
                                                           : "");
    }

private:
    [[nodiscard]] double truth(std::int64_t place) const {
        return truths_.steps[place ^ reversal_];
    }

    /// Estimates the coefficient of u^2 from three points of the segment.
    [[nodiscard]] double curvature(std::int64_t start, int bits) const {
        if (bits < 2) return 0;
        const std::int64_t last = (std::int64_t{1} << bits) - 1;
        const std::int64_t middle = last / 2;
        const auto chord = [&](std::int64_t u) {
            return (truth(start + u) - truth(start)) / static_cast<double>(u);
        };
        return (chord(last) - chord(middle)) / static_cast<double>(last - middle);
    }

    /// Sets the segment's constant term. Returns false if no constant keeps all its inputs within
    /// the error bound.
    bool find_value(const Piecewise& at, Segment& segment) const {
        const double allowed = wishes_.max_ulp - fit_margin_ulp;
        std::int64_t least = std::numeric_limits<std::int64_t>::min();
        std::int64_t most = std::numeric_limits<std::int64_t>::max();
        const std::int64_t count = std::int64_t{1} << segment.bits;
        // An odd stride visits every input, and distant ones early, so that a miss shows soon.
        const std::int64_t stride = (count * 5 / 8) | 1;
        for (std::int64_t i = 0; i < count && least <= most; ++i) {
            const std::int64_t u = i * stride & (count - 1);
            const double steps = truth(segment.start + u);
            const std::int64_t terms = at.terms(segment, u);
            const auto lowest =
                std::max(truths_.lowest(), static_cast<std::int64_t>(std::ceil(steps - allowed)));
            const auto highest =
                std::min(truths_.highest(), static_cast<std::int64_t>(std::floor(steps + allowed)));
            least = std::max(least, (lowest << at.guard) - terms);
            most = std::min(most, ((highest + 1) << at.guard) - 1 - terms);
        }
        if (least > most) return false;
        // At degree 0, take the allowed constant that is nearest to the middle input's true value.
        segment.value =
            at.degree > 0 ? (least + most + 1) >> 1
                          : std::clamp<std::int64_t>(std::llround(truth(segment.start + count / 2)),
                                                     least, most);
        return true;
    }

    [[nodiscard]] std::optional<Segment> fitted(const Piecewise& at, std::int64_t start,
                                                int bits) const {
        Segment segment{start, bits};
        if (at.degree == 0 || bits == 0)
            return find_value(at, segment) ? std::optional(segment) : std::nullopt;
        // The weight of each coefficient's LSB, as a power of 2.
        const int slope_unit = at.slope_shift - at.guard;
        const int bend_unit = at.bend_shift - at.guard - at.square_dropped - 1;
        const double wanted = at.degree == 2 ? std::clamp(curvature(start, bits),
                                                          -largest_curvature_, largest_curvature_)
                                             : 0;
        const double bend = std::round(std::ldexp(wanted, -bend_unit));
        segment.bend = flma::radix4_digits(Integer(bend));
        const std::int64_t last = (std::int64_t{1} << bits) - 1;
        const auto span = static_cast<double>(last);
        const double slope = std::ldexp((truth(start + last) - truth(start)) / span -
                                            std::ldexp(bend, bend_unit) * span,
                                        -slope_unit);
        const double nearest = std::round(slope);
        const double side = slope < nearest ? -1 : 1;
        for (const double tried : {nearest, nearest + side, nearest - side}) {
            segment.slope = flma::radix4_digits(Integer(tried));
            if (find_value(at, segment)) return segment;
        }
        return std::nullopt;
    }

    /// Fits a segment to the range, and appends it. With `unequal`, a range that does not fit is
    /// halved until each part does.
    bool add_segments(Piecewise& at, std::int64_t start, int bits, bool unequal) {
        if (unequal && at.segments.size() >= most_unequal_entries) return false;
        if (std::optional<Segment> segment = fitted(at, start, bits)) {
            at.segments.push_back(std::move(*segment));
            return true;
        }
        hardest_ = start;
        return bits > 0 && unequal && add_segments(at, start, bits - 1, true) &&
               add_segments(at, start + (std::int64_t{1} << (bits - 1)), bits - 1, true);
    }

    /// Returns whether this shape fits, and keeps the fit if it is the cheapest so far.
    bool try_shape(int degree, int address, int guard, int slope_bits, bool unequal) {
        const int bits = x_bits_ - address;
        Piecewise at{
            x_bits_, truths_.result.bits,      truths_.least_word() ^ reversal_, degree, address,
            guard,   guard - bits - slope_bits};
        if (degree == 2) {
            largest_curvature_ = 0;
            for (std::int64_t i = 0; i < 1 << address; ++i)
                largest_curvature_ =
                    std::max(largest_curvature_, std::abs(curvature(i << bits, bits)));
            const int square_bits =
                guard + 1 + std::ilogb(std::ldexp(largest_curvature_, 2 * bits) + 1);
            at.square_dropped = std::max(0, 2 * bits - 1 - square_bits);
            // The slope makes up for three quarters of the curvature's rounding.
            at.bend_shift = guard - (2 * bits - 1 - at.square_dropped) - (slope_bits - 1);
        }
        if (!unequal && !fitted(at, hardest_ >> bits << bits, bits)) return false;
        for (std::int64_t i = 0; i < 1 << address; ++i)
            if (!add_segments(at, i << bits, bits, unequal)) return false;
        if (!best_ || cost_of(at) < cost_of(*best_)) best_ = std::move(at);
        return true;
    }

    /// Tries each precision of the slope, with the fewest guard bits that fit.
    bool try_address(int degree, int address) {
        if (degree == 0) return try_shape(0, address, 0, 0, false);
        if (!try_shape(degree, address, most_fit_guard_bits, most_slope_bits, false)) return false;
        int enough = most_fit_guard_bits + 1;
        for (int slope_bits = least_slope_bits; slope_bits <= most_slope_bits; ++slope_bits)
            for (int guard = 0; guard < enough; ++guard)
                if (try_shape(degree, address, guard, slope_bits, false)) enough = guard;
        return true;
    }

    /// Tries the fewest uniform segments that fit, and also twice as many, which may need narrower
    /// coefficients.
    void try_equal_segments(int degree) {
        int fits = 0;
        const int last = std::min(wishes_.address.value_or(max_fit_address), x_bits_ - degree);
        for (int address = wishes_.address.value_or(0); address <= last && fits < 2; ++address)
            fits += try_address(degree, address) ? 1 : 0;
    }

    void try_unequal_segments(int degree) {
        constexpr int guard = 3;
        constexpr int slope_bits = 2;
        for (const int address :
             wishes_.address ? std::vector{*wishes_.address}
                             : std::vector(unequal_addresses.begin(), unequal_addresses.end()))
            if (address <= x_bits_ - degree)
                try_shape(degree, address, degree == 0 ? 0 : guard, slope_bits, true);
    }

    const Truths& truths_;
    const FitWishes& wishes_;
    int x_bits_;
    std::int64_t reversal_;
    std::optional<Piecewise> best_;
    std::int64_t hardest_ = 0; ///< Where a segment last failed to fit. Each trial starts there.
    /// The largest curvature among the longest segments. It sets the squarer's width.
    double largest_curvature_ = 0;
};

} // namespace

Piecewise fit(const Truths& truths, const FitWishes& wishes) {
    return Fitter(truths, wishes).best();
}

} // namespace flmagen
