// Reads files of operands, as people and spreadsheets save them.
#pragma once

#include "base/input.hpp"
#include "gen/units/encoding.hpp"

namespace flmagen {

inline constexpr std::size_t max_vector_file_bytes = std::size_t{1} << 30;

struct VectorFile {
    std::vector<Values> rows;       ///< In the order of the ports, whatever the file's.
    std::vector<std::size_t> lines; ///< Of each row.
    std::vector<bool> given;        ///< By port; an optional one may have no column.
    std::vector<std::string> warnings;
};

/// docs/command-line.md gives the format. Columns named in `ignored` are skipped in silence.
/// Throws InputError, with the line and the cause, for what is wrong or ambiguous.
VectorFile read_vectors(const TextStream& stream, const std::vector<PortSpec>& ports,
                        const std::vector<std::string>& ignored = {});

} // namespace flmagen
