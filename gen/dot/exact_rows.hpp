// The numbers that the models of a dot unit's parts hand to each other, in batches.
#pragma once

#include "gen/formats/exact.hpp"
#include "gen/formats/row_fields.hpp"
#include "netlist/sim/rows.hpp"

namespace flmagen {

/// Each part reads and writes them in the narrowest integer type that it can work with.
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
    /// Each row is set once.
    template <class T>
    void set(std::size_t row, const Exact<T>& number) {
        heads_[row] = {number.kind, number.negative, false, number.exponent};
        if (number.is_finite()) write_field(magnitudes_[row], 0, number.magnitude);
    }

    /// A sum that has left its accumulator is NaN, with the unit's output `overflow` high.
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

/// What a model's sum needs beyond its accumulator's bits, for the terms of up to 64 lanes.
inline constexpr int lane_carry_bits = 8;

/// Whether a vector's term is the last that its cycle takes.
inline bool ends_cycle(std::size_t term, std::size_t length, int lanes) {
    return term + 1 == length || (term + 1) % lanes == 0;
}

/// The terms for rows of two operands of `operand_bits` each. `term_of` takes the two as T.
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
