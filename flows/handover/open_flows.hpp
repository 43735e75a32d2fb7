// The files with which FuseSoC, OpenROAD-flow-scripts and LibreLane take a generated unit.
#pragma once

#include "flows/handover/platform.hpp"
#include "flows/tools/testbench.hpp"

namespace flmagen {

/// Its target `sim` runs the testbench in Icarus Verilog.
std::string write_fusesoc_core(const std::string& top, const std::string& description);

/// What a flow has to know of a unit.
struct Handover {
    Harness harness;
    const liberty::Catalog& catalog;
    double period_ps = 0;
    double area_um2 = 0;
    bool is_mapped =
        false; ///< Whether there is a `<top>.mapped.v`. If not, the area is an estimate.
    bool has_clock_gates = false;
    std::string slow_registers; ///< A pattern for their names; empty if there are none.
    int slow_cycles = 1;
};

/// It names the file of write_orfs_sdc as `<top>.orfs.sdc`.
std::string write_orfs_config(const Handover& unit);
std::string write_orfs_sdc(const Handover& unit);

/// It names the file of write_librelane_sdc as `<top>.librelane.sdc`.
std::string write_librelane_config(const Handover& unit);
std::string write_librelane_sdc(const Handover& unit);

} // namespace flmagen
