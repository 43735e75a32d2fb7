// The fixed-point accumulator. It sums in two's complement, within a fixed window of bit weights.
#include "gen/blocks/fixed_lanes.hpp"
#include "gen/blocks/fixed_sum.hpp"
#include "gen/dot/accumulators.hpp"
#include "gen/units/window_parameters.hpp"

namespace flmagen {
namespace {

/// The model and the final normalization, which the two circuits below share.
class FixedAccumulator : public Accumulator {
public:
    FixedAccumulator(const Summing& summing, flma::Window window)
        : product_(summing.product), lanes_(summing.lanes), window_(window) {}

    [[nodiscard]] bool can_overflow() const override { return true; }

    [[nodiscard]] ExactRows sums(const ExactRows& terms, std::size_t length) const override {
        ExactRows sums(window_.bits(), terms.size() / length);
        flma::with_integer_for(std::max(window_.bits() + lane_carry_bits, terms.magnitude_bits()),
                               [&]<class T>(const T&) {
                                   for (std::size_t vector = 0; vector < sums.size(); ++vector)
                                       if (const auto steps =
                                               sum<T>(terms, vector * length, length))
                                           sums.set(vector, exact_of(*steps, window_.lsb));
                                       else
                                           sums.set_overflow(vector);
                               });
        return sums;
    }

    /// Includes a sticky overflow flag as the top bit.
    [[nodiscard]] int sum_bits() const override { return window_.bits() + 1; }
    Total total(Builder& b, Choices& choices, const FinishedSum<Word>& in) const override {
        const flma::Layout layout = product_->layout();
        return {fixed_to_float(b, choices, layout, window_, in.sum), layout.bias(), in.sum.back()};
    }

protected:
    std::shared_ptr<const RealProduct> product_;
    int lanes_;
    flma::Window window_;

private:
    /// The sum in units of the window's LSB, or nothing after an overflow.
    template <class T>
    [[nodiscard]] std::optional<T> sum(const ExactRows& terms, std::size_t first,
                                       std::size_t length) const {
        const T limit = flma::power_of_two<T>(window_.bits() - 1);
        T steps = 0;
        for (std::size_t i = 0; i < length; ++i) {
            const Exact<T> term = terms.get<T>(first + i);
            if (term.kind > flma::Class::finite) return std::nullopt;
            if (term.magnitude != 0) {
                if (term.top() > window_.msb) return std::nullopt;
                const T magnitude = shifted_any(term.magnitude, term.exponent - window_.lsb);
                steps += magnitude - 2 * flma::gated(term.negative, magnitude);
            }
            if (ends_cycle(i, length, lanes_) && (steps >= limit || steps < -limit))
                return std::nullopt;
        }
        return steps;
    }
};

/// ELMA, the exact log-linear multiply-add. It takes one term in each cycle, as a linear word.
class FixedSumOfWords final : public FixedAccumulator {
public:
    using FixedAccumulator::FixedAccumulator;

    Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const override {
        return flatten(product_->normalized(b, choices, in.a, in.b));
    }
    [[nodiscard]] int flag_bits() const override { return flattened_flags; }
    Signal is_zero(Builder& /*b*/, const Word& flags) const override {
        return unflatten(flags, 0).zero;
    }
    Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const override {
        const flma::Layout layout = product_->layout();
        b.begin_block(add_term_block());
        const Word before = gated(b, !in.empty[0], in.sum);
        return fixed_sum(b, choices, layout, window_, unflatten(in.term, layout.E + 2), before);
    }
};

class FixedSumOfLanes final : public FixedAccumulator {
public:
    FixedSumOfLanes(const Summing& summing, flma::Window window)
        : FixedAccumulator(summing, window),
          circuit_(window,
                   {.significand_bits = product_->integer_bits() + product_->fraction_bits(),
                    .unit = product_->unit_exponent(),
                    .largest = product_->largest_exponent()}) {}

    Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const override {
        const ProductHead head = product_->head(b, choices, in.a, in.b);
        return circuit_.term(b, choices, head,
                             product_->significand(b, choices, in.a, in.b, head.rest));
    }
    [[nodiscard]] int flag_bits() const override { return FixedLanes::flag_bits; }
    Signal is_zero(Builder& /*b*/, const Word& flags) const override { return !flags[0]; }
    Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const override {
        b.begin_block(add_term_block());
        return circuit_.accumulate(b, choices, lanes_of(in.term, lanes_),
                                   gated(b, !in.empty[0], in.sum));
    }
    [[nodiscard]] bool may_sum_directly() const override { return true; }

private:
    FixedLanes circuit_;
};

class FixedKind final : public AccumulatorKind {
public:
    [[nodiscard]] Traits traits() const override {
        return {"fixed", "sums in fixed point, exactly from --acc-msb to --acc-lsb",
                "raise --acc-msb", TermForm::normalized, false};
    }
    void bind(FlagBinder& flags) override { window_.bind(flags); }
    [[nodiscard]] std::shared_ptr<const Accumulator> make(const Summing& summing,
                                                          Settings& settings) const override {
        const bool of_words = summing.product->form() == TermForm::normalized;
        const flma::Window window =
            window_.settle(summing.product->whole_range(), settings,
                           of_words ? usual_window_limit : wide_window_limit);
        if (of_words) return std::make_shared<const FixedSumOfWords>(summing, window);
        return std::make_shared<const FixedSumOfLanes>(summing, window);
    }

private:
    WindowParameters window_;
};

} // namespace

std::unique_ptr<AccumulatorKind> fixed_accumulator() { return std::make_unique<FixedKind>(); }

} // namespace flmagen
