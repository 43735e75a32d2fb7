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
    /// If the rows are `marked`, each has an extra value, which is set on a vector's last row.
    /// Otherwise a vector ends after N rows.
    Operations(const Unit& unit, PackedValues rows, bool marked, std::deque<double> reals = {});

    [[nodiscard]] std::size_t size() const {
        return ends_.empty() ? (terms() + length_ - 1) / length_ : ends_.size();
    }
    [[nodiscard]] bool empty() const { return terms() == 0; }
    /// The number of rows in all operations together.
    [[nodiscard]] std::size_t terms() const { return rows_.size(); }
    [[nodiscard]] Operation operator[](std::size_t index) const;

private:
    PackedValues rows_;
    std::deque<double> reals_; ///< The unrounded operands, laid out as in a VectorFile.
    std::ptrdiff_t operands_ = 0;
    std::size_t length_ = 1;
    /// The index after the last row of each vector, if rows are marked.
    std::deque<std::uint32_t> ends_;
};

/// Reads a vector file, and throws on operands that the model rejects. A dot unit's operations are
/// whole vectors. They end where the column `last` says, or after every N terms if there is no such
/// column. The file's final row always ends a vector.
Operations read_operations(const Unit& unit, const TextStream& stream, Console& console);

/// Reads operands from the command line: one operation after another, or for a dot unit a, b, a, b.
Operations parse_operations(const Unit& unit, const std::vector<std::string>& words,
                            Console& console);

/// Whether the file has the column `last`, so that it says where a dot unit's vectors end.
bool marks_vectors(const Unit& unit, const VectorFile& file);

/// The rows that read_operations gathers, with `last` after the operands of a dot unit.
VectorFile read_rows(const Unit& unit, const TextStream& stream);

} // namespace flmagen
