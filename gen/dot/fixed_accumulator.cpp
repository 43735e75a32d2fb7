// The accumulator that sums in two's complement, within a fixed window of weights.
#include "base/error.hpp"
#include "gen/blocks/fixed_sum.hpp"
#include "gen/dot/accumulators.hpp"
#include "gen/units/window_parameters.hpp"

namespace flmagen {
namespace {

class FixedAccumulator final : public Accumulator {
public:
    FixedAccumulator(std::shared_ptr<const Product> product, flma::Window window)
        : product_(std::move(product)), window_(window) {}

    [[nodiscard]] bool can_overflow() const override { return true; }

    [[nodiscard]] ExactRows sums(const ExactRows& terms, std::size_t length) const override {
        ExactRows sums(window_.bits(), terms.size() / length);
        flma::with_integer_for(
            std::max(window_.bits() + 2, terms.magnitude_bits()), [&]<class T>(const T&) {
                for (std::size_t vector = 0; vector < sums.size(); ++vector)
                    if (const auto steps = sum<T>(terms, vector * length, length))
                        sums.set(vector, exact_of(*steps, window_.lsb));
                    else
                        sums.set_overflow(vector);
            });
        return sums;
    }

    /// With the flag `overflow` on top.
    [[nodiscard]] int sum_bits() const override { return window_.bits() + 1; }
    Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const override {
        return flatten(product_->normalized(b, choices, in.a, in.b));
    }
    Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const override {
        const flma::Layout layout = product_->layout();
        b.begin_block(add_term_block());
        const Word before = gated(b, !in.empty[0], in.sum);
        return fixed_sum(b, choices, layout, window_, unflatten(in.term, layout.E + 2), before);
    }
    Total total(Builder& b, Choices& choices, const FinishedSum<Word>& in) const override {
        return {fixed_to_float(b, choices, product_->layout(), window_, in.sum), in.sum.back()};
    }

private:
    /// In units of the window's last bit; nothing after an overflow.
    template <class T>
    [[nodiscard]] std::optional<T> sum(const ExactRows& terms, std::size_t first,
                                       std::size_t length) const {
        const T limit = flma::power_of_two<T>(window_.bits() - 1);
        T steps = 0;
        for (std::size_t i = first; i < first + length; ++i) {
            const Exact<T> term = terms.get<T>(i);
            if (term.kind == flma::Class::zero) continue;
            if (!term.is_finite() || term.top() > window_.msb) return std::nullopt;
            const T magnitude = shifted_any(term.magnitude, term.exponent - window_.lsb);
            steps += magnitude - 2 * flma::gated(term.negative, magnitude);
            if (steps >= limit || steps < -limit) return std::nullopt;
        }
        return steps;
    }

    std::shared_ptr<const Product> product_;
    flma::Window window_;
};

class FixedKind final : public AccumulatorKind {
public:
    [[nodiscard]] Traits traits() const override {
        return {"fixed", "sums exactly within a window", "raise --acc-msb", TermForm::normalized,
                false};
    }
    void bind(FlagBinder& flags) override { window_.bind(flags); }
    [[nodiscard]] std::shared_ptr<const Accumulator>
    make(std::shared_ptr<const Product> product, int /*terms*/, Settings& settings) const override {
        if (product->whole_range().bits() == 1)
            throw InputError("--accumulator fixed needs log words");
        const flma::Window window = window_.settle(product->whole_range(), settings);
        return std::make_shared<const FixedAccumulator>(std::move(product), window);
    }

private:
    WindowParameters window_;
};

} // namespace

std::unique_ptr<AccumulatorKind> fixed_accumulator() { return std::make_unique<FixedKind>(); }

} // namespace flmagen
