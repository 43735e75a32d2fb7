// Splits a command line into flags and values.
#pragma once

#include "gen/units/parameters.hpp"

namespace flmagen::cli {

struct Syntax {
    std::vector<ParameterSpec> flags;
    std::vector<ParameterSpec> lists; ///< Flags that take several values, and may be repeated.
    bool takes_unit = false;          ///< Whether it also has the units' parameters.
    bool takes_words = false;         ///< Whether values may stand without a flag.
    bool flags_take_values = false;   ///< As in a sweep's --no-euler=true,false.
};

struct Invocation {
    Arguments flags;
    std::map<std::string, std::vector<std::string>> lists;
    std::vector<std::string> words;

    /// Removes the flag; empty if it was not given.
    std::string take(const std::string& name);
};

/// Each parameter name of any unit, once.
std::vector<ParameterSpec> unit_parameters();

/// Throws InputError, with a hint at the spelling, for a flag that the syntax lacks.
Invocation parse_arguments(const Syntax& syntax, const std::string& command,
                           const std::vector<std::string>& arguments);

} // namespace flmagen::cli
