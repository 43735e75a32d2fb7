// The module hierarchy: finds the top-level modules, and recursive instantiation.
#pragma once

#include "base/error.hpp"

#include <map>

namespace flmagen::verilog {

struct Use {
    std::string module;
    Location at;
};

/// What each module instantiates. A name that is not a key is a cell, or a missing module.
using Hierarchy = std::map<std::string, std::vector<Use>>;

/// Refuses a module that instantiates itself, directly or through others, and names them.
void refuse_recursion(const Hierarchy& hierarchy);

/// The modules that no other uses, the one with the deepest hierarchy first.
std::vector<std::string> outermost(const Hierarchy& hierarchy);

} // namespace flmagen::verilog
