// Uses Yosys to lower the user's Verilog to a netlist of generic gates, full adders and registers.
#pragma once

#include "netlist/mapped/netlist.hpp"
#include "netlist/verilog/preprocessor.hpp"

namespace flmagen {

struct RtlRequest {
    std::vector<std::string> files;
    std::string top;
    verilog::Preprocessing preprocessing;
    std::vector<std::string> parameters; ///< NAME=VALUE
    bool keeps_outline = false;          ///< Whether the netlist gets its `outline`.
};

/// A full adder that is one bit of a sum, difference or comparison. Its third input is the carry
/// in, and its second output is the carry out.
inline constexpr const char* chain_cell = "$__CHAIN_";

/// The cells are Yosys's $_AND_, $_DFF_P_ and the like, $__FA_ and `chain_cell`, plus any library
/// cells that the user instantiated. Line numbers and warnings refer to the user's files.
Netlist lower_rtl(const RtlRequest& request, const liberty::Library& library);

/// Elaborates a netlist of library cells that uses parameters, generate blocks or the like. Nothing
/// is synthesized or removed. Refuses a netlist that holds any other logic.
Netlist elaborate_netlist(const RtlRequest& request,
                          const std::shared_ptr<const liberty::Library>& library);

} // namespace flmagen
