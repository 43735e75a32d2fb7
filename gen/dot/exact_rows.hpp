// The numbers that the models of a dot unit's parts hand to each other, in batches.
#pragma once

#include "gen/formats/exact.hpp"
#include "gen/formats/row_fields.hpp"
#include "netlist/sim/rows.hpp"

namespace flmagen {

/// A batch of exact numbers, one in each row. Each part of the model reads and writes them in the
/// narrowest integer type that suits it.
class ExactRows {
public:
    ExactRows(int magnitude_bits, std::size_t count)
        : heads_(count), magnitudes_(magnitude_bits, count) {}

    [[nodiscard]] std::size_t size() const { return heads_.size(); }
    [[nodiscard]] int magnitude_bits() const { return static_cast<int>(magnitudes_.width()); }

    template <class T>
    [[nodiscard]] Exact<T> get(std::size_t row) const {
        return overflowed(row) ? Exact<T>{flma::Class::nan} : wrapped<T>(row);
    }
    /// The number as it was set, even after an overflow.
    template <class T>
    [[nodiscard]] Exact<T> wrapped(std::size_t row) const {
        const Head& head = heads_[row];
        return {head.kind, head.negative, head.exponent,
                read_field<T>(magnitudes_[row], 0, magnitude_bits())};
    }
    /// A row must not be set more than once.
    template <class T>
    void set(std::size_t row, const Exact<T>& number) {
        heads_[row] = {number.kind, number.negative, false, number.exponent};
        if (number.is_finite()) write_field(magnitudes_[row], 0, number.magnitude);
    }

    /// Marks a sum that overflowed its accumulator. `get` then returns NaN, and the unit's output
    /// `overflow` is high.
    void set_overflow(std::size_t row) { heads_[row].overflow = true; }
    [[nodiscard]] bool overflowed(std::size_t row) const { return heads_[row].overflow; }

private:
    struct Head {
        flma::Class kind = flma::Class::zero;
        bool negative = false;
        bool overflow = false;
        int exponent = 0;
    };

    std::vector<Head> heads_;
    Rows magnitudes_;
};

/// The carry bits that a model needs above the accumulator's width, to add the terms of up to 64
/// lanes before it checks for overflow.
inline constexpr int lane_carry_bits = 8;

/// Whether the term at this index of a vector is the last one of its clock cycle.
inline bool ends_cycle(std::size_t term, std::size_t length, int lanes) {
    return term + 1 == length || (term + 1) % lanes == 0;
}

/// Computes a term from each row of two operands, each `operand_bits` wide. `term_of` receives the
/// two operands as T.
template <class T, class TermOf>
ExactRows terms_of(const Rows& operands, int operand_bits, int magnitude_bits,
                   const TermOf& term_of) {
    ExactRows terms(magnitude_bits, operands.size());
    for (std::size_t row = 0; row < terms.size(); ++row)
        terms.set<T>(row, term_of(read_field<T>(operands[row], 0, operand_bits),
                                  read_field<T>(operands[row], operand_bits, operand_bits)));
    return terms;
}

} // namespace flmagen
