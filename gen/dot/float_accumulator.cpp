// The accumulator that rounds to a float after each term, as a chain of multiply-adds does.
#include "gen/blocks/floating.hpp"
#include "gen/dot/accumulators.hpp"

namespace flmagen {
namespace {

class FloatAccumulator final : public Accumulator {
public:
    explicit FloatAccumulator(std::shared_ptr<const Product> product)
        : product_(std::move(product)), layout_(product_->rounded_sum()) {}

    [[nodiscard]] bool can_overflow() const override { return false; }

    [[nodiscard]] ExactRows sums(const ExactRows& terms, std::size_t length) const override {
        const int bits = std::max(terms.magnitude_bits(), layout_.F + 1);
        ExactRows sums(layout_.F + 1, terms.size() / length);
        flma::with_integer_for(
            std::max(bits + sum_extra_bits, layout_.bits()), [&]<class T>(const T&) {
                for (std::size_t vector = 0; vector < sums.size(); ++vector) {
                    Exact<T> sum;
                    for (std::size_t i = vector * length; i < (vector + 1) * length; ++i)
                        sum = layout_.decode(layout_.encode(sum_of(terms.get<T>(i), sum, bits)));
                    sums.set(vector, sum);
                }
            });
        return sums;
    }

    [[nodiscard]] int sum_bits() const override { return running_sum_bits(layout_.fields()); }
    Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const override {
        return flatten(product_->normalized(b, choices, in.a, in.b));
    }
    Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const override {
        return running_sum(b, choices, layout_.fields(), unflatten(in.term, layout_.E + 2), in.sum,
                           in.empty[0]);
    }
    Total total(Builder& /*b*/, Choices& /*choices*/, const FinishedSum<Word>& in) const override {
        return {.value = running_value(layout_.fields(), in.sum), .rounded = true};
    }

private:
    std::shared_ptr<const Product> product_;
    FloatLayout layout_;
};

class FloatKind final : public AccumulatorKind {
public:
    [[nodiscard]] Traits traits() const override {
        return {"float", "rounds after each term",
                "the running sum needs a wider exponent, or another --accumulator",
                TermForm::normalized, true};
    }
    [[nodiscard]] std::shared_ptr<const Accumulator> make(std::shared_ptr<const Product> product,
                                                          int /*terms*/,
                                                          Settings& /*settings*/) const override {
        return std::make_shared<const FloatAccumulator>(std::move(product));
    }
};

} // namespace

std::unique_ptr<AccumulatorKind> float_accumulator() { return std::make_unique<FloatKind>(); }

} // namespace flmagen
