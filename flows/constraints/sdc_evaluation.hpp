// Evaluates a user's SDC file in OpenSTA, in a sandbox where it cannot run programs or write files.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct SdcRequest {
    std::string file;
    /// The SDC file may source files from these folders, and from its own.
    std::vector<std::string> include_folders{};
    std::vector<std::string> variables{}; ///< NAME=VALUE; `::env` holds only these.
};

/// An object, identified by its full name in the design's outline (the unflattened hierarchy).
struct NamedObject {
    std::string type; ///< clock, port, cell, pin, net, lib_cell or lib_pin.
    std::string name;
};

/// A command that OpenSTA accepted. Its objects are names, not yet looked up in the flat netlist.
struct NamedCommand {
    struct Argument {
        std::string flag;
        std::string text{};
        std::vector<NamedObject> objects{};
    };

    Location at;
    std::string name;
    std::vector<Argument> arguments{};
};

/// A clock that exists at the file's end.
struct NamedClock {
    std::string name;
    double period_ps = 0; ///< All three times have six significant digits.
    double rise_ps = 0;
    double fall_ps = 0;
    std::vector<NamedObject> pins{};
};

struct EvaluatedSdc {
    std::vector<NamedCommand> commands;
    std::vector<NamedClock> clocks;
    std::vector<std::string> warnings;
    std::vector<std::string> files; ///< The file itself, and those that it sourced.
};

/// The design must have its `outline`. `pin_synonyms` are tried when a pin name matches nothing.
/// Throws InputError, with the line, if the file has an error or exceeds the time or memory limit.
EvaluatedSdc evaluate_sdc(const SdcRequest& request, const Netlist& design,
                          const std::map<std::string, std::string>& pin_synonyms);

} // namespace flmagen
