// Reads files of operands, as people and spreadsheets save them.
#pragma once

#include "base/input.hpp"
#include "flows/vectors/packed_values.hpp"

namespace flmagen {

/// The size limit for both the file's text and its packed rows.
inline constexpr std::size_t max_vector_file_bytes = std::size_t{1} << 30;

struct VectorFile {
    PackedValues rows;       ///< In port order, whatever the order of the file's columns.
    std::vector<bool> given; ///< Whether each port has a column; an optional port may not.
    std::vector<std::string> warnings;
    std::size_t idle_rows = 0; ///< Rows that were skipped because their valid bit is 0.
    /// With `keep_reals`, every row's numbers before rounding. A value that was given as a raw bit
    /// pattern is NaN.
    std::deque<double> reals{};
};

/// The names of columns that hold no port's values, but that a header may have.
struct OtherColumns {
    std::vector<std::string> outputs{}; ///< These are skipped in silence.
    std::vector<std::string> driven{};  ///< Inputs that flmagen drives, skipped with a warning.
    std::vector<std::string> valid{};   ///< A row with 0 in such a column is left out.
};

/// Whether the line is the header that pandas writes for columns without names: ",0,1".
bool is_numbered_header(std::string_view line);

/// Returns the reason for rejecting a row, or an empty string to accept it.
using RowCheck = std::function<std::string(const Values&)>;

/// docs/command-line.md gives the format.
/// Throws InputError, with the line and the cause, for what is wrong or ambiguous.
VectorFile read_vectors(const TextStream& stream, const std::vector<PortSpec>& ports,
                        const OtherColumns& others = {}, const RowCheck& check = {},
                        bool keep_reals = false);

} // namespace flmagen
