// Splits a command line into flags and values, for the program and for the C library.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

struct Syntax {
    std::vector<Flag> flags;
    bool takes_unit = false;  ///< Whether the command also takes the units' parameters.
    bool takes_words = false; ///< Whether it takes positional arguments.
    /// Whether on/off flags take values, as in a sweep's --no-euler=true,false.
    bool flags_take_values = false;
};

struct Invocation {
    Arguments flags;
    ArgumentLists lists; ///< Has only the list flags that were given.
    std::vector<std::string> words;

    /// Parses an Options record, and removes the flags that it binds.
    template <class Options>
    Options take() {
        auto options = take_options<Options>(flags, lists);
        for (const Flag& flag : flags_of<Options>()) lists.erase(flag.name);
        return options;
    }
};

/// Throws InputError, with a hint at the spelling, for a flag that the syntax lacks.
Invocation parse_arguments(const Syntax& syntax, const std::string& command,
                           const std::vector<std::string>& arguments);

Flag unit_flag();

using UnitMaker = std::function<Unit(const std::string&, const Arguments&)>;
/// Makes the unit that the flags describe, for a command that needs only its model. It refuses
/// --method auto, which needs measurements.
Unit model_named(const std::string& name, const Arguments& parameters, const std::string& command,
                 const UnitMaker& make = make_unit);

} // namespace flmagen
