// The product of two log words: an adder, and p().
#include "gen/blocks/logarithmic.hpp"
#include "gen/dot/products.hpp"
#include "gen/formats/log_format.hpp"

namespace flmagen {
namespace {

template <class T>
class LogProduct final : public Product {
public:
    LogProduct(const flma::Format& format, TermForm form)
        : format_(format), form_(form), arithmetic_(format) {}

    [[nodiscard]] Format operand() const override { return log_format(format_.word); }
    [[nodiscard]] flma::Layout layout() const override { return format_.word; }
    [[nodiscard]] int fraction_bits() const override { return format_.exp.y_bits; }
    [[nodiscard]] FloatLayout rounded_sum() const override { return {format_.word.E, format_.A}; }
    [[nodiscard]] flma::Window whole_range() const override { return flma::whole_range(format_); }

    [[nodiscard]] ExactRows terms(const Rows& operands) const override {
        return terms_of<T>(
            operands, layout().bits(), fraction_bits() + 2, [this](const T& x, const T& y) {
                return form_ == TermForm::normalized ? linear_term(x, y) : unnormalized_term(x, y);
            });
    }

    Unpacked normalized(Builder& b, Choices& choices, const Word& x, const Word& y) const override {
        return linear_product(b, choices, format_, x, y);
    }
    RawProduct significand(Builder& b, Choices& choices, const Word& x,
                           const Word& y) const override {
        return raw_log_product(b, choices, format_, resized(x, layout().F), resized(y, layout().F));
    }

private:
    [[nodiscard]] Exact<T> linear_term(const T& x, const T& y) const {
        const int padding = format_.A - fraction_bits();
        const Exact<T> term = rounded_sum().decode(arithmetic_.linear_product(x, y));
        return {term.kind, term.negative, term.exponent + padding, term.magnitude >> padding};
    }

    [[nodiscard]] Exact<T> unnormalized_term(const T& x, const T& y) const {
        const flma::Fields<T> left = flma::unpack(layout(), x);
        const flma::Fields<T> right = flma::unpack(layout(), y);
        Exact<T> term{flma::product_class(left.kind, right.kind), left.negative != right.negative,
                      left.exponent + right.exponent - 2 * layout().bias() - fraction_bits()};
        if (term.is_finite())
            term.magnitude = arithmetic_.exp_of_sum(left.fraction + right.fraction);
        return term;
    }

    flma::Format format_;
    TermForm form_;
    flma::Arithmetic<T> arithmetic_;
};

} // namespace

std::shared_ptr<const Product> product_of_logs(const flma::Format& format, TermForm form) {
    return flma::with_integer_for(format.working_bits(),
                                  [&]<class T>(const T&) -> std::shared_ptr<const Product> {
                                      return std::make_shared<const LogProduct<T>>(format, form);
                                  });
}

} // namespace flmagen
