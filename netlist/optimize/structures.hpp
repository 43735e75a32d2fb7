// For each function of up to four variables, the cheapest ways to build it from a few of the
// library's gates.
#pragma once

#include "liberty/catalog.hpp"

#include <boost/container/static_vector.hpp>

#include <span>

namespace flmagen::optimize {

/// A truth table: bit i is the function's value when the variables are the bits of i.
using SmallTruth = std::uint16_t;
inline constexpr int structure_variables = 4;
inline constexpr std::array<SmallTruth, structure_variables> variable_truths = {0xaaaa, 0xcccc,
                                                                                0xf0f0, 0xff00};

/// A gate's input. Below `first_gate_operand` it is a literal: twice a variable's index, plus one
/// if it is inverted. From there on it is the output of one of the structure's gates.
using Operand = std::uint8_t;
inline constexpr Operand first_gate_operand = 2 * structure_variables;
using Operands = boost::container::static_vector<Operand, structure_variables>;

/// The library's cheapest cell for one logic function, which represents all cells with that
/// function.
struct BasicGate {
    const liberty::Cell* type;
    liberty::Truth truth;
    float cost; ///< Its input capacitance plus its area, each relative to the smallest inverter's.
};

struct Structure {
    struct Gate {
        const liberty::Cell* type;
        Operands operands;
        SmallTruth truth;
    };
    /// The gates in topological order. A full adder needs up to five.
    boost::container::static_vector<Gate, 5> gates{};
    float cost = 0;
    std::uint8_t literals = 0; ///< A mask with a bit for each literal that the gates read.

    [[nodiscard]] SmallTruth truth_of(Operand operand) const;
    /// What this gate would compute.
    [[nodiscard]] SmallTruth truth_of(const BasicGate& gate, const Operands& operands) const;
    /// Returns the new gate's output.
    Operand add(const BasicGate& gate, const Operands& operands);
    /// Appends another structure's gates, with these operands in place of its variables, and
    /// returns its last gate's output. If it reads a variable inverted, the operand for that
    /// variable must be a literal, not a gate's output.
    Operand add(const Structure& other, const Operands& variables);
};

/// Every ordered choice of `count` operands from the pool that uses no variable twice.
std::vector<Operands> operand_choices(std::span<const Operand> pool, std::size_t count);

class Structures {
public:
    explicit Structures(const liberty::Catalog& catalog);

    /// The structures of up to three gates that compute this function, the cheapest first.
    [[nodiscard]] const std::vector<Structure>& of(SmallTruth truth) const { return table_[truth]; }
    /// One gate for each function in the library, the cheapest first.
    [[nodiscard]] const std::vector<BasicGate>& basic_gates() const { return gates_; }

private:
    std::vector<BasicGate> gates_;
    std::vector<std::vector<Structure>> table_;
};

} // namespace flmagen::optimize
