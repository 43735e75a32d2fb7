// Derives FloatExp's tables. The rules and numbers here decide every unit's bits, so they must not
// change.
#include "flma/float_exp.hpp"

#include "flma/internal/float_trial.hpp"
#include "flma/table_contents.hpp"

namespace flma {
namespace {

constexpr int widest_direct_power = 8; ///< Up to this many fraction bits, 2^f is a single ROM.
constexpr int widest_linear_power = 15;
/// Up to this many fraction bits, the table method needs only one range reduction.
constexpr int widest_single_power = 24;
constexpr int widest_tried_exp = 12; ///< Up to this many fraction bits, every input is tried.
constexpr int most_exp_rungs = 40;
/// A range reduction has at most this many address bits. A wider range takes two reductions.
constexpr int widest_reduction = 8;
constexpr int first_reduction_bits = 6;
/// The last reduction's address ends at 2^-1, so its residual is below 1/4 + ln(2)/2.
constexpr double largest_exp_residual = 0.5966;
/// The tables for e^x of a float32 are narrower than the error bound can justify. Trying all inputs
/// takes too long to do here, so scripts/test-every-float32 does it, and checks this error figure.
constexpr int float32_rung = 4;
constexpr double float32_error_ulp = 0.958;

/// The shape of the tables that exponentiate the residual. `rung` numbers the candidate shapes,
/// each of which costs a little more than the one before.
TableShape power_shape(Layout layout, bool binary, int rung) {
    const int F = layout.F;
    TableShape at{.base = binary ? Base::two : Base::e, .y_bits = F, .midpoints = true};
    if (F <= widest_direct_power) {
        at.x_bits = at.address = F + 1 + rung / 4;
        at.cut = F;
    } else if (F <= widest_linear_power) {
        at.x_bits = F + 3 + rung % 4 / 2 + rung / 8;
        at.address = F / 2 + 1;
        at.multiplier = (F - at.address + 1) / 2 * 2 + rung / 4 * 2;
        at.cut = F + 2 + (rung % 4 + 1) / 2 + rung / 8;
    } else {
        const int reach = divided_up(F, 3) + 2;
        const bool single = F <= widest_single_power;
        at.address = single ? divided_up(F + 1, 3) : std::min(8, reach / 2);
        at.reductions = single ? 1 : 1 + divided_up(reach - at.address, 7);
        if (!single) at.step = divided_up(reach - at.address, at.reductions - 1);
        at.multiplier = at.address + at.address % 2;
        at.cut = F + 3 + rung / 4;
        at.x_bits = F + 3 + (rung + 1) / 4;
        at.inner_cut = F + 3 + (rung + 2) / 4;
        at.square_cut = F + 4 + (rung + 3) / 4;
    }
    if (!binary)
        at.signed_segments = static_cast<int>(std::ldexp(largest_exp_residual, at.address)) + 1;
    return at;
}

/// Builds the ROM of one range reduction. The last reduction rounds to the nearest multiple of ln
/// 2. An earlier one rounds down, so that its residual is never negative.
ExpReduction<Integer> reduction_of(int entries, int step_exponent, bool last, int fraction_bits) {
    const int precision = working_precision(fraction_bits);
    const Real log2 = ln2(precision);
    ExpReduction<Integer> reduction{fraction_bits + step_exponent};
    for (int j = 0; j < entries; ++j) {
        const Real start = ldexp(Real(j, precision), step_exponent);
        const Integer multiples =
            last ? ((start + Real(0.25, precision)) / log2).nearest() : (start / log2).floor();
        reduction.entries.push_back(
            {static_cast<int>(multiples.get_si()),
             ldexp(start - Real(multiples, precision) * log2, fraction_bits).nearest()});
    }
    return reduction;
}

std::vector<ExpReduction<Integer>> reductions_of(int integer_bits, int fraction_bits) {
    if (integer_bits < widest_reduction)
        return {reduction_of(2 << integer_bits, -1, true, fraction_bits)};
    // The first reduction's residual is below its step plus ln 2. The second needs two extra
    // entries to cover that ln 2.
    const int step = integer_bits - first_reduction_bits;
    return {reduction_of(1 << first_reduction_bits, step, false, fraction_bits),
            reduction_of((2 << step) + 2, -1, true, fraction_bits)};
}

/// Makes all entries from the first that overflows identical, which saves gates in the ROM.
void level_off(ExpReduction<Integer>& reduction, Layout layout) {
    const auto beyond = std::ranges::find_if(
        reduction.entries, [&](const auto& entry) { return entry.multiples > layout.bias() + 1; });
    if (beyond != reduction.entries.end()) std::fill(beyond + 1, reduction.entries.end(), *beyond);
}

FloatExpTables exp_tables_on(Layout layout, int rung) {
    const bool scales = layout.base == Base::e && layout.F <= widest_direct_power;
    const bool binary = scales || layout.base == Base::two;
    FloatExpTables tables{layout, layout.E - 1};
    tables.power = fill_tables(power_shape(layout, binary, rung));
    size_values(tables.power);
    const int bits = tables.fraction_bits = tables.power.shape.x_bits;
    if (!binary) {
        tables.reductions = reductions_of(tables.integer_bits, bits);
        level_off(tables.reductions[0], layout);
    }
    if (scales) {
        tables.scaled_bits = bits + tables.integer_bits - 2 + rung % 4;
        const int precision = working_precision(tables.scaled_bits);
        for (int m = 1 << layout.F; m < 2 << layout.F; ++m)
            tables.scaled.push_back(
                ldexp(Real(m, precision) / ln2(precision), tables.scaled_bits - layout.F)
                    .nearest());
    }
    return tables;
}

/// The error bound in ulps. Truncating x, and rounding each reduction's entry, each move the
/// residual by up to half its last bit. The result is below 2, so it moves by up to twice as much.
double exp_bound(const FloatExpTables& tables) {
    const double gain = tables.reductions.empty() ? 2 * std::log(2.0) : 2;
    const auto causes = static_cast<double>(1 + tables.reductions.size());
    return tables.power.bound_ulp +
           gain * causes * std::ldexp(1, tables.layout.F - tables.fraction_bits - 1);
}

double exp_trial(const FloatExpTables& tables) {
    const Layout layout = tables.layout;
    const FloatExp<std::int64_t> model(tables);
    const auto truth = [&](long double x) {
        return layout.base == Base::e ? std::exp(x) : std::exp2(x);
    };
    // Below these exponents every x becomes 0 in fixed point, and above them it is out of range.
    const std::int64_t first = std::max(0, layout.bias() - tables.fraction_bits - 2);
    const std::int64_t end = std::min(layout.special(), layout.bias() + tables.integer_bits);
    double worst = 0;
    for (const std::int64_t sign : {0, 1 << layout.E})
        worst =
            std::max(worst, internal::worst_error(layout, model, truth, (sign + first) << layout.F,
                                                  (sign + end) << layout.F));
    return worst;
}

} // namespace

std::shared_ptr<const FloatExpTables> derive_float_exp(Layout layout) {
    internal::check_function_layout(layout);
    if (layout == Layout{8, 23}) {
        FloatExpTables tables = exp_tables_on(layout, float32_rung);
        tables.error_ulp = float32_error_ulp;
        return std::make_shared<const FloatExpTables>(std::move(tables));
    }
    for (int rung = 0; rung < most_exp_rungs; ++rung) {
        FloatExpTables tables = exp_tables_on(layout, rung);
        tables.error_ulp = layout.F <= widest_tried_exp ? exp_trial(tables) : exp_bound(tables);
        if (tables.error_ulp < internal::allowed_float_ulp)
            return std::make_shared<const FloatExpTables>(std::move(tables));
    }
    throw std::logic_error("no tables keep this float's exp below 1 ulp");
}

} // namespace flma
