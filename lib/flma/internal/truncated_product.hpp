// The truncated multiplier of significands, on any of the three integer types. The headers of this
// folder are not installed.
#pragma once

#include "flma/block.hpp"

namespace flma::internal {

template <class T>
class TruncatedProduct {
public:
    /// The operands have `fraction_bits` each.
    TruncatedProduct(int fraction_bits, const ProductShape& shape)
        : missing_(2 * fraction_bits - shape.cut), dropped_(shape.cut - shape.fraction_bits),
          constant_(convert<T>(shape.constant)) {}

    [[nodiscard]] T operator()(const T& left, const T& right) const {
        T product = constant_ + left * T(right >> missing_);
        for (int i = 0; i < missing_; ++i)
            product += gated<T>(bit(right, i), left >> (missing_ - i));
        return product >> dropped_;
    }

private:
    int missing_; ///< The number of low partial-product columns that are never formed.
    int dropped_; ///< The number of columns that are summed, and then dropped from the result.
    T constant_;
};

} // namespace flma::internal
