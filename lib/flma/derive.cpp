#include "flma/derive.hpp"

#include "flma/internal/complaint.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace flma {
namespace {

constexpr int max_searched_x_bits = 24;
// Up to this width, a double-precision reference is accurate to 2^-19 ulp.
constexpr int max_searched_y_bits = 32;

double weight(int position) { return std::ldexp(1.0, -position); }

/// The precision that the result must have: the extended exp's upper half needs one bit more.
int result_bits(const ShiftAdd& at) { return at.y_bits + int{at.extended}; }

/// The first parameter that is outside its legal range, if there is one.
std::optional<internal::Range> broken_range(Function function, const ShiftAdd& at) {
    std::optional<internal::Range> broken;
    const auto require = [&](const char* name, int value, int low, int high, const char* reason) {
        if (const internal::Range range{name, value, low, high, reason}; !broken && !range.holds())
            broken = range;
    };
    const int widest = std::max(at.x_bits, at.y_bits);
    require("p", at.p, widest, max_internal_bits, "at least the input's and output's bits");
    require("l", at.l, widest, max_internal_bits, "at least the input's and output's bits");
    require("I", at.I, 2, std::min(at.l, at.p), "at most l and p");
    if (function == Function::exp) require("r", at.r, 0, at.l - (at.I - 1), "at most l - (I-1)");
    if (function == Function::log) require("r", at.r, 0, at.p, "at most p");
    if (function == Function::log) require("s", at.s, 0, at.p, "at most p");
    return broken;
}

/// Checks on every input that the model is monotonic and within 1 ulp. Blocks of inputs are visited
/// in a scattered order, starting with the highest, so that most bad candidates fail early.
template <class Model, class Truth>
bool accurate_everywhere(const Model& model, std::int64_t inputs, const Truth& truth) {
    constexpr std::int64_t block = 256;
    const std::int64_t blocks = divided_up(inputs, block);
    std::int64_t stride = blocks * 618 / 1000 + 1; // the golden ratio spreads the visits
    while (std::gcd(stride, blocks) != 1) ++stride;
    for (std::int64_t visit = 0; visit < blocks; ++visit) {
        const std::int64_t first = (blocks - 1 - visit * stride % blocks) * block;
        std::int64_t previous = first == 0 ? 0 : model(first - 1);
        std::array<std::int64_t, block> results{};
        const std::int64_t count = std::min(block, inputs - first);
        std::iota(results.begin(), results.end(), first);
        apply_model(model, std::span<std::int64_t>(results).first(count));
        for (std::int64_t x = first; x < first + count; ++x) {
            const std::int64_t y = results[x - first];
            if (y < previous ||
                std::abs(static_cast<double>(y) - truth(static_cast<double>(x))) > 1 - 1e-5)
                return false;
            previous = y;
        }
    }
    return true;
}

bool accurate_by_trial(Function function, const ShiftAdd& at) {
    if (at.x_bits > max_searched_x_bits || at.y_bits > max_searched_y_bits ||
        at.working_bits(function) > 63)
        return false;
    const double step = weight(at.x_bits);
    const double scale = weight(-at.y_bits);
    if (function == Function::log)
        return accurate_everywhere(Log<std::int64_t>(at), std::int64_t{1} << at.x_bits,
                                   [&](double x) { return scale * std::log(1 + x * step); });
    const double hidden = at.extended ? 0 : 1;
    return accurate_everywhere(Exp<std::int64_t>(at), exp_domain(at.x_bits, at.extended).get_si(),
                               [&](double x) { return scale * (std::exp(x * step) - hidden); });
}

/// Roughly the number of adder bits.
int hardware_cost(Function function, const ShiftAdd& at) {
    const int steps = (at.I - 1) * (at.l + at.p - at.I);
    if (!at.euler) return steps;
    if (function == Function::exp) return steps + at.w() * at.w();
    return 3 * steps / 2 + 2 * (at.l - at.I + 2) * (at.s + 2);
}

/// The paper's parameters at 23 bits, and its rules at other widths, adjusted to suit the
/// parameters that the user gave.
ShiftAdd papers_choice(Function function, const Wishes& wish) {
    ShiftAdd at{.x_bits = wish.x_bits,
                .y_bits = wish.y_bits,
                .euler = wish.euler,
                .extended = wish.extended};
    const bool exp = function == Function::exp;
    const int bits = std::max(at.x_bits, result_bits(at));
    at.I = wish.I.value_or(at.euler ? bits / 2 + (exp ? 3 : 4) : bits + 3);
    const int guarded = bits + 1 + bit_length<std::int64_t>(std::max(at.I - 1, 0));
    at.p = wish.p.value_or(std::min(
        max_internal_bits,
        std::max({guarded, at.I, exp ? 0 : std::max(wish.r.value_or(0), wish.s.value_or(0)),
                  exp ? at.I - 1 + wish.r.value_or(0) : 0})));
    at.l = wish.l.value_or(at.p);
    if (!wish.I)
        at.I =
            std::max(2, std::min({at.I, at.l, at.p, exp ? at.l + 1 - wish.r.value_or(0) : at.I}));
    if (!at.euler) return at;
    at.r = wish.r.value_or(exp ? std::clamp(at.l - (at.I - 1), 0, 2) : 3);
    if (!exp) at.s = wish.s.value_or(std::clamp(bits - at.I + 1, 0, at.p));
    return at;
}

/// The legal candidates for the parameters that the user left out, with r fixed, cheapest first.
/// Only plausible ranges are searched.
std::vector<ShiftAdd> completions(Function function, const Wishes& wish, ShiftAdd at) {
    const auto range = [](std::optional<int> given, int low, int high) {
        return given ? std::pair(*given, *given) : std::pair(low, high);
    };
    const int bits = std::max(at.x_bits, result_bits(at));
    const auto [first_p, last_p] =
        range(wish.p, std::max(at.x_bits, at.y_bits),
              std::clamp(bits + 14 + wish.r.value_or(0), at.p, std::max(at.p, max_internal_bits)));
    const auto [first_i, last_i] =
        at.euler ? range(wish.I, at.y_bits / 2, wish.s ? bits + 6 : bits / 2 + 7)
                 : range(wish.I, at.y_bits, bits + 6);
    std::vector<ShiftAdd> found;
    for (at.p = first_p; at.p <= last_p; ++at.p)
        for (at.I = first_i; at.I <= last_i; ++at.I) {
            at.l = wish.l.value_or(at.p);
            const bool divides = function == Function::log && at.euler;
            const auto [first_s, last_s] =
                divides ? range(wish.s, std::max(0, at.y_bits - at.I), std::max(0, bits - at.I + 8))
                        : std::pair(0, 0);
            // Skip a candidate in which r drops the whole residual, since its Euler step would do
            // nothing.
            if (divides && !wish.I && !wish.r && at.p - at.I < at.r) continue;
            for (at.s = first_s; at.s <= last_s; ++at.s)
                if (!broken_range(function, at)) found.push_back(at);
        }
    std::stable_sort(found.begin(), found.end(), [&](const ShiftAdd& a, const ShiftAdd& b) {
        return hardware_cost(function, a) < hardware_cost(function, b);
    });
    return found;
}

} // namespace

