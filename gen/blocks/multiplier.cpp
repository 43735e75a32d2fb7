#include "gen/blocks/multiplier.hpp"

namespace flmagen {
namespace {

/// Radix-4 Booth recoding: each row is x times a digit from -2 to 2.
void add_booth_rows(Builder& b, BitHeap& heap, const Word& x, const Word& y, int shift) {
    for (int i = 0; i <= width_of(y); i += 2) {
        const Word window = slice(y, i - 1, 3);
        const Signal once = b.differ(window[0], window[1]);
        const Signal twice = b.both(!once, b.differ(window[1], window[2]));
        const Signal negative = b.both(window[2], !b.both(window[0], window[1]));
        const Word flipped = inverted_if(b, window[2], slice(x, -1, width_of(x) + 2));
        Word row;
        for (int j = 0; j <= width_of(x); ++j)
            row.push_back(b.either(b.both(once, flipped[j + 1]), b.both(twice, flipped[j])));
        heap.add(row, shift + i);
        heap.add({negative}, shift + i);
        heap.subtract(negative, shift + i + width_of(row));
    }
}

} // namespace

void add_product(Builder& b, BitHeap& heap, Products products, const Word& x, const Word& y,
                 int shift) {
    if (products == Products::booth) return add_booth_rows(b, heap, x, y, shift);
    for (int i = 0; i < width_of(y); ++i) heap.add(gated(b, y[i], x), shift + i);
}

void add_signed_product(Builder& b, BitHeap& heap, const Word& x, const Word& y) {
    for (int i = 0; i < width_of(y); ++i)
        for (int j = 0; j < width_of(x); ++j) {
            const Signal bit = b.both(y[i], x[j]);
            const bool negative = (i + 1 == width_of(y)) != (j + 1 == width_of(x));
            negative ? heap.subtract(bit, i + j) : heap.add({bit}, i + j);
        }
}

void add_rounded_product(Builder& b, BitHeap& heap, const Word& x, const Word& y, int missing) {
    for (int i = 0; i < width_of(y); ++i)
        for (int j = std::max(0, missing - 1 - i); j < width_of(x); ++j)
            heap.add({b.both(y[i], x[j])}, std::max(0, i + j - missing));
}

Word truncated_product(Builder& b, Adder adder, Products products, const Word& x, const Word& y,
                       int dropped) {
    BitHeap heap(width_of(x) + width_of(y));
    add_product(b, heap, products, shifted(x, -dropped), shifted(y, -dropped), 2 * dropped);
    return heap.sum(b, adder);
}

} // namespace flmagen
