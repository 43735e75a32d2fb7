// The accumulator that sums in two's complement at the scale of the largest term so far.
#include "gen/blocks/block_sum.hpp"
#include "gen/dot/accumulators.hpp"

namespace flmagen {
namespace {

class BlockAccumulator final : public Accumulator {
public:
    BlockAccumulator(std::shared_ptr<const Product> product, flma::BlockShape shape)
        : product_(std::move(product)), layout_(product_->layout()), shape_(shape),
          circuit_(layout_, shape) {}

    [[nodiscard]] bool can_overflow() const override { return true; }

    [[nodiscard]] ExactRows sums(const ExactRows& terms, std::size_t length) const override {
        ExactRows sums(shape_.bits(layout_), terms.size() / length);
        flma::with_integer_for(
            std::max(shape_.bits(layout_) + 1, terms.magnitude_bits()), [&]<class T>(const T&) {
                for (std::size_t vector = 0; vector < sums.size(); ++vector)
                    if (const auto total = sum<T>(terms, vector * length, length))
                        sums.set(vector, *total);
                    else
                        sums.set_overflow(vector);
            });
        return sums;
    }

    [[nodiscard]] int sum_bits() const override { return circuit_.sum_bits(); }
    [[nodiscard]] int scale_bits() const override { return circuit_.scale_bits(); }
    TrackerOutputs<Word> track(Builder& b, Choices& choices,
                               const TrackerInputs<Word>& in) const override {
        const auto [scale, changed, tag] =
            circuit_.track(b, choices, in.a, in.b, in.scale, in.first[0]);
        return {.scale = scale, .changed = {changed}, .tag = tag};
    }
    Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const override {
        return circuit_.term(b, choices, product_->significand(b, choices, in.a, in.b), in.tag);
    }
    Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const override {
        return circuit_.accumulate(
            b, choices, in.term,
            {.now = in.scale, .before = in.scale_before, .changed = in.changed[0]}, in.sum,
            in.empty[0]);
    }
    Total total(Builder& b, Choices& choices, const FinishedSum<Word>& in) const override {
        const auto [value, overflow] = circuit_.result(b, choices, in.sum, in.scale);
        return {value, overflow};
    }

private:
    /// Nothing after an overflow, unless an infinity or a NaN among the terms overrides that.
    template <class T>
    [[nodiscard]] std::optional<Exact<T>> sum(const ExactRows& terms, std::size_t first,
                                              std::size_t length) const {
        // A term at the scale moves up by this much, to the sum's last bit.
        const int lift = layout_.F + shape_.guard - product_->fraction_bits();
        const T limit = flma::power_of_two<T>(shape_.bits(layout_) - 1);
        Exact<T> special;
        std::optional<int> scale;
        T steps = 0;
        bool wrapped = false;
        for (std::size_t i = first; i < first + length; ++i) {
            const Exact<T> term = terms.get<T>(i);
            if (term.kind > flma::Class::finite) special = sum_of(special, term, 1);
            if (!term.is_finite() || wrapped) continue;
            const int before = scale.value_or(term.exponent);
            scale = std::max(before, term.exponent);
            // With one bit more than the sum has, adding 1 rounds halves away from zero.
            const T halves = shifted_any(term.magnitude, lift + 1 + term.exponent - *scale);
            const T magnitude = (halves + 1) >> 1;
            steps = shifted_any(steps, before - *scale) + magnitude -
                    2 * flma::gated(term.negative, magnitude);
            wrapped = steps >= limit || steps < -limit;
        }
        if (special.kind != flma::Class::zero) return special;
        if (wrapped) return std::nullopt;
        return exact_of(steps, scale.value_or(0) - lift);
    }

    std::shared_ptr<const Product> product_;
    flma::Layout layout_;
    flma::BlockShape shape_;
    BlockCircuit circuit_;
};

class BlockKind final : public AccumulatorKind {
public:
    [[nodiscard]] Traits traits() const override {
        return {"block", "sums at the largest term's scale", "raise --headroom",
                TermForm::unnormalized, false};
    }
    void bind(FlagBinder& flags) override {
        flags.bind({"headroom", "A block accumulator always holds 2^headroom terms",
                    "7, or enough for N", 1, 40},
                   headroom_);
        flags.bind({"guard", "Bits of a block accumulator below the words' last", {}, 0, 256},
                   guard_);
    }
    [[nodiscard]] std::shared_ptr<const Accumulator>
    make(std::shared_ptr<const Product> product, int terms, Settings& settings) const override {
        const int enough =
            std::max(flma::default_headroom, flma::bit_length<std::int64_t>(terms - 1));
        const flma::BlockShape shape{headroom_.value_or(enough), guard_};
        settings.insert(settings.end(), {{"headroom", shape.headroom}, {"guard", shape.guard}});
        return std::make_shared<const BlockAccumulator>(std::move(product), shape);
    }

private:
    std::optional<int> headroom_;
    int guard_ = 0;
};

} // namespace

std::unique_ptr<AccumulatorKind> block_accumulator() { return std::make_unique<BlockKind>(); }

} // namespace flmagen
