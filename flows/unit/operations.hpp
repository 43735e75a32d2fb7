// A unit's operands as the user gives them.
#pragma once

#include "flows/system/console.hpp"
#include "flows/vectors/vectors.hpp"
#include "gen/units/unit.hpp"

namespace flmagen {

/// Operations as they were given. Each is a row, or for a dot unit the rows of one vector.
class Operations {
public:
    Operations() = default;
    /// A vector ends at a row whose extra value is set, if rows are `marked`, and else after N
    /// rows.
    Operations(const Unit& unit, PackedValues rows, bool marked, std::deque<double> reals = {});

    [[nodiscard]] std::size_t size() const {
        return ends_.empty() ? (terms() + length_ - 1) / length_ : ends_.size();
    }
    [[nodiscard]] bool empty() const { return terms() == 0; }
    /// Of all operations together.
    [[nodiscard]] std::size_t terms() const { return rows_.size(); }
    [[nodiscard]] Operation operator[](std::size_t index) const;

private:
    PackedValues rows_;
    std::deque<double> reals_; ///< As a VectorFile has them.
    std::ptrdiff_t operands_ = 0;
    std::size_t length_ = 1;
    std::deque<std::uint32_t> ends_; ///< Of marked vectors.
};

/// Refuses operands that the model does. A dot unit's operations are whole vectors, which end where
/// the file's column `last` says, or else after every N terms, and in any case at the final one.
Operations read_operations(const Unit& unit, const TextStream& stream, Console& console);

/// The same from the command line: one operation after another, or for a dot unit a, b, a, b.
Operations parse_operations(const Unit& unit, const std::vector<std::string>& words,
                            Console& console);

/// Whether the file has the column `last`, so that it says where a dot unit's vectors end.
bool marks_vectors(const Unit& unit, const VectorFile& file);

/// The rows that read_operations gathers, with `last` after the operands of a dot unit.
VectorFile read_rows(const Unit& unit, const TextStream& stream);

} // namespace flmagen
