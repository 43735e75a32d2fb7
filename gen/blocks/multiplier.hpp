// Partial products on a bit heap, and the truncated multiplier.
#pragma once

#include "gen/blocks/bit_heap.hpp"

namespace flmagen {

enum class Products { plain, booth };

/// Puts x y 2^shift on the heap.
void add_product(Builder& b, BitHeap& heap, Products products, const Word& x, const Word& y,
                 int shift = 0);

/// Puts the product of two's complement words on the heap, by the Baugh-Wooley method.
void add_signed_product(Builder& b, BitHeap& heap, const Word& x, const Word& y);

/// Puts x y / 2^missing on the heap, as a truncated multiplier with variable correction. The
/// highest of the `missing` low columns is added into the lowest column that is kept. That makes up
/// for the other dropped columns on average, and a product with zero stays zero.
void add_rounded_product(Builder& b, BitHeap& heap, const Word& x, const Word& y, int missing);

/// The bit-exact model of add_rounded_product. Its error is at most missing / 2.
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
