// From the user's RTL to the modules under its top, with their parameters set.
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

/// Each parameter is NAME=VALUE. An empty `top` stands for the outermost module. What Yosys's own
/// front end cannot read goes to `read_slang`, if it has that. Refuses a module that is missing or
/// contains itself, and warns of whatever will not be built as it is written.
Elaborated elaborate(RtlSources& sources, const std::string& top,
                     const std::vector<std::string>& parameters, const liberty::Library& library);

} // namespace flmagen
