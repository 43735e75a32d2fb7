#include "gen/blocks/adders.hpp"

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

/// The group generate and propagate signals of a run of bits.
struct Run {
    Signal generates;
    Signal passes;
};

Run joined(Builder& b, Run upper, Run lower) {
    return {b.either(upper.generates, b.both(upper.passes, lower.generates)),
            b.both(upper.passes, lower.passes)};
}

/// Builds the prefix network, after which each run covers all bits down to bit 0.
void accumulate(Builder& b, Adder kind, std::span<Run> runs) {
    const std::size_t n = runs.size();
    if (kind == Adder::prefix) {
        for (std::size_t step = 1; step < n; step *= 2)
            for (std::size_t i = step; i < n; ++i)
                if ((i & step) != 0) runs[i] = joined(b, runs[i], runs[(i & ~(step - 1)) - 1]);
    } else if (kind == Adder::sparse_prefix) {
        for (std::size_t step = 1; step < n; step *= 2)
            for (std::size_t i = 2 * step - 1; i < n; i += 2 * step)
                runs[i] = joined(b, runs[i], runs[i - step]);
        for (std::size_t step = std::bit_floor(n); step > 0; step /= 2)
            for (std::size_t i = 3 * step - 1; i < n; i += 2 * step)
                runs[i] = joined(b, runs[i], runs[i - step]);
    } else {
        for (std::size_t first = 0, size = kind == Adder::ripple ? n : 2; first < n;
             first += size++) {
            const std::size_t end = std::min(n, first + size);
            for (std::size_t i = first + 1; i < end; ++i) runs[i] = joined(b, runs[i], runs[i - 1]);
            for (std::size_t i = first; first > 0 && i < end; ++i)
                runs[i] = joined(b, runs[i], runs[first - 1]);
        }
    }
}

/// With `summed`, a bit's generate and propagate signals come from the half adder that its sum
/// needs anyway.
Word carries_of(Builder& b, Adder kind, const Word& x, const Word& y, Signal carry, bool summed) {
    Word result = {carry};
    std::vector<Run> runs;
    for (std::size_t i = 0; i < x.size(); ++i) {
        // The tree starts where the carry first depends on the operands.
        if (runs.empty()) {
            result.push_back(b.majority(x[i], y[i], result.back()));
            if (kind != Adder::ripple && !result.back().is_constant())
                runs.push_back({result.back(), low});
        } else if (summed && !x[i].is_constant() && !y[i].is_constant()) {
            const auto [sum, both] = b.half_adder(x[i], y[i]);
            runs.push_back({both, sum});
        } else {
            runs.push_back({b.both(x[i], y[i]), b.either(x[i], y[i])});
        }
    }
    accumulate(b, kind, runs);
    for (std::size_t i = 1; i < runs.size(); ++i) result.push_back(runs[i].generates);
    return result;
}

Word ripple(Builder& b, const Word& x, const Word& y, Signal carry) {
    Word sum;
    for (std::size_t i = 0; i < x.size(); ++i) {
        const SumAndCarry bit = b.full_adder(x[i], y[i], carry);
        sum.push_back(bit.sum);
        carry = bit.carry;
    }
    sum.push_back(carry);
    return sum;
}

Word by_lookahead(Builder& b, Adder kind, const Word& x, const Word& y, Signal carry) {
    Word sum = carries_of(b, kind, x, y, carry, true);
    for (std::size_t i = 0; i < x.size(); ++i)
        sum[i] = b.differ(b.half_adder(x[i], y[i]).sum, sum[i]);
    return sum;
}

/// A carry-increment adder. Each block adds without a carry in, and is incremented when that carry
/// arrives.
Word by_blocks(Builder& b, const Word& x, const Word& y, Signal carry) {
    Word sum;
    for (int size = 1 + static_cast<int>(std::sqrt(width_of(x))); sum.size() < x.size();
         size += sum.size() > x.size() / 3 ? 1 : 0) {
        const int first = width_of(sum);
        const int count = std::min(size, width_of(x) - first);
        const Word block = ripple(b, slice(x, first, count), slice(y, first, count),
                                  first == 0 ? std::exchange(carry, low) : low);
        Signal ones = high;
        for (int i = 0; i < count; ++i) {
            sum.push_back(b.differ(block[i], b.both(ones, carry)));
            ones = b.both(ones, block[i]);
        }
        carry = b.either(block.back(), b.both(ones, carry));
    }
    sum.push_back(carry);
    return sum;
}

} // namespace

const NamedValues<Adder>& named_adders() {
    static const NamedValues<Adder> adders = {{"ripple", Adder::ripple},
                                              {"variable-block", Adder::variable_block},
                                              {"brent-kung", Adder::sparse_prefix},
                                              {"prefix", Adder::prefix}};
    return adders;
}

const std::vector<std::string>& adder_names() {
    static const std::vector<std::string> names = [] {
        std::vector<std::string> list;
        for (const auto& entry : named_adders()) list.push_back(entry.first);
        return list;
    }();
    return names;
}

Word carries(Builder& b, Adder kind, const Word& x, const Word& y, Signal carry) {
    const int width = std::max(width_of(x), width_of(y));
    return carries_of(b, kind, resized(x, width), resized(y, width), carry, false);
}

Word add(Builder& b, Adder kind, const Word& x, const Word& y, Signal carry) {
    const int width = std::max(width_of(x), width_of(y));
    const Word left = resized(x, width);
    const Word right = resized(y, width);
    if (kind == Adder::ripple) return ripple(b, left, right, carry);
    const bool hard_wired = std::ranges::all_of(right, &Signal::is_constant);
    return kind == Adder::variable_block && !hard_wired ? by_blocks(b, left, right, carry)
                                                        : by_lookahead(b, kind, left, right, carry);
}

Difference subtract(Builder& b, Adder kind, const Word& x, const Word& y) {
    const int width = std::max(width_of(x), width_of(y));
    const Word sum = add(b, kind, x, inverted(resized(y, width)), high);
    return {resized(sum, width), !sum.back()};
}

Word add_or_subtract(Builder& b, Adder kind, const Word& x, const Word& y, Signal minus) {
    return resized(add(b, kind, x, inverted_if(b, minus, resized(y, width_of(x))), minus),
                   width_of(x));
}

Signal at_least(Builder& b, Adder kind, const Word& x, const Word& y) {
    return carries(b, kind, x, inverted(resized(y, std::max(width_of(x), width_of(y)))), high)
        .back();
}

Word increment(Builder& b, Adder kind, const Word& x, Signal carry) {
    return add(b, kind, x, {}, carry);
}

Word round_even(Builder& b, Adder kind, const Word& x, int count) {
    const Word kept = shifted(x, -count);
    if (count <= 0) return resized(kept, width_of(kept) + 1);
    const Signal beyond_tie = b.either(any(b, slice(x, 0, count - 1)), resized(kept, 1)[0]);
    return increment(b, kind, kept, b.both(slice(x, count - 1, 1)[0], beyond_tie));
}

} // namespace flmagen
