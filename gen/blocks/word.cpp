#include "gen/blocks/word.hpp"

#include <algorithm>

namespace flmagen {

Word constant(const Integer& value, int width) {
    Word word(width);
    for (int i = 0; i < width; ++i) word[i] = Signal::constant(flma::bit(value, i));
    return word;
}

Word slice(const Word& word, int first, int count) {
    Word part(std::max(count, 0));
    for (int i = std::max(0, -first); i < count && first + i < width_of(word); ++i)
        part[i] = word[first + i];
    return part;
}

Word shifted(const Word& word, int count) { return slice(word, -count, width_of(word) + count); }

Word sign_extended(Word word, int width) {
    word.resize(width, Signal(word.back()));
    return word;
}

Word concatenate(std::initializer_list<Word> parts) {
    Word whole;
    for (const Word& part : parts) whole.insert(whole.end(), part.begin(), part.end());
    return whole;
}

Word inverted(Word word) {
    for (Signal& bit : word) bit = !bit;
    return word;
}

Word gated(Builder& b, Signal keep, Word word) {
    for (Signal& bit : word) bit = b.both(keep, bit);
    return word;
}

Word set_if(Builder& b, Signal set, const Word& word) {
    return inverted(gated(b, !set, inverted(word)));
}

Word inverted_if(Builder& b, Signal invert, Word word) {
    for (Signal& bit : word) bit = b.differ(invert, bit);
    return word;
}

Word select(Builder& b, Signal choose, const Word& if_set, const Word& if_clear) {
    Word chosen = resized(if_clear, std::max(width_of(if_set), width_of(if_clear)));
    for (std::size_t i = 0; i < chosen.size(); ++i)
        chosen[i] = b.mux(choose, i < if_set.size() ? if_set[i] : low, chosen[i]);
    return chosen;
}

Signal any(Builder& b, Word word) {
    std::erase(word, low);
    while (word.size() > 1) {
        word.resize(word.size() + word.size() % 2);
        for (std::size_t i = 0; i < word.size() / 2; ++i)
            word[i] = b.either(word[2 * i], word[2 * i + 1]);
        word.resize(word.size() / 2);
    }
    return word.empty() ? low : word[0];
}

Word saturated(Builder& b, const Word& word, int width) {
    return set_if(b, any(b, shifted(word, -width)), resized(word, width));
}

Word lookup(Builder& b, const Word& address, std::span<const Integer> table, int width) {
    if (address.empty()) return constant(table[0], width);
    const Word rest(address.begin(), address.end() - 1);
    const Word lower = lookup(b, rest, table.first(table.size() / 2), width);
    const Word upper = lookup(b, rest, table.last(table.size() / 2), width);
    return select(b, address.back(), upper, lower);
}

} // namespace flmagen
