#include "gen/dot/integer_dot.hpp"

#include "gen/blocks/cut_heap.hpp"
#include "gen/blocks/fixed_sum.hpp"
#include "gen/blocks/lane_sum.hpp"
#include "gen/blocks/multiplier.hpp"

namespace flmagen {
namespace {

Block integer_product_block() { return {"multiply", "Multiplies the operands"}; }

FixedLayout operand_layout(const IntegerDot& at) {
    return {at.operand_bits, 0,
            at.sign_and_magnitude ? FixedLayout::Top::sign_and_magnitude : FixedLayout::Top::sign};
}

/// A product's magnitude is at most 2^product_bits, in units of its lowest kept column.
int product_bits(const IntegerDot& at) { return 2 * (at.operand_bits - 1) - at.missing_columns; }

class IntegerProduct final : public Product {
public:
    explicit IntegerProduct(IntegerDot at) : at_(at) {}

    [[nodiscard]] Format operand() const override { return fixed_format(operand_layout(at_)); }
    [[nodiscard]] ExactRows terms(const Rows& operands) const override {
        return flma::with_integer_for(2 * at_.operand_bits, [&]<class T>(const T&) {
            return terms_of<T>(
                operands, at_.operand_bits, product_bits(at_) + 1,
                [&, layout = operand_layout(at_)](const T& x, const T& y) {
                    const Exact<T> left = layout.decode(x);
                    const Exact<T> right = layout.decode(y);
                    const T steps =
                        rounded_product(left.magnitude, right.magnitude, at_.missing_columns);
                    return exact_of<T>(left.negative != right.negative ? T(-steps) : steps,
                                       at_.missing_columns);
                });
        });
    }

private:
    IntegerDot at_;
};

/// A term is a flag for zero, and then the product: in two's complement, or a sign and a magnitude.
class IntegerAccumulator final : public Accumulator {
public:
    explicit IntegerAccumulator(IntegerDot at)
        : at_(at), window_{at.sum_bits - 1, at.missing_columns} {}

    [[nodiscard]] bool can_overflow() const override { return true; }

    [[nodiscard]] ExactRows sums(const ExactRows& terms, std::size_t length) const override {
        ExactRows sums(window_.bits(), terms.size() / length);
        flma::with_integer_for(window_.bits() + lane_carry_bits, [&]<class T>(const T&) {
            const T limit = flma::power_of_two<T>(window_.bits() - 1);
            for (std::size_t vector = 0; vector < sums.size(); ++vector) {
                T steps = 0;
                bool overflow = false;
                for (std::size_t i = 0; i < length; ++i) {
                    const Exact<T> term = terms.get<T>(vector * length + i);
                    steps += term.magnitude - 2 * flma::gated(term.negative, term.magnitude);
                    if (!ends_cycle(i, length, at_.lanes) || (steps < limit && steps >= -limit))
                        continue;
                    overflow = true;
                    steps = flma::low_bits<T>(steps + limit, window_.bits()) - limit;
                }
                sums.set(vector, exact_of(steps, window_.lsb));
                if (overflow) sums.set_overflow(vector);
            }
        });
        return sums;
    }

    /// Includes a sticky overflow flag as the top bit.
    [[nodiscard]] int sum_bits() const override { return window_.bits() + 1; }

    Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const override {
        b.begin_block(integer_product_block());
        const int bits = at_.operand_bits - int{at_.sign_and_magnitude};
        const Signal zero = b.either(!any(b, resized(in.a, bits)), !any(b, resized(in.b, bits)));
        return concatenate({{zero}, product(b, choices, in.a, in.b)});
    }
    [[nodiscard]] int flag_bits() const override { return 1; }
    Signal is_zero(Builder& /*b*/, const Word& flags) const override { return flags[0]; }

    Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const override {
        b.begin_block(add_term_block());
        LaneSum total(b, choices, product_bits(at_), at_.lanes);
        for (const Word& term : lanes_of(in.term, at_.lanes))
            add_term(total, gated(b, !term[0], shifted(term, -1)));
        return finish(b, total, in);
    }

    [[nodiscard]] bool may_sum_directly() const override { return true; }
    Word accumulate_directly(Builder& b, Choices& choices, const LoopInputs<Word>& in,
                             int lanes) const override {
        b.begin_block(integer_product_block());
        LaneSum total(b, choices, product_bits(at_), lanes);
        const bool one_tree = !at_.sign_and_magnitude &&
                              choices.pick("multiply.trees", {"each-lane", "shared"}, 1) != 0;
        for (const Word& lane : lanes_of(in.term, lanes)) {
            const std::vector<Word> operands = lanes_of(lane, 2);
            if (one_tree)
                add_signed_product(b, total.heap(), operands[0], operands[1]);
            else
                add_term(total, product(b, choices, operands[0], operands[1]));
        }
        b.begin_block(add_term_block());
        return finish(b, total, in);
    }

    Total total(Builder& b, Choices& choices, const FinishedSum<Word>& in) const override {
        const flma::Layout any_layout;
        return {fixed_to_float(b, choices, any_layout, window_, in.sum), any_layout.bias(),
                in.sum.back()};
    }
    Converted word(Builder& /*b*/, const FinishedSum<Word>& in) const override {
        return {shifted(resized(in.sum, window_.bits()), window_.lsb), in.sum.back()};
    }

private:
    Word product(Builder& b, Choices& choices, const Word& x, const Word& y) const {
        if (!at_.sign_and_magnitude) {
            BitHeap heap(2 * at_.operand_bits);
            add_signed_product(b, heap, x, y);
            return heap.sum(b, choices.adder("multiply"));
        }
        BitHeap heap(product_bits(at_));
        add_rounded_product(b, heap, resized(x, at_.operand_bits - 1),
                            resized(y, at_.operand_bits - 1), at_.missing_columns);
        return concatenate(
            {heap.sum(b, choices.adder("multiply")), {b.differ(x.back(), y.back())}});
    }

    void add_term(LaneSum& total, const Word& product) const {
        if (at_.sign_and_magnitude)
            total.add(resized(product, width_of(product) - 1), product.back());
        else
            add_signed(total.heap(), product, 0);
    }

    Word finish(Builder& b, LaneSum& total, const LoopInputs<Word>& in) const {
        const Word before = gated(b, !in.empty[0], in.sum);
        const auto [bits, wrapped] = total.added_to(resized(before, window_.bits()));
        return concatenate({bits, {b.either(wrapped, before.back())}});
    }

    IntegerDot at_;
    flma::Window window_;
};

} // namespace

std::shared_ptr<const Product> IntegerDot::product() const {
    return std::make_shared<const IntegerProduct>(*this);
}

std::shared_ptr<const Accumulator> IntegerDot::accumulator() const {
    return std::make_shared<const IntegerAccumulator>(*this);
}

} // namespace flmagen
