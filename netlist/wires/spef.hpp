// Reads each net's capacitance from a Standard Parasitic Exchange Format file, as a stream.
#pragma once

#include "base/input.hpp"
#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct Spef {
    static constexpr std::size_t max_word_bytes = 1 << 16;
    static constexpr std::size_t max_name_bytes = std::size_t{1} << 29; ///< In the whole name map.

    /// By net, with coupling to other nets counted as to ground, and without the pins' own loads.
    std::vector<std::optional<float>> net_ff;
    std::vector<std::string> warnings;
};

/// `scale` multiplies every capacitance. Without one, a file whose own pin loads are far from the
/// library's is refused, since its unit is then wrong. So is a file for another design.
Spef read_spef(TextStream stream, const Netlist& netlist, std::optional<double> scale = {});

} // namespace flmagen
