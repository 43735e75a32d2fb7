// Partial products on a bit heap, and the truncated multiplier.
#pragma once

#include "gen/blocks/bit_heap.hpp"

namespace flmagen {

enum class Products { plain, booth };

/// Puts x y 2^shift on the heap.
void add_product(Builder& b, BitHeap& heap, Products products, const Word& x, const Word& y,
                 int shift = 0);

/// The same for two's complement words, by Baugh and Wooley's method.
void add_signed_product(Builder& b, BitHeap& heap, const Word& x, const Word& y);

/// Puts x y / 2^missing on the heap. Of the `missing` low columns, the first is added to the last
/// that is kept, which makes up for the others on average and leaves a product with zero at zero.
void add_rounded_product(Builder& b, BitHeap& heap, const Word& x, const Word& y, int missing);

/// The model of that. It is off by at most missing / 2.
template <class T>
T rounded_product(const T& x, const T& y, int missing) {
    T product = x * T(y >> missing);
    for (int i = 0; i < missing; ++i)
        product += flma::gated<T>(flma::bit(y, i), (T(x >> (missing - i - 1)) + 1) >> 1);
    return product;
}

/// ((x >> dropped) (y >> dropped)) << 2 dropped, as wide as x and y together.
Word truncated_product(Builder& b, Adder adder, Products products, const Word& x, const Word& y,
                       int dropped);

} // namespace flmagen
