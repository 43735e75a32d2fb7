#include "gen/dot/conversions.hpp"

#include "gen/blocks/floating.hpp"
#include "gen/blocks/logarithmic.hpp"
#include "gen/formats/log_format.hpp"

namespace flmagen {
namespace {

class ToLog final : public Conversion {
public:
    explicit ToLog(const flma::Format& format) : format_(format), arithmetic_(format) {}

    [[nodiscard]] Format result() const override { return log_format(format_.word); }
    [[nodiscard]] bool is_slow() const override { return true; }

    void write_words(const ExactRows& sums, Rows& results) const override {
        for (std::size_t row = 0; row < sums.size(); ++row) {
            const Exact<Integer> sum = sums.get<Integer>(row);
            const int bits = std::max(0, flma::bit_length(sum.magnitude) - 1);
            write_field(results[row], 0,
                        arithmetic_.to_log({sum.kind, sum.negative, sum.top() + format_.word.bias(),
                                            flma::low_bits(sum.magnitude, bits)},
                                           bits));
        }
    }

    Word word(Builder& b, Choices& choices, const Total& total) const override {
        return pack(b, format_.word, to_log(b, choices, format_, total.value));
    }

private:
    flma::Format format_;
    flma::Arithmetic<Integer> arithmetic_;
};

class ToFloat final : public Conversion {
public:
    explicit ToFloat(FloatLayout layout) : layout_(layout) {}

    [[nodiscard]] Format result() const override { return float_format(layout_); }
    [[nodiscard]] bool is_slow() const override { return false; }

    void write_words(const ExactRows& sums, Rows& results) const override {
        flma::with_integer_for(
            std::max(sums.magnitude_bits(), layout_.bits()) + 1, [&]<class T>(const T&) {
                for (std::size_t row = 0; row < sums.size(); ++row)
                    write_field(results[row], 0, layout_.encode(sums.get<T>(row)));
            });
    }

    Word word(Builder& b, Choices& choices, const Total& total) const override {
        if (!total.rounded) return float_result(b, choices, layout_.fields(), total.value);
        b.set_block_prefix({});
        b.begin_block({"result", "Packs the result's word"});
        return pack(b, layout_.fields(), total.value);
    }

private:
    FloatLayout layout_;
};

} // namespace

std::shared_ptr<const Conversion> conversion_to_log(const flma::Format& format) {
    return std::make_shared<const ToLog>(format);
}

std::shared_ptr<const Conversion> conversion_to_float(FloatLayout layout) {
    return std::make_shared<const ToFloat>(layout);
}

} // namespace flmagen
