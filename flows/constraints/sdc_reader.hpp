// Reads a user's SDC file: keeps its commands for timing, and takes from them what energy and
// sizing need.
#pragma once

#include "flows/constraints/sdc_evaluation.hpp"
#include "liberty/catalog.hpp"
#include "netlist/mapped/constraints.hpp"

namespace flmagen {

struct SdcFile {
    /// The clocks' times are in ps here, and the inputs' places are in stimulus_bits.
    Constraints constraints;
    std::vector<std::string> warnings;
    std::vector<std::string> files; ///< With those that it sourced.
};

/// The design has its `outline`, and no clock has been taken from its inputs yet. If it
/// `is_mapped_anew`, only its ports, its registers and the library's own cells can be named.
SdcFile read_sdc(const SdcRequest& request, const Netlist& design, const liberty::Catalog& catalog,
                 bool is_mapped_anew);

} // namespace flmagen
