// The accumulator that rounds to a float after each term, as a chain of multiply-adds does.
#include "gen/blocks/floating.hpp"
#include "gen/dot/accumulators.hpp"

namespace flmagen {
namespace {

class FloatAccumulator final : public Accumulator {
public:
    explicit FloatAccumulator(const Summing& summing)
        : product_(summing.product), layout_(summing.rounded_sum),
          exponent_bits_(std::max(exponent_bits(layout_), product_->exponent_bits()) +
                         int{layout_.bias() != product_->layout().bias()}) {}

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

    /// A plain float (one with infinities, and without subnormals or saturation) stays unpacked in
    /// the loop. Any other is kept as a packed word.
    [[nodiscard]] int sum_bits() const override {
        return layout_.is_plain() ? running_sum_bits(layout_.fields()) : layout_.bits();
    }

    Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const override {
        Unpacked value = rebiased(b, choices, product_->normalized(b, choices, in.a, in.b),
                                  product_->layout().bias(), layout_.fields());
        value.exponent = sign_extended(value.exponent, exponent_bits_);
        return flatten(value);
    }
    [[nodiscard]] int flag_bits() const override { return flattened_flags; }
    Signal is_zero(Builder& /*b*/, const Word& flags) const override {
        return unflatten(flags, 0).zero;
    }

    Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const override {
        const Unpacked term = unflatten(in.term, exponent_bits_);
        if (layout_.is_plain())
            return running_sum(b, choices, layout_.fields(), term, in.sum, in.empty[0]);
        b.begin_block(compare_block());
        const Unpacked before =
            normalized_float(b, choices, layout_, gated(b, !in.empty[0], in.sum));
        return float_result(b, choices, layout_, float_sum(b, choices, term, before));
    }

    Total total(Builder& b, Choices& choices, const FinishedSum<Word>& in) const override {
        b.begin_block(round_block());
        return {layout_.is_plain() ? running_value(layout_.fields(), in.sum)
                                   : normalized_float(b, choices, layout_, in.sum),
                layout_.bias()};
    }
    Converted word(Builder& b, const FinishedSum<Word>& in) const override {
        if (layout_.infinities && !layout_.is_plain()) return {in.sum};
        b.begin_block({"result", "Packs the result"});
        if (!layout_.infinities) {
            // In a format without infinities an overflow gives a signed NaN. The result's NaN must
            // be positive.
            const Word magnitude = resized(in.sum, layout_.bits() - 1);
            return {concatenate({magnitude, {b.both(in.sum.back(), !all(b, magnitude))}})};
        }
        return {pack(b, layout_.fields(), running_value(layout_.fields(), in.sum))};
    }

private:
    std::shared_ptr<const RealProduct> product_;
    FloatLayout layout_;
    int exponent_bits_; ///< The width of a term's exponent.
};

class FloatKind final : public AccumulatorKind {
public:
    [[nodiscard]] Traits traits() const override {
        return {"float", "rounds after each term",
                "the running sum needs a wider exponent, or another --accumulator",
                TermForm::normalized, true};
    }
    [[nodiscard]] std::shared_ptr<const Accumulator> make(const Summing& summing,
                                                          Settings& /*settings*/) const override {
        return std::make_shared<const FloatAccumulator>(summing);
    }
};

} // namespace

std::unique_ptr<AccumulatorKind> float_accumulator() { return std::make_unique<FloatKind>(); }

} // namespace flmagen
