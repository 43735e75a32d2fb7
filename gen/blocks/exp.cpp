#include "gen/blocks/exp.hpp"

#include "gen/blocks/exp_digits.hpp"
#include "gen/blocks/multiplier.hpp"
#include "gen/blocks/rom.hpp"

namespace flmagen {
namespace {

constexpr const char* round_exp = "Rounding of the exponential";

/// Finds which intermediate values can reach 2, and so need a second integer bit. Each is at most e
/// to the power of the sum of the constants subtracted so far, and each constant is off by at most
/// half a unit.
struct ExpRange {
    explicit ExpRange(const flma::ShiftAdd& at)
        : largest(flma::exp_domain(at.x_bits, at.extended) - 1), first_wide_step(at.I) {
        const std::vector<Integer> steps = flma::log_steps<Integer>(at);
        const Integer x = largest << (at.l - at.x_bits);
        const Integer most = at.extended ? std::max<Integer>(steps[0] - 1, x - steps[0]) : x;
        Integer taken = 0;
        for (int n = 1; n < at.I; ++n) {
            if (most - taken >= steps[n]) taken += steps[n];
            if (2 * taken + n + 1 >= 2 * steps[0]) first_wide_step = std::min(first_wide_step, n);
        }
        // The result is below 2 by at least this many half units, and rounding adds 2^(l - Y - 1).
        const Integer margin = 2 * (steps[0] - most) - at.I - 1;
        can_round_to_two = first_wide_step < at.I || margin <= flma::power_of_two(at.l - at.y_bits);
    }

    Integer largest;
    int first_wide_step;
    bool can_round_to_two = true;
};

/// Computes E - 1, where E is the product of the factors 1 + 2^-n that the digits select. It has an
/// integer bit only where it needs one. Bits that no step has reached yet are constant, so full
/// adders appear only where the shifted E overlaps the others.
Word multiply_out(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& digits,
                  int first_wide_step) {
    const Integer one = flma::power_of_two(at.p);
    const int tabled = std::min(
        std::array{0, 4, 5, 6}[choices.pick("exp.tabled_products", {"0", "4", "5", "6"}, 2)],
        first_wide_step - 1);
    std::vector<Integer> table = {0};
    for (int n = 1; n <= tabled; ++n)
        for (std::size_t i = 0, size = table.size(); i < size; ++i)
            table.emplace_back(table[i] + ((one + table[i]) >> n));
    b.begin_block(
        {"product" + std::to_string(tabled), "Lookup table (ROM) of the first factors' product"});
    Word excess = rom(b, choices, "exp.rom", slice(digits, 1, tabled), {table, at.p});
    for (int n = tabled + 1; n < at.I; ++n) {
        b.begin_block({"product" + std::to_string(n), "Shift-and-add multiplication by 1 + 2^-n"});
        const Signal two = slice(excess, at.p, 1)[0];
        const Word term =
            gated(b, digits[n], shifted(concatenate({resized(excess, at.p), {!two, two}}), -n));
        const Adder adder =
            choices.adder(n * (n + 1) / 2 <= at.p ? "exp.early_products" : "exp.products");
        excess = resized(add(b, adder, excess, term), at.p + (n >= first_wide_step ? 1 : 0));
    }
    return excess;
}

/// Returns t - 1 + `offset`, where t is the unrounded exponential, with p fractional bits and two
/// integer bits.
Word euler_step(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& excess,
                const Word& residual, const Integer& offset) {
    b.begin_block(at.euler ? Block{"euler", "Euler step (first-order correction)"}
                           : Block{"round", round_exp});
    // The product's bits below 2^-p are dropped, but their carries are not.
    const int product_shift = at.euler ? at.p - (at.w() + at.l - at.r) : 0;
    const int below = std::max(0, -product_shift);
    BitHeap heap(below + at.p + 2);
    heap.add(excess, below);
    heap.add_constant(offset << below);
    if (at.euler) {
        heap.add(shifted(residual, at.p - at.l), below);
        const auto products = static_cast<Products>(choices.pick("exp.booth", {"no", "yes"}));
        add_product(b, heap, products, shifted(excess, at.w() - at.p), shifted(residual, -at.r),
                    product_shift + below);
    }
    return shifted(heap.sum(b, choices.adder("exp.euler")), -below);
}

struct UnroundedExp {
    Signal doubled;
    Word excess;
    bool can_round_to_two;
};

UnroundedExp unrounded_exp(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x,
                           const Integer& offset) {
    const ExpRange range(at);
    const auto [digits, residual] = find_exp_digits(b, choices, at, x, range.largest);
    b.prefer_cut();
    const Word excess = multiply_out(b, choices, at, digits, range.first_wide_step);
    b.prefer_cut();
    return {digits[0], euler_step(b, choices, at, excess, residual, offset),
            range.can_round_to_two};
}

} // namespace

NormalizedExp normalized_exp(Builder& b, Choices& choices, const flma::ShiftAdd& at,
                             const Word& x) {
    // The Euler step's sum also adds the half ulp for rounding. A tie then shows as all zeros in
    // the dropped bits.
    const int dropped = at.p - at.y_bits;
    const UnroundedExp t = unrounded_exp(b, choices, at, x, flma::power_of_two(dropped) >> 1);
    b.begin_block({"round", round_exp});
    Word rounded = shifted(t.excess, -dropped);
    if (dropped > 0) rounded[0] = b.both(rounded[0], any(b, resized(t.excess, dropped)));
    return {t.doubled,
            t.can_round_to_two ? saturated(b, rounded, at.y_bits) : resized(rounded, at.y_bits)};
}

Word exponential(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x) {
    if (!at.extended) return normalized_exp(b, choices, at, x).fraction;
    const UnroundedExp t = unrounded_exp(b, choices, at, x, flma::power_of_two(at.p));
    b.begin_block({"round", round_exp});
    const Word scaled = select(b, t.doubled, shifted(t.excess, 1), t.excess);
    return saturated(b, round_even(b, choices.adder("exp.round"), scaled, at.p - at.y_bits),
                     at.y_bits + 2);
}

} // namespace flmagen
