// Reads each net's capacitance from a Standard Parasitic Exchange Format file, as a stream.
#pragma once

#include "base/input.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct Spef {
    static constexpr std::size_t max_word_bytes = 1 << 16;
    static constexpr std::size_t max_name_bytes = std::size_t{1} << 29; ///< In the whole name map.

    /// Each net's wire capacitance. Coupling to other nets counts as capacitance to ground, and the
    /// pins' own loads are left out.
    std::vector<std::optional<float>> net_ff;
    std::vector<std::string> warnings;
};

/// `scale` multiplies every capacitance. If it is not given, a file whose pin loads are far from
/// the library's is refused, since its unit is then wrong. A file for another design is always
/// refused.
Spef read_spef(TextStream stream, const Netlist& netlist, std::optional<double> scale = {});

} // namespace flmagen
