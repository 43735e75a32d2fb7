// Reads files of operands, as people and spreadsheets save them.
#pragma once

#include "base/input.hpp"
#include "flows/measure/packed_values.hpp"

namespace flmagen {

/// Of the text, and of the rows once they are packed.
inline constexpr std::size_t max_vector_file_bytes = std::size_t{1} << 30;

struct VectorFile {
    PackedValues rows;       ///< In the order of the ports, whatever the file's.
    std::vector<bool> given; ///< By port; an optional one may have no column.
    std::vector<std::string> warnings;
};

/// Why a row cannot be taken; empty if it can.
using RowCheck = std::function<std::string(const Values&)>;

/// docs/command-line.md gives the format. Columns named in `ignored` are skipped in silence.
/// Throws InputError, with the line and the cause, for what is wrong or ambiguous.
VectorFile read_vectors(const TextStream& stream, const std::vector<PortSpec>& ports,
                        const std::vector<std::string>& ignored = {}, const RowCheck& check = {});

} // namespace flmagen
