// Reads a user's SDC file.
#pragma once

#include "base/input.hpp"
#include "netlist/mapped/constraints.hpp"

namespace flmagen {

struct SdcFile {
    /// The clocks' times are in ps here, and the inputs' places are among all inputs' bits.
    Constraints constraints;
    std::vector<std::string> warnings;
};

/// No clock has been taken from the design's inputs yet. If it `is_mapped_anew`, only its ports
/// and registers can be named. Refuses a Tcl error or a bad argument, with its line.
SdcFile read_sdc(const TextStream& stream, const Netlist& design, bool is_mapped_anew);

} // namespace flmagen
