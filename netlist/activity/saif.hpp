// Reads and writes the Switching Activity Interchange Format (SAIF).
#pragma once

#include "base/input.hpp"
#include "netlist/activity/matching.hpp"
#include "netlist/sim/activity.hpp"

namespace flmagen {

/// Writes every net and every cell's pins, in the design's hierarchy. The format has no field for
/// the number of operations or for partial swings, so those are written as comments.
std::string write_saif(const Netlist& netlist, const Activity& activity, std::uint64_t operations);

struct Saif {
    static constexpr std::string_view operations_label = "// flmagen operations: ";
    static constexpr std::string_view swings_label = "/* swings ";
    static constexpr std::size_t max_file_bytes = std::size_t{2} << 30;

    struct Counts {
        std::uint64_t toggles = 0;
        double high_ps = 0;
        std::optional<double> swings; ///< Known only in flmagen's own files.
        double unknown_share = 0;     ///< The fraction of the time at x or z.
    };

    double duration_ps = 0;
    std::uint64_t operations = 0; ///< Known only in flmagen's own files.
    SignalNames names;
    std::vector<Counts> counts; ///< Indexed by SignalNames::Signal::first_source.
};

Saif read_saif(const TextStream& stream);

} // namespace flmagen
