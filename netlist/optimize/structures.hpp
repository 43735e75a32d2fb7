// For each function of up to four variables, the cheapest ways to build it from a few of the
// library's gates.
#pragma once

#include "liberty/catalog.hpp"

#include <boost/container/static_vector.hpp>

#include <span>

namespace flmagen::optimize {

/// Bit i is the function's value when the variables are the bits of i.
using SmallTruth = std::uint16_t;
inline constexpr int structure_variables = 4;
inline constexpr std::array<SmallTruth, structure_variables> variable_truths = {0xaaaa, 0xcccc,
                                                                                0xf0f0, 0xff00};

/// Twice a variable, plus one for its inverse. From `first_gate_operand` on, a gate's output.
using Operand = std::uint8_t;
inline constexpr Operand first_gate_operand = 2 * structure_variables;
using Operands = boost::container::static_vector<Operand, structure_variables>;

/// A type of gate, of which the library's cheapest cell stands for all with its function.
struct BasicGate {
    const liberty::Cell* type;
    liberty::Truth truth;
    float cost; ///< Its pins' load and its area, each over the smallest inverter's.
};

struct Structure {
    struct Gate {
        const liberty::Cell* type;
        Operands operands;
        SmallTruth truth;
    };
    /// Each after those that it reads. A full adder takes five.
    boost::container::static_vector<Gate, 5> gates{};
    float cost = 0;
    std::uint8_t literals = 0; ///< A bit for each operand below `first_gate_operand` that it reads.

    [[nodiscard]] SmallTruth truth_of(Operand operand) const;
    /// What this gate would compute.
    [[nodiscard]] SmallTruth truth_of(const BasicGate& gate, const Operands& operands) const;
    /// Returns the new gate's output.
    Operand add(const BasicGate& gate, const Operands& operands);
    /// Adds another structure's gates, with these operands for its variables, and returns its last
    /// gate's output. An inverse that it reads must be that of a variable here too.
    Operand add(const Structure& other, const Operands& variables);
};

/// Each choice of so many operands from a pool, with no variable twice.
std::vector<Operands> operand_choices(std::span<const Operand> pool, std::size_t count);

class Structures {
public:
    explicit Structures(const liberty::Catalog& catalog);

    /// Of up to three gates, the cheapest first.
    [[nodiscard]] const std::vector<Structure>& of(SmallTruth truth) const { return table_[truth]; }
    /// The cheapest first.
    [[nodiscard]] const std::vector<BasicGate>& basic_gates() const { return gates_; }

private:
    std::vector<BasicGate> gates_;
    std::vector<std::vector<Structure>> table_;
};

} // namespace flmagen::optimize
