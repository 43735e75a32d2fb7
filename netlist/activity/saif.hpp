// The Switching Activity Interchange Format, in and out.
#pragma once

#include "base/input.hpp"
#include "netlist/activity/matching.hpp"
#include "netlist/sim/activity.hpp"

namespace flmagen {

/// Every net and every cell's pins, nested as the design is.
/// The format has no place for the number of operations or for partial swings, so those are
/// comments.
std::string write_saif(const Netlist& netlist, const Activity& activity, std::uint64_t operations);

struct Saif {
    static constexpr std::string_view operations_label = "// flmagen operations: ";
    static constexpr std::string_view swings_label = "/* swings ";
    static constexpr std::size_t max_file_bytes = std::size_t{2} << 30;

    struct Counts {
        std::uint64_t toggles = 0;
        double high_ps = 0;
        std::optional<double> swings; ///< Known only in flmagen's own files.
        double unknown_share = 0;     ///< Of the time.
    };

    double duration_ps = 0;
    std::uint64_t operations = 0; ///< Known only in flmagen's own files.
    SignalNames names;
    std::vector<Counts> counts; ///< By source.
};

Saif read_saif(const TextStream& stream);

} // namespace flmagen