ErrorBound error_bound(Function function, const ShiftAdd& at) {
    const double constants = (at.I - 1 + int{at.extended}) * weight(at.l + 1);
    double truncations = 0; // E has n(n+1)/2 bits after step n, so the first steps drop none
    for (int n = 1; n < at.I; ++n)
        if (n * (n + 1) / 2 > at.p) truncations += weight(at.p) * std::exp(weight(n));
    const double dropped = std::ldexp(1.0, at.r) - 1;
    if (function == Function::exp) {
        const double residual = weight(at.I - 1);
        const double scaled = 2 * std::expm1(constants);
        if (!at.euler) return {scaled + truncations + 2 * residual, scaled};
        const double product = residual * weight(at.w()) + dropped * weight(at.l) + weight(at.p);
        const double aligned = at.l > at.p ? weight(at.p) : 0;
        return {scaled + truncations + residual * residual + product + aligned, scaled};
    }
    const double ratio = weight(at.I - 1) + log_residual_excess(at.I - 1, at.p) * weight(at.p);
    if (!at.euler) return {constants + ratio, constants + truncations};
    const double aligned = at.r + at.s + at.l < at.p ? weight(at.s + at.l) : 0;
    return {constants + dropped * weight(at.p) + aligned + weight(at.l),
            constants + truncations + ratio * ratio / 2 + ratio * weight(at.s)};
}

bool provably_accurate(Function function, const ShiftAdd& at) {
    const auto [below, above] = error_bound(function, at);
    const double least_rise =
        weight(at.x_bits + (function == Function::log || at.extended ? 1 : 0));
    return std::max(below, above) < weight(result_bits(at) + 1) && below + above <= least_rise;
}

bool is_accurate(Function function, const ShiftAdd& at) {
    return provably_accurate(function, at) || accurate_by_trial(function, at);
}

void validate(Function function, const ShiftAdd& parameters, const std::string& flag_prefix) {
    if (const auto range = broken_range(function, parameters))
        throw std::invalid_argument(internal::complaint(*range, {}, flag_prefix));
}

ShiftAdd derive(Function function, const Wishes& wishes) {
    const ShiftAdd papers = papers_choice(function, wishes);
    if (const auto range = broken_range(function, papers))
        throw std::invalid_argument(internal::complaint(
            *range,
            {{"I", wishes.I}, {"l", wishes.l}, {"p", wishes.p}, {"r", wishes.r}, {"s", wishes.s}},
            wishes.flag_prefix));
    const bool step_given = !wishes.euler || (wishes.r && (function == Function::exp || wishes.s));
    if (wishes.I && wishes.p && step_given) return papers;
    for (ShiftAdd at = papers; at.r >= wishes.r.value_or(0); --at.r)
        for (const ShiftAdd& candidate : completions(function, wishes, at))
            if (is_accurate(function, candidate)) return candidate;
    return papers;
}

} // namespace flma
