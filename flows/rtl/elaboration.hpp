// Elaborates the user's RTL: finds the modules under the top, and applies their parameters.
#pragma once

#include "flows/rtl/rtl_sources.hpp"
#include "liberty/library.hpp"

namespace flmagen {

struct Elaborated {
    std::string top;
    rtlil::Design design; ///< Its lines are ready to be synthesized.
    std::string yosys_output{};
    std::vector<std::string> warnings{};
};

/// Each parameter is NAME=VALUE. An empty `top` selects the outermost module. Code that Yosys's own
/// front end cannot read goes to `read_slang`, if this Yosys has it. Refuses a module that is
/// missing or instantiates itself, and warns of anything that will not be built as written.
Elaborated elaborate(RtlSources& sources, const std::string& top,
                     const std::vector<std::string>& parameters, const liberty::Library& library);

} // namespace flmagen
