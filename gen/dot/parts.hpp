// The three parts of a dot unit. Each holds its model and its gates.
#pragma once

#include "gen/blocks/float_words.hpp"
#include "gen/dot/exact_rows.hpp"
#include "gen/dot/ports.hpp"
#include "gen/dot/tiles.hpp"

namespace flmagen {

/// Multiplies the two operands of a term. This interface has only the model. The accumulator knows
/// the derived type, and builds the multiplier's gates through that.
class Product {
public:
    virtual ~Product() = default;

    [[nodiscard]] virtual Format operand() const = 0;
    /// Returns one term for each row of operands.
    [[nodiscard]] virtual ExactRows terms(const Rows& operands) const = 0;
};

/// A finished sum, normalized, on its way to the result's format.
struct Total {
    Unpacked value; ///< NaN after an overflow.
    int bias = 0;   ///< The bias of the value's exponent.
    Signal overflow = low;
};

/// Sums the products, one from each lane in each cycle. It also decides how a term is encoded in
/// the hardware.
class Accumulator {
public:
    virtual ~Accumulator() = default;

    /// Whether the sum can overflow the accumulator, so that the unit needs the output `overflow`.
    [[nodiscard]] virtual bool can_overflow() const = 0;
    /// The sum of each `length` consecutive terms.
    [[nodiscard]] virtual ExactRows sums(const ExactRows& terms, std::size_t length) const = 0;

    /// A vectorized model of the same sums, for matrix products. It is null if there is none for
    /// this length.
    [[nodiscard]] virtual std::unique_ptr<const TileSum> in_tiles(std::size_t /*length*/) const {
        return nullptr;
    }

    [[nodiscard]] virtual int sum_bits() const = 0;
    /// The width of the scale, which is the exponent that the whole sum shares. With 0 bits the
    /// unit has no tracker.
    [[nodiscard]] virtual int scale_bits() const { return 0; }
    virtual TrackerOutputs<Word> track(Builder& /*b*/, Choices& /*choices*/,
                                       const TrackerInputs<Word>& /*in*/) const {
        return {};
    }

    /// Builds the logic that computes one lane's term.
    virtual Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const = 0;
    /// The number of low bits of a term that tell whether it is zero. The other bits of a zero term
    /// do not matter, so their registers can be clock-gated.
    [[nodiscard]] virtual int flag_bits() const = 0;
    virtual Signal is_zero(Builder& b, const Word& flags) const = 0;

    virtual Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const = 0;
    /// Whether it is worth trying without registers between the products and the sum.
    [[nodiscard]] virtual bool may_sum_directly() const { return false; }
    /// Builds the loop without those registers. Each lane of `in.term` then holds the operands a
    /// and b.
    virtual Word accumulate_directly(Builder& b, Choices& choices, const LoopInputs<Word>& in,
                                     int lanes) const;

    virtual Total total(Builder& b, Choices& choices, const FinishedSum<Word>& in) const = 0;
    /// The sum as the result's word. Only an accumulator that sums in the result's format has this.
    virtual Converted word(Builder& b, const FinishedSum<Word>& in) const;
};

/// Turns a finished sum into the result's word.
class Conversion {
public:
    virtual ~Conversion() = default;

    [[nodiscard]] virtual Format result() const = 0;
    /// Whether each of its stages is a multicycle path.
    [[nodiscard]] virtual bool is_slow() const { return false; }
    /// Whether the format cannot encode an overflow, so that the unit needs the output `overflow`.
    [[nodiscard]] virtual bool can_overflow() const { return false; }
    /// Whether the accumulator holds the result's word already, so that `word` is not needed.
    [[nodiscard]] virtual bool is_wiring() const { return false; }

    /// Writes each sum's word at the start of a row of `results`, and any overflow of its own in
    /// the bit after that.
    virtual void write_words(const ExactRows& sums, Rows& results) const = 0;
    virtual Converted word(Builder& b, Choices& choices, const Total& total) const = 0;
};

struct DotParts {
    std::shared_ptr<const Product> product;
    int lanes = 1;
    std::shared_ptr<const Accumulator> accumulator;
    std::shared_ptr<const Conversion> conversion;

    [[nodiscard]] bool can_overflow() const {
        return accumulator->can_overflow() || conversion->can_overflow();
    }
    [[nodiscard]] int result_bits() const {
        return conversion->result()->bits() + int{can_overflow()};
    }
    /// Returns a row for each sum: the result's word, and then `overflow` if the unit has that
    /// output.
    [[nodiscard]] Rows results_of(const ExactRows& sums) const;
    /// Returns such a row for the inner product of each `length` consecutive rows of operands.
    [[nodiscard]] Rows results_of(const Rows& operands, std::size_t length) const {
        return results_of(accumulator->sums(product->terms(operands), length));
    }
};

/// Splits a word into `lanes` equal parts, from the low bits up.
std::vector<Word> lanes_of(const Word& word, int lanes);

} // namespace flmagen
