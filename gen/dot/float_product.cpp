// The product of two floats, exact or truncated.
#include "flma/internal/truncated_product.hpp"
#include "gen/blocks/floating.hpp"
#include "gen/blocks/multiplier.hpp"
#include "gen/dot/products.hpp"

namespace flmagen {
namespace {

class FloatProduct final : public RealProduct {
public:
    FloatProduct(FloatLayout layout, const Truncation& truncation, TermForm form)
        : layout_(layout), shape_(truncation.shape), rounds_(truncation.rounds), form_(form) {}

    [[nodiscard]] Format operand() const override { return float_format(layout_); }
    [[nodiscard]] TermForm form() const override { return form_; }
    [[nodiscard]] flma::Layout layout() const override { return layout_.fields(); }
    [[nodiscard]] int fraction_bits() const override { return shape_.fraction_bits; }
    [[nodiscard]] int exponent_bits() const override { return flmagen::exponent_bits(layout_); }

    [[nodiscard]] ExactRows terms(const Rows& operands) const override {
        const int bits = std::max(layout_.bits(), 2 * layout_.F + 3);
        return flma::with_integer_for(bits, [&]<class T>(const T&) {
            const flma::internal::TruncatedProduct<T> truncated(layout_.F, shape_);
            return terms_of<T>(
                operands, layout_.bits(), fraction_bits() + 2, [&](const T& x, const T& y) {
                    const Exact<T> left = factor(x);
                    const Exact<T> right = factor(y);
                    return Exact<T>{
                        flma::product_class(left.kind, right.kind), left.negative != right.negative,
                        left.exponent + right.exponent + 2 * layout_.F - fraction_bits(),
                        rounds_ ? rounded_product(left.magnitude, right.magnitude, missing())
                                : truncated(left.magnitude, right.magnitude)};
                });
        });
    }

    [[nodiscard]] std::unique_ptr<const TileProduct> in_tiles() const override {
        if (layout_.F > most_tiled_fraction_bits) return nullptr;
        return float_tiles(layout_,
                           {.missing = missing(),
                            .rounds = rounds_,
                            .constant = static_cast<std::int32_t>(shape_.constant.get_si()),
                            .dropped = shape_.cut - shape_.fraction_bits});
    }

    Unpacked normalized(Builder& b, Choices& choices, const Word& x, const Word& y) const override {
        return float_product(b, choices, layout_, shape_, x, y);
    }
    RawProduct raw_significand(Builder& b, Choices& choices, const Word& x,
                               const Word& y) const override {
        return {significand(b, choices, x, y, {}), fraction_bits()};
    }

    [[nodiscard]] int integer_bits() const override { return 2; }
    [[nodiscard]] int largest_exponent() const override { return 2 * layout_.top_field(); }
    ProductHead head(Builder& b, Choices& choices, const Word& x, const Word& y) const override {
        b.begin_block(unpack_block());
        const Unpacked left = unpack_float(b, layout_, x);
        const Unpacked right = unpack_float(b, layout_, y);
        ProductHead top = head_of(b, choices, layout_.E, left, right, low);
        if (layout_.subnormals) top.rest = {left.leading, right.leading};
        return top;
    }
    Word significand(Builder& b, Choices& choices, const Word& x, const Word& y,
                     const Word& rest) const override {
        const Word left = concatenate({resized(x, layout_.F), {rest.empty() ? high : rest[0]}});
        const Word right = concatenate({resized(y, layout_.F), {rest.empty() ? high : rest[1]}});
        if (!rounds_) return raw_float_product(b, choices, shape_, left, right).bits;
        b.begin_block(significands_block());
        BitHeap heap(fraction_bits() + 2);
        add_rounded_product(b, heap, left, right, missing());
        return heap.sum(b, choices.adder("multiply"));
    }

private:
    [[nodiscard]] int missing() const { return 2 * layout_.F - shape_.cut; }

    template <class T>
    [[nodiscard]] Exact<T> factor(const T& word) const {
        const Exact<T> number = layout_.decode(word);
        return form_ == TermForm::normalized && layout_.subnormals ? number.widened(layout_.F + 1)
                                                                   : number;
    }

    FloatLayout layout_;
    flma::ProductShape shape_;
    bool rounds_;
    TermForm form_;
};

} // namespace

std::shared_ptr<const RealProduct> product_of_floats(FloatLayout layout,
                                                     const Truncation& truncation, TermForm form) {
    return std::make_shared<const FloatProduct>(layout, truncation, form);
}

} // namespace flmagen
