// The three parts of a dot unit. Each holds its model and its gates.
#pragma once

#include "gen/blocks/float_words.hpp"
#include "gen/dot/exact_rows.hpp"
#include "gen/dot/ports.hpp"
#include "gen/dot/tiles.hpp"

namespace flmagen {

/// Multiplies the two operands of a term. The accumulator knows its type, and with that its gates.
class Product {
public:
    virtual ~Product() = default;

    [[nodiscard]] virtual Format operand() const = 0;
    /// A term for each row of operands.
    [[nodiscard]] virtual ExactRows terms(const Rows& operands) const = 0;
};

/// A finished sum, normalized, on its way to the result's format.
struct Total {
    Unpacked value; ///< NaN after an overflow.
    int bias = 0;   ///< Of its exponent.
    Signal overflow = low;
};

/// Sums the terms of a product, so many in each cycle as it has lanes. It decides what a term is in
/// the hardware.
class Accumulator {
public:
    virtual ~Accumulator() = default;

    /// Whether the sum can leave the accumulator, so that the unit has the output `overflow`.
    [[nodiscard]] virtual bool can_overflow() const = 0;
    /// The sum of each `length` consecutive terms.
    [[nodiscard]] virtual ExactRows sums(const ExactRows& terms, std::size_t length) const = 0;

    /// A quicker way to the same sums for a matrix product, if there is one for this length.
    [[nodiscard]] virtual std::unique_ptr<const TileSum> in_tiles(std::size_t /*length*/) const {
        return nullptr;
    }

    [[nodiscard]] virtual int sum_bits() const = 0;
    /// An accumulator without a scale needs no tracker.
    [[nodiscard]] virtual int scale_bits() const { return 0; }
    virtual TrackerOutputs<Word> track(Builder& /*b*/, Choices& /*choices*/,
                                       const TrackerInputs<Word>& /*in*/) const {
        return {};
    }

    /// The term of one lane.
    virtual Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const = 0;
    /// A term starts with so many bits that tell whether it is zero. If it is, its other bits do
    /// not matter, so their registers need no clock.
    [[nodiscard]] virtual int flag_bits() const = 0;
    virtual Signal is_zero(Builder& b, const Word& flags) const = 0;

    virtual Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const = 0;
    /// Whether it is worth trying without registers between the products and the sum.
    [[nodiscard]] virtual bool may_sum_directly() const { return false; }
    /// The loop of such a unit, in which each lane of `in.term` holds the operands a and b.
    virtual Word accumulate_directly(Builder& b, Choices& choices, const LoopInputs<Word>& in,
                                     int lanes) const;

    virtual Total total(Builder& b, Choices& choices, const FinishedSum<Word>& in) const = 0;
    /// The sum as a word, of an accumulator that sums in the result's own format.
    virtual Converted word(Builder& b, const FinishedSum<Word>& in) const;
};

/// Turns a finished sum into the result's word.
class Conversion {
public:
    virtual ~Conversion() = default;

    [[nodiscard]] virtual Format result() const = 0;
    /// Whether it is given several cycles for each of its stages.
    [[nodiscard]] virtual bool is_slow() const { return false; }
    /// Whether the format has no word for an overflow, so that the unit needs the output.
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
    /// For each sum, its word and then `overflow`, if the unit has that.
    [[nodiscard]] Rows results_of(const ExactRows& sums) const;
    /// The same for each `length` consecutive rows of operands.
    [[nodiscard]] Rows results_of(const Rows& operands, std::size_t length) const {
        return results_of(accumulator->sums(product->terms(operands), length));
    }
};

/// The equal parts of a word, such as a port's lanes, from the low bits up.
std::vector<Word> lanes_of(const Word& word, int lanes);

} // namespace flmagen
