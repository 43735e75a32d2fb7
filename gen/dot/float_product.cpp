// The product of two floats, exact or truncated.
#include "flma/internal/truncated_product.hpp"
#include "gen/blocks/floating.hpp"
#include "gen/dot/products.hpp"

namespace flmagen {
namespace {

class FloatProduct final : public Product {
public:
    FloatProduct(FloatLayout layout, flma::ProductShape shape)
        : layout_(layout), shape_(std::move(shape)) {}

    [[nodiscard]] Format operand() const override { return float_format(layout_); }
    [[nodiscard]] flma::Layout layout() const override { return layout_.fields(); }
    [[nodiscard]] int fraction_bits() const override { return shape_.fraction_bits; }
    [[nodiscard]] FloatLayout rounded_sum() const override { return layout_; }
    [[nodiscard]] flma::Window whole_range() const override { return {}; }

    [[nodiscard]] ExactRows terms(const Rows& operands) const override {
        const int bits = std::max(layout_.bits(), 2 * layout_.F + 3);
        return flma::with_integer_for(bits, [&]<class T>(const T&) {
            const flma::internal::TruncatedProduct<T> multiply(layout_.F, shape_);
            return terms_of<T>(
                operands, layout_.bits(), fraction_bits() + 2, [&](const T& x, const T& y) {
                    const Exact<T> left = layout_.decode(x);
                    const Exact<T> right = layout_.decode(y);
                    return Exact<T>{
                        flma::product_class(left.kind, right.kind), left.negative != right.negative,
                        left.exponent + right.exponent + 2 * layout_.F - fraction_bits(),
                        multiply(left.magnitude, right.magnitude)};
                });
        });
    }

    Unpacked normalized(Builder& b, Choices& choices, const Word& x, const Word& y) const override {
        return float_product(b, choices, layout(), shape_, x, y);
    }
    RawProduct significand(Builder& b, Choices& choices, const Word& x,
                           const Word& y) const override {
        return raw_float_product(b, choices, shape_, resized(x, layout_.F), resized(y, layout_.F));
    }

private:
    FloatLayout layout_;
    flma::ProductShape shape_;
};

} // namespace

std::shared_ptr<const Product> product_of_floats(FloatLayout layout,
                                                 const flma::ProductShape& shape) {
    return std::make_shared<const FloatProduct>(layout, shape);
}

} // namespace flmagen
