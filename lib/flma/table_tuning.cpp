// The true values come from MPFR and IEEE's basic operations, never from the C library, so every
// machine tunes to the same entries.
#include "flma/table_tuning.hpp"

#include "flma/table_contents.hpp"

#include <cmath>
#include <numbers>

namespace flma {
namespace {

// These numbers decide the tables' bits, so they must not change.
constexpr int max_tuned_y_bits = 30;
/// The reference is a quadratic Taylor expansion about anchor points 2^-14 apart. Its error is at
/// most 2^-42, which equals `doubt_ulp` for the widest result.
constexpr int anchor_bits = 14;
constexpr double doubt_ulp = 1.0 / 4096;
constexpr int tuning_moves = 2; ///< A third adjustment finds no better entry.

} // namespace

struct Tuner::Trial {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    bool falls = false;

    [[nodiscard]] double worst() const { return std::max(-least, most); }
};

Tuner::Tuner(const TableShape& shape) : spacing_bits_(std::max(0, shape.x_bits - anchor_bits)) {
    if (shape.x_bits > max_tuned_x_bits || shape.y_bits > max_tuned_y_bits) return;
    const double unit = shape.base == Base::two ? std::numbers::ln2 : 1;
    const double step = std::ldexp(1.0, -shape.x_bits);
    const double ulps = std::ldexp(1.0, shape.y_bits);
    const std::int64_t inputs = shape.domain().get_si();
    for (std::int64_t i = 0; i < inputs; i += std::int64_t{1} << spacing_bits_) {
        const double x = static_cast<double>(i) * step;
        const double value = ulps * true_value(shape, Real(x, 53)).to_double();
        const bool exp = shape.function == Function::exp;
        const double slope = exp ? value * unit * step : ulps * step / ((1 + x) * unit);
        anchors_.push_back({value, slope, slope * step / 2 * (exp ? unit : -1 / (1 + x))});
    }
}

Tuner::Trial Tuner::try_inputs(const TableFunction<std::int64_t>& model, std::int64_t first,
                               std::int64_t end) const {
    Trial trial;
    const double share = model.doubled(first) ? 0.5 : 1;
    std::int64_t previous = 0;
    for (std::int64_t x = first; x < end; ++x) {
        const Anchor& anchor = anchors_[x >> spacing_bits_];
        const auto steps = static_cast<double>(low_bits(x, spacing_bits_));
        const std::int64_t y = model.held(x);
        const double error = static_cast<double>(y) -
                             share * (anchor.value + steps * (anchor.slope + steps * anchor.bend));
        trial.least = std::min(trial.least, error);
        trial.most = std::max(trial.most, error);
        trial.falls |= y < std::exchange(previous, y);
    }
    return trial;
}

void Tuner::tune(Tables& tables, double max_ulp, bool must_rise) const {
    const TableShape& at = tables.shape;
    tables.worst_ulp = tables.bound_ulp;
    // The result is monotonic if the errors of two neighbouring inputs cannot cancel the true rise
    // between them, which is more than half a step of the input.
    tables.monotonic = 2 * tables.bound_ulp <= std::ldexp(0.5, at.y_bits - at.x_bits);
    if (anchors_.empty() || at.working_bits() > 63) return;

    TableFunction<std::int64_t> model(tables);
    const bool by_offset = at.function == Function::exp && at.reductions > 0;
    // Adjusting an offset could push the residual outside the next table's addresses.
    const int moves = at.direct() || (by_offset && at.reductions > 1) ? 0 : tuning_moves;
    const int segment_bits = at.x_bits - at.address;
    const std::int64_t inputs = at.domain().get_si();
    std::vector<TableEntry<Integer>>& entries = tables.stages[0].entries;
    tables.worst_ulp = 0;
    tables.monotonic = true;
    for (std::size_t h = entries.size(); h-- > 0;) {
        const auto first = static_cast<std::int64_t>(h) << segment_bits;
        const std::int64_t end = std::min(inputs, first + (std::int64_t{1} << segment_bits));
        TableEntry<std::int64_t>& entry = model.first_entry(h);
        std::int64_t& knob = by_offset ? entry.offset : entry.value;
        const double ulps_a_unit = by_offset ? std::ldexp(static_cast<double>(entry.multiplier),
                                                          at.y_bits - at.multiplier - at.inner_cut)
                                             : std::ldexp(1.0, at.y_bits - at.cut);
        Trial best = try_inputs(model, first, end);
        for (int move = 0; move < moves; ++move) {
            const std::int64_t change = std::llround((best.least + best.most) / 2 / ulps_a_unit);
            if (change == 0) break;
            knob -= change;
            const Trial trial = try_inputs(model, first, end);
            if (trial.worst() >= best.worst()) {
                knob += change;
                break;
            }
            best = trial;
        }
        (by_offset ? entries[h].offset : entries[h].value) = knob;
        const auto result = [&](std::int64_t x) { return model.held(x) << int{model.doubled(x)}; };
        tables.worst_ulp = std::max(tables.worst_ulp, best.worst() + doubt_ulp);
        tables.monotonic &= !best.falls && (end == inputs || result(end - 1) <= result(end));
        if (tables.worst_ulp >= max_ulp || (must_rise && !tables.monotonic)) return;
    }
}

} // namespace flma
