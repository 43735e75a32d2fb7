// Partial products on a bit heap, and the truncated multiplier.
#pragma once

#include "gen/blocks/bit_heap.hpp"

namespace flmagen {

enum class Products { plain, booth };

/// Puts x y 2^shift on the heap.
void add_product(Builder& b, BitHeap& heap, Products products, const Word& x, const Word& y,
                 int shift = 0);

/// ((x >> dropped) (y >> dropped)) << 2 dropped, as wide as x and y together.
Word truncated_product(Builder& b, Adder adder, Products products, const Word& x, const Word& y,
                       int dropped);

} // namespace flmagen
