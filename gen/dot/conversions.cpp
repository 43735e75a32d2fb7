#include "gen/dot/conversions.hpp"

#include "gen/blocks/floating.hpp"
#include "gen/blocks/logarithmic.hpp"
#include "gen/formats/log_format.hpp"

namespace flmagen {
namespace {

template <class T>
class ToLog final : public Conversion {
public:
    explicit ToLog(const flma::Format& format) : format_(format), arithmetic_(format) {}

    [[nodiscard]] Format result() const override { return log_format(format_.word); }
    [[nodiscard]] bool is_slow() const override { return true; }

    void write_words(const ExactRows& sums, Rows& results) const override {
        flma::with_integer_for(std::max(sums.magnitude_bits() + 1, format_.working_bits()),
                               [&]<class Wide>(const Wide&) {
                                   for (std::size_t row = 0; row < sums.size(); ++row)
                                       write_field(results[row], 0, word_of(sums.get<Wide>(row)));
                               });
    }

    Converted word(Builder& b, Choices& choices, const Total& total) const override {
        const Unpacked value = rebiased(b, choices, total.value, total.bias, format_.word);
        return {pack(b, format_.word, to_log(b, choices, format_, value))};
    }

private:
    /// The sum may be wider than T, so it is first rounded to the bits that q() takes.
    template <class Wide>
    [[nodiscard]] T word_of(const Exact<Wide>& sum) const {
        const int kept = format_.log.x_bits;
        const Wide rounded =
            flma::round_even(sum.magnitude, flma::bit_length(sum.magnitude) - 1 - kept);
        const int exponent = sum.top() + format_.word.bias() + int{flma::bit(rounded, kept + 1)};
        return arithmetic_.to_log(
            {sum.kind, sum.negative, exponent, flma::convert<T>(flma::low_bits(rounded, kept))},
            kept);
    }

    flma::Format format_;
    flma::Arithmetic<T> arithmetic_;
};

class ToFloat final : public Conversion {
public:
    ToFloat(FloatLayout layout, bool is_wiring) : layout_(layout), is_wiring_(is_wiring) {}

    [[nodiscard]] Format result() const override { return float_format(layout_); }
    [[nodiscard]] bool is_wiring() const override { return is_wiring_; }

    void write_words(const ExactRows& sums, Rows& results) const override {
        flma::with_integer_for(
            std::max(sums.magnitude_bits(), layout_.bits()) + 1, [&]<class T>(const T&) {
                for (std::size_t row = 0; row < sums.size(); ++row)
                    write_field(results[row], 0, layout_.encode(sums.get<T>(row)));
            });
    }

    Converted word(Builder& b, Choices& choices, const Total& total) const override {
        return {float_result(b, choices, layout_,
                             rebiased(b, choices, total.value, total.bias, layout_.fields()))};
    }

private:
    FloatLayout layout_;
    bool is_wiring_;
};

class ToFixed final : public Conversion {
public:
    ToFixed(FixedLayout layout, bool is_wiring) : layout_(layout), is_wiring_(is_wiring) {}

    [[nodiscard]] Format result() const override { return fixed_format(layout_); }
    [[nodiscard]] bool can_overflow() const override { return true; }
    [[nodiscard]] bool is_wiring() const override { return is_wiring_; }

    void write_words(const ExactRows& sums, Rows& results) const override {
        const bool is_signed = layout_.top == FixedLayout::Top::sign;
        const Integer most = flma::power_of_two(layout_.bits - int{is_signed}) - 1;
        const Integer least = is_signed ? Integer(-most - 1) : Integer(0);
        for (std::size_t row = 0; row < sums.size(); ++row) {
            const auto sum = is_wiring_ ? sums.wrapped<Integer>(row) : sums.get<Integer>(row);
            const Integer steps = steps_of(sum);
            const Integer held = std::clamp(steps, least, most);
            write_field(results[row], 0, flma::low_bits(held, layout_.bits));
            if (held != steps || sum.kind == flma::Class::nan) results.set(row, layout_.bits, true);
        }
    }

    Converted word(Builder& b, Choices& choices, const Total& total) const override {
        return fixed_result(b, choices, layout_, total.value, total.bias);
    }

private:
    /// The rounded sum, in units of the result's LSB. An infinity gives a value beyond the result's
    /// range.
    [[nodiscard]] Integer steps_of(const Exact<Integer>& sum) const {
        const Integer magnitude =
            sum.kind == flma::Class::infinite ? flma::power_of_two(layout_.bits)
            : sum.is_finite()
                ? flma::round_even(sum.magnitude, -sum.exponent - layout_.fraction_bits)
                : Integer(0);
        return sum.negative ? Integer(-magnitude) : magnitude;
    }

    FixedLayout layout_;
    bool is_wiring_;
};

} // namespace

std::shared_ptr<const Conversion> conversion_to_log(const flma::Format& format) {
    return flma::with_integer_for(format.working_bits(),
                                  [&]<class T>(const T&) -> std::shared_ptr<const Conversion> {
                                      return std::make_shared<const ToLog<T>>(format);
                                  });
}

std::shared_ptr<const Conversion> conversion_to_float(FloatLayout layout, bool is_wiring) {
    return std::make_shared<const ToFloat>(layout, is_wiring);
}

std::shared_ptr<const Conversion> conversion_to_fixed(FixedLayout layout, bool is_wiring) {
    return std::make_shared<const ToFixed>(layout, is_wiring);
}

} // namespace flmagen
