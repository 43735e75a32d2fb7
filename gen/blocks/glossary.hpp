// What each block of a generated unit does, for its Verilog and its report.
#pragma once

#include <string>

namespace flmagen {

/// Empty for a name that no generator gives.
std::string describe_block(const std::string& name);

} // namespace flmagen
