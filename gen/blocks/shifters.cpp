#include "gen/blocks/shifters.hpp"

#include <algorithm>

namespace flmagen {
namespace {

/// The word's width must be a power of two. The count for a zero word is all ones.
Normalized count_leading_zeros(Builder& b, const Word& word) {
    if (word.size() == 1) return {{}, {}, !word[0]};
    const int half = width_of(word) / 2;
    const Normalized lower = count_leading_zeros(b, slice(word, 0, half));
    const Normalized upper = count_leading_zeros(b, slice(word, half, half));
    return {{},
            concatenate({select(b, upper.zero, lower.count, upper.count), {upper.zero}}),
            b.both(upper.zero, lower.zero)};
}

} // namespace

Shifted shift_right(Builder& b, Word word, const Word& amount, Signal flush) {
    const int levels = flma::bit_length<std::int64_t>(width_of(word));
    const Word steps =
        set_if(b, b.either(flush, any(b, shifted(amount, -levels))), resized(amount, levels));
    Word lost;
    for (int level = 0; level < levels; ++level) {
        lost.push_back(b.both(steps[level], any(b, slice(word, 0, 1 << level))));
        word = select(b, steps[level], shifted(word, -(1 << level)), word);
    }
    return {word, any(b, lost)};
}

Word shifted_down(Builder& b, Word word, const Word& amount, bool long_first) {
    for (int i = 0; i < width_of(amount); ++i) {
        const int level = long_first ? width_of(amount) - 1 - i : i;
        word = select(b, amount[level], shifted(word, -(1 << level)), word);
    }
    return word;
}

Word shifted_down_by_fours(Builder& b, Word word, const Word& amount) {
    for (int level = (width_of(amount) - 1) / 2 * 2; level >= 0; level -= 2) {
        const Word digit = slice(amount, level, 2);
        std::vector<Word> sources(word.size());
        for (int value = 0; value < 4; ++value) {
            const Signal chosen =
                b.both(value % 2 == 1 ? digit[0] : !digit[0], value >= 2 ? digit[1] : !digit[1]);
            const Word moved = gated(b, chosen, shifted(word, -(value << level)));
            for (std::size_t i = 0; i < moved.size(); ++i) sources[i].push_back(moved[i]);
        }
        for (std::size_t i = 0; i < word.size(); ++i) word[i] = any(b, sources[i]);
    }
    return word;
}

Shifted shift_left(Builder& b, Word word, const Word& amount, int width) {
    Word lost = shifted(word, -width);
    word.resize(std::min(width, width_of(word)));
    for (int level = 0; level < width_of(amount); ++level) {
        const Word moved = shifted(word, std::min(width, 1 << level));
        lost.push_back(b.both(amount[level], any(b, shifted(moved, -width))));
        word = select(b, amount[level], resized(moved, std::min(width, width_of(moved))), word);
    }
    return {resized(word, width), any(b, lost)};
}

Normalized normalize(Builder& b, Word word, bool count_first) {
    const int width = width_of(word);
    return normalize(b, std::move(word), count_first, width);
}

Normalized normalize(Builder& b, Word word, bool count_first, int span) {
    const int width = width_of(word);
    const int levels = flma::bit_length<std::int64_t>(span - 1);
    Normalized result{{}, Word(levels), low};
    if (count_first) result = count_leading_zeros(b, shifted(word, (1 << levels) - width));
    for (int level = levels - 1; level >= 0; --level) {
        if (!count_first) result.count[level] = !any(b, shifted(word, (1 << level) - width));
        word = select(b, result.count[level], slice(word, -(1 << level), width), word);
    }
    return {word, result.count, count_first ? result.zero : !word.back()};
}

} // namespace flmagen
