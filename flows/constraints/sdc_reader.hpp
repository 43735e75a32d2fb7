// Reads a user's SDC file: keeps its commands for timing, and takes from them what energy and
// sizing need.
#pragma once

#include "flows/constraints/sdc_evaluation.hpp"
#include "liberty/catalog.hpp"
#include "netlist/mapped/constraints.hpp"

namespace flmagen {

struct SdcFile {
    /// Here the clocks' times are in ps, and inputs are identified by their index in stimulus_bits.
    Constraints constraints;
    std::vector<std::string> warnings;
    std::vector<std::string> files; ///< The SDC file and the files that it sourced.
};

/// The design must have its `outline`, and its clock must still be among its inputs. With
/// `is_mapped_anew` it is yet to be synthesized, so constraints can name only its ports, its
/// registers and instances of library cells.
SdcFile read_sdc(const SdcRequest& request, const Netlist& design, const liberty::Catalog& catalog,
                 bool is_mapped_anew);

} // namespace flmagen
