// The three parts of a dot unit. Each holds its model and its gates.
#pragma once

#include "flma/elma.hpp"
#include "gen/blocks/unpacked.hpp"
#include "gen/dot/exact_rows.hpp"
#include "gen/dot/ports.hpp"
#include "gen/formats/float_format.hpp"

namespace flmagen {

/// Multiplies the two operands of a term. It is made for one of two forms of term, as the
/// accumulator asks: a normalized float, or a significand below 4 beside the operands' exponents.
class Product {
public:
    virtual ~Product() = default;

    [[nodiscard]] virtual Format operand() const = 0;
    /// The fields of an operand.
    [[nodiscard]] virtual flma::Layout layout() const = 0;
    /// Of a term's significand.
    [[nodiscard]] virtual int fraction_bits() const = 0;
    /// The float in which the terms are summed, where each sum is rounded.
    [[nodiscard]] virtual FloatLayout rounded_sum() const = 0;
    /// The fixed-point window that holds every term and their carries.
    [[nodiscard]] virtual flma::Window whole_range() const = 0;

    /// A term for each row of operands.
    [[nodiscard]] virtual ExactRows terms(const Rows& operands) const = 0;

    virtual Unpacked normalized(Builder& b, Choices& choices, const Word& x,
                                const Word& y) const = 0;
    virtual RawProduct significand(Builder& b, Choices& choices, const Word& x,
                                   const Word& y) const = 0;
};

/// A finished sum, on its way to the result's format.
struct Total {
    Unpacked value;
    Signal overflow = low;
    bool rounded = false; ///< Whether it is a word of Product::rounded_sum already.
};

/// Sums the terms of a product, and so decides what a term is in the hardware.
class Accumulator {
public:
    virtual ~Accumulator() = default;

    /// Whether the sum can leave the accumulator, so that the unit has the output `overflow`.
    [[nodiscard]] virtual bool can_overflow() const = 0;
    /// The sum of each `length` consecutive terms.
    [[nodiscard]] virtual ExactRows sums(const ExactRows& terms, std::size_t length) const = 0;

    [[nodiscard]] virtual int sum_bits() const = 0;
    /// An accumulator without a scale needs no tracker.
    [[nodiscard]] virtual int scale_bits() const { return 0; }
    virtual TrackerOutputs<Word> track(Builder& /*b*/, Choices& /*choices*/,
                                       const TrackerInputs<Word>& /*in*/) const {
        return {};
    }
    virtual Word term(Builder& b, Choices& choices, const TermInputs<Word>& in) const = 0;
    virtual Word accumulate(Builder& b, Choices& choices, const LoopInputs<Word>& in) const = 0;
    virtual Total total(Builder& b, Choices& choices, const FinishedSum<Word>& in) const = 0;
};

/// Turns a finished sum into the result's word.
class Conversion {
public:
    virtual ~Conversion() = default;

    [[nodiscard]] virtual Format result() const = 0;
    /// Whether it is given several cycles for each of its stages.
    [[nodiscard]] virtual bool is_slow() const = 0;

    /// Writes each sum's word at the start of a row of `results`.
    virtual void write_words(const ExactRows& sums, Rows& results) const = 0;
    virtual Word word(Builder& b, Choices& choices, const Total& total) const = 0;
};

struct DotParts {
    std::shared_ptr<const Product> product;
    std::shared_ptr<const Accumulator> accumulator;
    std::shared_ptr<const Conversion> conversion;
};

} // namespace flmagen
