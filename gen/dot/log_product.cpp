// The product of two log words: an adder, and then p(), the conversion from log to linear.
#include "gen/blocks/logarithmic.hpp"
#include "gen/dot/products.hpp"
#include "gen/formats/log_format.hpp"

namespace flmagen {
namespace {

/// From this many fraction bits up, the product uses prefix adders. The glitches of ripple-carry
/// adders would cost more, in p()'s ROM and in the search for the largest exponent, than the prefix
/// adders' extra gates do.
constexpr int least_bits_of_quiet_sum = 8;

template <class T>
class LogProduct final : public RealProduct {
public:
    LogProduct(const flma::Format& format, TermForm form)
        : format_(format), form_(form), arithmetic_(format) {}

    [[nodiscard]] Format operand() const override { return log_format(format_.word); }
    [[nodiscard]] TermForm form() const override { return form_; }
    [[nodiscard]] flma::Layout layout() const override { return format_.word; }
    [[nodiscard]] int fraction_bits() const override { return format_.exp.y_bits; }
    [[nodiscard]] flma::Window whole_range() const override {
        return form_ == TermForm::normalized ? flma::whole_range(format_)
                                             : RealProduct::whole_range();
    }

    [[nodiscard]] ExactRows terms(const Rows& operands) const override {
        return terms_of<T>(
            operands, layout().bits(), fraction_bits() + 2, [this](const T& x, const T& y) {
                return form_ == TermForm::normalized ? linear(arithmetic_.linear_product(x, y))
                                                     : unbounded_term(x, y);
            });
    }

    [[nodiscard]] std::unique_ptr<const TileProduct> in_tiles() const override {
        if (layout().F > most_tiled_fraction_bits || fraction_bits() + 2 > tile_bits)
            return nullptr;
        const T one = T(layout().bias()) << layout().F;
        const T last = arithmetic_.ln2() - 1;
        std::vector<TabledTerm> table;
        for (T sum = 0; sum <= 2 * last; ++sum) {
            const T left = std::min(sum, last);
            const Exact<T> term = unbounded_term(one + left, one + sum - left);
            table.push_back(
                {term.exponent + fraction_bits(),
                 static_cast<std::int32_t>(flma::convert<std::int64_t>(term.magnitude))});
        }
        return log_tiles(layout(), table);
    }

    Unpacked normalized(Builder& b, Choices& choices, const Word& x, const Word& y) const override {
        if (form_ == TermForm::normalized) return linear_product(b, choices, format_, x, y);
        const ProductHead top = head(b, choices, x, y);
        const Word exponent =
            subtract(b, choices.adder("exponents"), resized(top.exponent, exponent_bits()),
                     constant(layout().bias(), layout().E))
                .bits;
        b.prefer_cut();
        return to_linear(b, choices, format_,
                         {top.negative, exponent, top.rest, top.zero, top.infinite, top.nan});
    }
    RawProduct raw_significand(Builder& b, Choices& choices, const Word& x,
                               const Word& y) const override {
        return raw_log_product(b, choices, format_, resized(x, layout().F), resized(y, layout().F));
    }

    [[nodiscard]] int integer_bits() const override { return 1; }
    [[nodiscard]] int largest_exponent() const override { return 2 * layout().special() - 1; }
    ProductHead head(Builder& b, Choices& choices, const Word& x, const Word& y) const override {
        b.begin_block(unpack_block());
        const Unpacked left = unpack(b, layout(), x);
        const Unpacked right = unpack(b, layout(), y);
        if (layout().F >= least_bits_of_quiet_sum)
            for (const char* adder : {"multiply", "exponents"})
                choices.settle_adder(adder, Adder::prefix);
        const auto [fraction, carry] =
            fraction_sum(b, choices, layout(), left.fraction, right.fraction);
        ProductHead top = head_of(b, choices, layout().E, left, right, carry);
        top.rest = fraction;
        return top;
    }
    Word significand(Builder& b, Choices& choices, const Word& /*x*/, const Word& /*y*/,
                     const Word& rest) const override {
        return concatenate({to_linear(b, choices, format_, {.fraction = rest}).fraction, {high}});
    }

private:
    /// The value of a linear word, without the zeros that pad p()'s fraction.
    [[nodiscard]] Exact<T> linear(const T& word) const {
        const int padding = format_.A - fraction_bits();
        const Exact<T> term = FloatLayout{layout().E, format_.A}.decode(word);
        return {term.kind, term.negative, term.exponent + padding, term.magnitude >> padding};
    }

    [[nodiscard]] Exact<T> unbounded_term(const T& x, const T& y) const {
        const flma::Fields<T> left = flma::unpack(layout(), x);
        const flma::Fields<T> right = flma::unpack(layout(), y);
        Exact<T> term{flma::product_class(left.kind, right.kind), left.negative != right.negative,
                      left.exponent + right.exponent + unit_exponent()};
        if (!term.is_finite()) return term;
        const T sum = left.fraction + right.fraction;
        if (form_ == TermForm::unnormalized) {
            term.magnitude = arithmetic_.exp_of_sum(sum);
            return term;
        }
        const bool carry = sum >= arithmetic_.ln2();
        term.exponent += int{carry};
        const T word =
            (T(layout().bias()) << layout().F) + sum - flma::gated(carry, arithmetic_.ln2());
        term.magnitude = linear(arithmetic_.to_linear(word)).magnitude;
        return term;
    }

    flma::Format format_;
    TermForm form_;
    flma::Arithmetic<T> arithmetic_;
};

} // namespace

std::shared_ptr<const RealProduct> product_of_logs(const flma::Format& format, TermForm form) {
    return flma::with_integer_for(format.working_bits(),
                                  [&]<class T>(const T&) -> std::shared_ptr<const RealProduct> {
                                      return std::make_shared<const LogProduct<T>>(format, form);
                                  });
}

} // namespace flmagen
