// The restoring recurrence: digit n is 1 if the residual is at least ln(1 + 2^-n), and that
// constant is then subtracted. An upper bound on the residual is tracked, which removes its unused
// top bits and the steps whose digit is always 0. Three circuit forms give the same digits. The
// first steps can be done a few at a time by table lookup. The last steps, whose constants are
// nearly powers of two, can be read together from the residual's top bits. The rest take one
// comparison each. `Choices` selects which form is used where.
#include "gen/blocks/exp_digits.hpp"

#include "gen/blocks/bit_heap.hpp"

namespace flmagen {
namespace {

enum class Restore { by_selecting, by_flipping, by_gating };

/// The options that the search may try, and its starting points. More options need more trials.
struct ExpDigitsTuning {
    /// Ways to group the first steps into tables. Each number is one table's count of digits; 1 is
    /// a plain step, and 0 ends the list. A table of more digits saves subtractions, but needs more
    /// entries.
    std::array<std::array<int, 3>, 6> partitions = {
        {{}, {1, 1, 4}, {3, 3}, {2, 4}, {2, 2, 2}, {1, 2, 3}}};
    int starting_partition = 1;
    /// Steps that need a wider address get no table. Each extra bit doubles the largest table.
    int most_address_bits = 5;
    /// The number of groups of final steps that are done in parallel. More groups replace more
    /// steps by sums of shortfalls (see reduce_together).
    int most_groups = 3;
    int starting_groups = 2;
    /// A gated step subtracts only after it compares, so its comparison is at least this fast.
    Adder slowest_gating_comparison = Adder::sparse_prefix;
};
constexpr ExpDigitsTuning exp_digits_tuning;

/// "none", "1-1-4" and so on.
std::vector<std::string> partition_names() {
    std::vector<std::string> names;
    for (const auto& partition : exp_digits_tuning.partitions) {
        std::string name;
        for (const int digits : partition)
            if (digits > 0) name += (name.empty() ? "" : "-") + std::to_string(digits);
        names.push_back(name.empty() ? "none" : name);
    }
    return names;
}

/// One restoring step: subtracts ln(1 + 2^-n) from the residual, unless the result would be
/// negative.
ExpDigits reduce(Builder& b, Choices& choices, const Word& residual, const Integer& step,
                 int width_after) {
    const auto form = static_cast<Restore>(choices.pick("exp.restore", {"select", "flip", "gate"}));
    const Adder adder = choices.adder("exp.digits");
    const Word negated = constant(-step, width_of(residual));
    const Word kept = resized(residual, width_after);
    if (form == Restore::by_selecting) {
        const Word difference = add(b, adder, residual, negated);
        return {{difference.back()},
                select(b, difference.back(), resized(difference, width_after), kept)};
    }
    if (form == Restore::by_gating) {
        const Adder comparison =
            choices.adder_or(std::max(adder, exp_digits_tuning.slowest_gating_comparison));
        const Signal fits = carries(b, comparison, residual, negated, low).back();
        return {{fits},
                resized(add(b, adder, kept, gated(b, fits, resized(negated, width_after))),
                        width_after)};
    }
    const Word carry = carries(b, adder, residual, negated, low);
    Word next = kept;
    for (int i = 0; i < width_after; ++i)
        next[i] = b.differ(kept[i], b.both(carry.back(), b.differ(carry[i], negated[i])));
    return {{carry.back()}, next};
}

/// Does several steps in parallel. A step's shortfall is 2^-n minus its constant, and the
/// shortfalls must sum to less than the last step's weight. The digits, read as a number, are then
/// the residual's top bits, or that number plus one.
ExpDigits reduce_together(Builder& b, Adder adder, const Word& residual,
                          const std::vector<Integer>& shortfalls, int rest_bits) {
    const int count = static_cast<int>(shortfalls.size());
    const Word rest = resized(residual, rest_bits);
    const auto with_shortfall = [&](const Word& digits) {
        BitHeap heap(rest_bits + 1);
        heap.add(rest);
        for (int i = 0; i < count; ++i) heap.add_multiple(digits[i], shortfalls[i]);
        return heap.sum(b, adder);
    };
    const Word top = slice(residual, rest_bits, count);
    const Word above = increment(b, adder, top, high);
    const Signal reaches = b.both(with_shortfall(above).back(), !above.back());
    const Word digits = select(b, reaches, resized(above, count), top);
    b.prefer_cut();
    return {{digits.rbegin(), digits.rend()}, resized(with_shortfall(digits), rest_bits)};
}

/// The digits, and the sum of their constants, that the recurrence finds in a value.
std::pair<Integer, Integer> greedy_digits(std::span<const Integer> steps, const Integer& value) {
    std::pair<Integer, Integer> found;
    for (std::size_t i = 0; i < steps.size(); ++i)
        if (value - found.second >= steps[i])
            found = {found.first + flma::power_of_two(static_cast<int>(i)),
                     found.second + steps[i]};
    return found;
}

/// Does a few steps by table lookup. The residual's top bits leave two possible outcomes, one
/// comparison picks between them, and a table gives the value to subtract. Returns nullopt if the
/// table would be too large.
std::optional<ExpDigits> reduce_by_table(Builder& b, Adder adder, const Word& residual,
                                         std::span<const Integer> steps, const Integer& bound,
                                         int width_after) {
    for (int address_bits = 1;
         address_bits <= std::min(exp_digits_tuning.most_address_bits, width_of(residual) - 1);
         ++address_bits) {
        const int rest_bits = width_of(residual) - address_bits;
        const int entries = 1 << address_bits;
        std::vector<Integer> thresholds;
        std::vector<Integer> outcomes(2 * entries); // the digits, and above them the negated sum
        bool two_at_most = true;
        for (int top = 0; top < entries; ++top) {
            const Integer first =
                std::min<Integer>(Integer(top) << rest_bits, bound >> rest_bits << rest_bits);
            const auto lower = greedy_digits(steps, first);
            const auto upper = greedy_digits(
                steps, std::min<Integer>(bound, first + flma::power_of_two(rest_bits) - 1));
            two_at_most =
                two_at_most && (upper == lower || greedy_digits(steps, upper.second - 1) == lower);
            thresholds.emplace_back(upper == lower ? Integer(0) : upper.second - first);
            outcomes[top] = lower.first - (lower.second << steps.size());
            outcomes[entries + top] = upper.first - (upper.second << steps.size());
        }
        if (!two_at_most) continue;
        const int count = static_cast<int>(steps.size());
        const Word address = shifted(residual, -rest_bits);
        const Signal reaches = at_least(b, adder, resized(residual, rest_bits),
                                        lookup(b, address, thresholds, rest_bits));
        const Word outcome =
            lookup(b, concatenate({address, {reaches}}), outcomes, count + width_after);
        return ExpDigits{
            resized(outcome, count),
            resized(add(b, adder, resized(residual, width_after), shifted(outcome, -count)),
                    width_after)};
    }
    return std::nullopt;
}

/// For each step that starts a parallel group, the index of the group's last step; 0 for the
/// others.
std::vector<int> group_ends(const std::vector<Integer>& steps, const std::vector<Integer>& bounds,
                            int l, int groups) {
    std::vector<int> ends(steps.size());
    for (int last = static_cast<int>(steps.size()) - 1; last > 0 && groups > 0; --groups) {
        int first = last;
        Integer shortfall = flma::power_of_two(l - last) - steps[last];
        while (first > 1 && (shortfall += flma::power_of_two(l - first + 1) - steps[first - 1]) <
                                flma::power_of_two(l - last))
            --first;
        if (flma::bit_length(bounds[first]) <= l - first + 1 &&
            flma::bit_length(bounds[last + 1]) <= l - last)
            ends[first] = last;
        last = first - 1;
    }
    return ends;
}

} // namespace

ExpDigits find_exp_digits(Builder& b, Choices& choices, const flma::ShiftAdd& at, const Word& x,
                          const Integer& largest) {
    const std::vector<Integer> steps = flma::log_steps<Integer>(at);
    std::vector<Integer> bounds = {largest << (at.l - at.x_bits)}; // bounds L before each step
    for (int n = 0; n < at.I; ++n) {
        const Integer bound = bounds.back();
        const bool taken = (n > 0 || at.extended) && bound >= steps[n];
        bounds.push_back(taken ? std::max<Integer>(steps[n] - 1, bound - steps[n]) : bound);
    }
    const std::vector<int> ends =
        group_ends(steps, bounds, at.l,
                   choices.choose("exp.groups", exp_digits_tuning.most_groups + 1,
                                  exp_digits_tuning.starting_groups));
    ExpDigits found{{}, resized(shifted(x, at.l - at.x_bits), flma::bit_length(bounds[0]))};
    const auto& partitions = exp_digits_tuning.partitions;
    std::span<const int> tables = partitions[choices.pick("exp.tables", partition_names(),
                                                          exp_digits_tuning.starting_partition)];
    for (int n = 0; n < at.I; n = width_of(found.digits)) {
        b.begin_block({"digit" + std::to_string(n), "Digit selection and residual update"});
        ExpDigits step{{low}, found.residual};
        const int tabled = n == 0 || tables.empty() ? 0 : std::min(tables.front(), at.I - n);
        if (tabled > 0) tables = tables.subspan(1);
        if (const auto looked_up =
                tabled < 2 ? std::nullopt
                           : reduce_by_table(b, choices.adder("exp.tabled_digits"), found.residual,
                                             std::span(steps).subspan(n, tabled), bounds[n],
                                             flma::bit_length(bounds[n + tabled]))) {
            step = *looked_up;
        } else if (ends[n] > n && tabled == 0) {
            std::vector<Integer> shortfalls;
            for (int k = ends[n]; k >= n; --k)
                shortfalls.emplace_back(flma::power_of_two(at.l - k) - steps[k]);
            step = reduce_together(b, choices.adder("exp.late_digits"), found.residual, shortfalls,
                                   at.l - ends[n]);
        } else if (bounds[n + 1] < bounds[n]) {
            step = reduce(b, choices, found.residual, steps[n], flma::bit_length(bounds[n + 1]));
        }
        found = {concatenate({found.digits, step.digits}), step.residual};
    }
    return found;
}

} // namespace flmagen
