#include "gen/blocks/log.hpp"

#include "gen/blocks/bit_heap.hpp"
#include "gen/blocks/divider.hpp"

namespace flmagen {
namespace {

using flma::power_of_two;

/// The width of the residual v - E after step n. The residual is at most 2^-n E plus the truncation
/// errors, and v is below 2.
int residual_bits(int n, int p) {
    const Integer most = power_of_two(p + 1) - 1 + (Integer(flma::log_residual_excess(n, p)) << n);
    return flma::bit_length<Integer>(most / (power_of_two(n) + 1));
}

/// The width of the Euler step's quotient. It allows for the truncated divisor, which can be less
/// than E by a relative 2^-s.
int quotient_bits(const flma::ShiftAdd& at) {
    const int n = at.I - 1;
    const Integer excess = Integer(flma::log_residual_excess(n, at.p)) << at.l;
    return flma::bit_length<Integer>(power_of_two(at.l - n) + (power_of_two(at.l - n) >> at.s) +
                                     (excess >> at.p) + 1);
}

struct LogDigits {
    Word digits;   ///< For n = 1 .. I-1.
    Word residual; ///< v - E
    Word product;  ///< E, without its leading one.
};

/// The comparison E + (E >> n) <= v is made on the residual v - E, which narrows at each step. In
/// the early steps E has few bits and is cheap to update. Later steps need only its top bits, and
/// recompute them as v - residual.
LogDigits find_log_digits(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x) {
    const Word v = shifted(x, at.p - at.x_bits);
    const int last_kept = std::array{
        at.I, 2 * at.I / 3, at.I / 2,
        at.I / 3}[choices.pick("log.recompute", {"none", "third", "half", "two-thirds"}, 2)];
    LogDigits state{{}, v, Word(at.p)};
    for (int n = 1; n < at.I; ++n) {
        b.begin_block({"digit" + std::to_string(n), "Digit selection and residual update"});
        const bool early = n * (n + 1) / 2 <= at.p;
        const Word term = shifted(concatenate({state.product, {high}}), -n);
        const auto [difference, borrow] = subtract(
            b, choices.adder(early ? "log.early_digits" : "log.digits"), state.residual, term);
        state.digits.push_back(!borrow);
        state.residual = resized(select(b, borrow, state.residual, difference),
                                 std::min(width_of(state.residual), residual_bits(n, at.p)));
        b.begin_block({"product" + std::to_string(n), "Shift-and-add multiplication by 1 + 2^-n"});
        const Adder adder = choices.adder(early ? "log.early_products" : "log.products");
        state.product =
            resized(n <= last_kept ? add(b, adder, state.product, gated(b, !borrow, term))
                                   : subtract(b, adder, v, state.residual).bits,
                    at.p);
    }
    return state;
}

} // namespace

Word logarithm(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x) {
    const auto [digits, residual, product] = find_log_digits(b, choices, at, x);
    b.prefer_cut();
    BitHeap sum(at.l);
    if (at.euler) {
        b.begin_block({"divider", "Euler step (residual / product divider)"});
        const Word dividend = shifted(shifted(residual, -at.r), at.r + at.s + at.l - at.p);
        const Word divisor = concatenate({shifted(product, at.s - at.p), {high}});
        const int bits = std::min(quotient_bits(at), width_of(dividend) - at.s);
        const auto recurrence =
            static_cast<Recurrence>(choices.pick("log.recurrence", {"restoring", "non-restoring"}));
        sum.add(divide(b, choices.adder("log.divider"), recurrence, dividend, divisor,
                       std::max(bits, 0)));
    }
    b.begin_block({"sum", "Final adder (digit constants and quotient)"});
    for (int n = 1; n < at.I; ++n) sum.add_multiple(digits[n - 1], flma::log_step(n, at.l));
    sum.add_constant(power_of_two(at.l - at.y_bits) >> 1);
    return shifted(sum.sum(b, choices.adder("log.sum")), at.y_bits - at.l);
}

} // namespace flmagen
