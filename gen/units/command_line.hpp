// Splits a command line into flags and values, for the program and for the C library.
#pragma once

#include "gen/units/unit.hpp"

namespace flmagen {

struct Syntax {
    std::vector<Flag> flags;
    bool takes_unit = false;        ///< Whether it also has the units' parameters.
    bool takes_words = false;       ///< Whether values may stand without a flag.
    bool flags_take_values = false; ///< As in a sweep's --no-euler=true,false.
};

struct Invocation {
    Arguments flags;
    ArgumentLists lists; ///< Only those that were given.
    std::vector<std::string> words;

    /// Removes the flags that the options bind.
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
/// The model that the flags describe, for a command that measures nothing.
Unit model_named(const std::string& name, const Arguments& parameters, const std::string& command,
                 const UnitMaker& make = make_unit);

} // namespace flmagen
