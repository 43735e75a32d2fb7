// The block floating-point accumulator. It sums in two's complement, at the scale of the largest
// term so far.
#include "gen/blocks/block_lanes.hpp"
#include "gen/dot/accumulators.hpp"

namespace flmagen {
namespace {

/// The model and the final normalization, which the two circuits below share.
class BlockAccumulator : public Accumulator {
public:
    BlockAccumulator(const Summing& summing, flma::BlockShape shape)
        : product_(summing.product), lanes_(summing.lanes), layout_(product_->layout()),
          circuit_(layout_, shape), shape_(shape) {}

    [[nodiscard]] bool can_overflow() const override { return true; }

    [[nodiscard]] ExactRows sums(const ExactRows& terms, std::size_t length) const override {
        ExactRows sums(shape_.bits(layout_), terms.size() / length);
        flma::with_integer_for(
            std::max(shape_.bits(layout_) + lane_carry_bits, terms.magnitude_bits()),
            [&]<class T>(const T&) {
                for (std::size_t vector = 0; vector < sums.size(); ++vector)
                    if (const auto total = sum<T>(terms, vector * length, length))
                        sums.set(vector, *total);
                    else
                        sums.set_overflow(vector);
            });
        return sums;
    }

    [[nodiscard]] std::unique_ptr<const TileSum> in_tiles(std::size_t length) const override {
        return block_tiles(product_->in_tiles(),
                           {.lanes = lanes_,
                            .sum_bits = shape_.bits(layout_),
                            .fraction_bits = layout_.F + shape_.guard,
                            .lift = lift(),
                            .unit_exponent = product_->unit_exponent()},
                           length);
    }

    [[nodiscard]] int sum_bits() const override { return circuit_.sum_bits(); }
    [[nodiscard]] int scale_bits() const override { return circuit_.scale_bits(); }
    Total total(Builder& b, Choices& choices, const FinishedSum<Word>& in) const override {
        const auto [value, overflow] = circuit_.result(b, choices, in.sum, in.scale);
        return {value, layout_.bias(), overflow};
    }

protected:
    static BlockCircuit::Scales scales_of(const LoopInputs<Word>& in) {
        return {.now = in.scale, .before = in.scale_before, .changed = in.changed[0]};
    }

    std::shared_ptr<const RealProduct> product_;
    int lanes_;
    flma::Layout layout_;
    BlockCircuit circuit_;

private:
    /// The left shift that aligns a term with the sum, when its exponent equals the scale.
    [[nodiscard]] int lift() const { return layout_.F + shape_.guard - product_->fraction_bits(); }

    /// Returns nothing after an overflow, unless an infinity or a NaN among the terms decides the
    /// result.
    template <class T>
    [[nodiscard]] std::optional<Exact<T>> sum(const ExactRows& terms, std::size_t first,
                                              std::size_t length) const {
        const int up = lift();
        const T limit = flma::power_of_two<T>(shape_.bits(layout_) - 1);
        Exact<T> special;
        int scale = product_->unit_exponent();
        T steps = 0;
        bool wrapped = false;
        for (std::size_t start = first, end = first + length; start < end; start += lanes_) {
            const std::size_t stop = std::min(end, start + lanes_);
            const int before = scale;
            for (std::size_t i = start; i < stop; ++i) {
                const Exact<T> term = terms.get<T>(i);
                if (term.kind > flma::Class::finite) special = sum_of(special, term, 1);
                if (term.is_finite()) scale = std::max(scale, term.exponent);
            }
            if (wrapped) continue;
            steps = shifted_any(steps, before - scale);
            for (std::size_t i = start; i < stop; ++i) {
                const Exact<T> term = terms.get<T>(i);
                if (!term.is_finite()) continue;
                // With one bit more than the sum has, adding 1 rounds halves away from zero.
                const T magnitude =
                    (shifted_any(term.magnitude, up + 1 + term.exponent - scale) + 1) >> 1;
                steps += magnitude - 2 * flma::gated(term.negative, magnitude);
            }
            wrapped = steps >= limit || steps < -limit;
        }
        if (special.kind != flma::Class::zero) return special;
        if (wrapped) return std::nullopt;
        return exact_of(steps, scale - up);
    }

