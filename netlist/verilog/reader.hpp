// Reads a mapped Verilog netlist and flattens it.
#pragma once

#include "base/input.hpp"
#include "netlist/mapped/netlist.hpp"
#include "netlist/verilog/preprocessor.hpp"

namespace flmagen {

struct NetlistFiles {
    std::vector<TextStream> streams;
    verilog::Preprocessing preprocessing{};
    LineOrigins origins{}; ///< If a tool made the file from other files, where each line came from.
    bool keeps_outline = false; ///< Whether the netlist gets its `outline`.
};

/// If `top` is empty, the top is the only module that no other instantiates. Hierarchical names of
/// nets and cells are joined by '/', and the top's submodules become the blocks. Cells that the
/// library lacks and that touch no signal, such as taps and fillers, are left out. Supply nets
/// become constants, and so does an undriven output, with a warning. Throws
/// verilog::NeedsElaboration at parameters, generate blocks and the like. Refuses an unknown cell.
/// Throws Unsimulable for a net with two drivers, or a cell input with none.
Netlist read_netlist(const NetlistFiles& files, const std::string& top,
                     std::shared_ptr<const liberty::Library> library);
Netlist read_netlist(const TextStream& stream, const std::string& top,
                     std::shared_ptr<const liberty::Library> library);

} // namespace flmagen
