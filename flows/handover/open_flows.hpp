// The files with which FuseSoC and OpenROAD-flow-scripts take a generated unit.
#pragma once

#include "flows/tools/testbench.hpp"

namespace flmagen {

/// Its target `sim` runs the testbench in Icarus Verilog.
std::string write_fusesoc_core(const std::string& top, const std::string& description);

struct OrfsDesign {
    Harness harness;
    std::string library;
    double period_ps = 0;
    std::string slow_registers; ///< A pattern for their names; empty if there are none.
    int slow_cycles = 1;
};

std::string write_orfs_config(const OrfsDesign& design);
/// `<top>.orfs.sdc`, which names no cell of the library, and so suits any synthesis of the unit.
std::string write_orfs_sdc(const OrfsDesign& design);

} // namespace flmagen