    flma::BlockShape shape_;
};

/// The circuit for one lane. Tracking the scale takes a single comparison, and a product's doubling
/// may be decided late, with its significand.
class BlockSumOfOne final : public BlockAccumulator {
public:
    using BlockAccumulator::BlockAccumulator;

    TrackerOutputs<Word> track(Builder& b, Choices& choices,
                               const TrackerInputs<Word>& in) const override {
        const auto [scale, changed, tag] =
            circuit_.track(b, choices, in.a, in.b, in.scale, in.first[0]);
        return {.scale = scale, .changed = {changed}, .tag = tag};
    }
    Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const override {
        return circuit_.term(b, choices, product_->raw_significand(b, choices, in.a, in.b), in.tag);
    }
    [[nodiscard]] int flag_bits() const override { return circuit_.head_bits(); }
    Signal is_zero(Builder& b, const Word& flags) const override {
        return all(b, shifted(flags, -1));
    }
    Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const override {
        return circuit_.accumulate(b, choices, in.term, scales_of(in), in.sum, in.empty[0]);
    }
};

class BlockSumOfLanes final : public BlockAccumulator {
public:
    BlockSumOfLanes(const Summing& summing, flma::BlockShape shape)
        : BlockAccumulator(summing, shape),
          gates_(circuit_, product_->integer_bits(), product_->fraction_bits()) {}

    TrackerOutputs<Word> track(Builder& b, Choices& choices,
                               const TrackerInputs<Word>& in) const override {
        const std::vector<Word> left = lanes_of(in.a, lanes_);
        const std::vector<Word> right = lanes_of(in.b, lanes_);
        std::vector<ProductHead> heads(lanes_);
        for (int lane = 0; lane < lanes_; ++lane)
            heads[lane] = product_->head(b, choices, left[lane], right[lane]);
        const auto [scale, changed, tag] = gates_.track(b, choices, heads, in.scale, in.first[0]);
        return {.scale = scale, .changed = {changed}, .tag = tag};
    }
    Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const override {
        return gates_.term(in.tag,
                           product_->significand(b, choices, in.a, in.b, gates_.rest_in(in.tag)));
    }
    [[nodiscard]] int flag_bits() const override { return gates_.distance_bits(); }
    Signal is_zero(Builder& b, const Word& flags) const override { return all(b, flags); }
    Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const override {
        return gates_.accumulate(b, choices, lanes_of(in.term, lanes_), scales_of(in), in.sum,
                                 in.empty[0]);
    }

private:
    BlockLanes gates_;
};

class BlockKind final : public AccumulatorKind {
public:
    [[nodiscard]] Traits traits() const override {
        return {"block", "sums in fixed point at the largest term's exponent", "raise --headroom",
                TermForm::unnormalized, false};
    }
    void bind(FlagBinder& flags) override {
        flags.bind({"headroom",
                    "Carry bits of a block accumulator; 2^headroom terms never overflow it",
                    "7, or enough for N", 1, 40},
                   headroom_);
        flags.bind({"guard",
                    "Guard bits of a block accumulator, beyond the operands' F fraction bits",
                    "0, or 1 with several lanes", 0, 256},
                   guard_);
    }
    [[nodiscard]] std::shared_ptr<const Accumulator> make(const Summing& summing,
                                                          Settings& settings) const override {
        const int enough =
            std::max(flma::default_headroom, flma::bit_length<std::int64_t>(summing.terms - 1));
        const flma::BlockShape shape{headroom_.value_or(enough),
                                     guard_.value_or(int{summing.lanes > 1})};
        settings.insert(settings.end(), {{"headroom", shape.headroom}, {"guard", shape.guard}});
        if (summing.product->form() == TermForm::unnormalized)
            return std::make_shared<const BlockSumOfOne>(summing, shape);
        return std::make_shared<const BlockSumOfLanes>(summing, shape);
    }

private:
    std::optional<int> headroom_;
    std::optional<int> guard_;
};

} // namespace

std::unique_ptr<AccumulatorKind> block_accumulator() { return std::make_unique<BlockKind>(); }

} // namespace flmagen
