// Has OpenSTA evaluate a user's SDC file, which can start no program and write no file there.
#pragma once

#include "netlist/mapped/netlist.hpp"

namespace flmagen {

struct SdcRequest {
    std::string file;
    std::vector<std::string>
        include_folders{}; ///< Whose files it may source, as it may its own folder's.
    std::vector<std::string> variables{}; ///< NAME=VALUE, which is all that `::env` holds.
};

/// An object by its full name in the design's outline.
struct NamedObject {
    std::string type; ///< clock, port, cell, pin, net, lib_cell or lib_pin.
    std::string name;
};

/// A command that OpenSTA took, with its objects still as names.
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
    double period_ps = 0; ///< To six digits, as are the next.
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

/// The design must have its `outline`. `pin_synonyms` are tried for a pin's name that matches
/// nothing. Refuses an error in the file, and a file that passes the limit on time or memory, with
/// the line.
EvaluatedSdc evaluate_sdc(const SdcRequest& request, const Netlist& design,
                          const std::map<std::string, std::string>& pin_synonyms);

} // namespace flmagen
