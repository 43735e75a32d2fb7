// Evaluates a user's Tcl, which gets no files, programs or network.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace flmagen {

using TclWords = std::vector<std::string>;
/// Takes a command's words, its name first, and gives its result. It may throw InputError.
using TclCommand = std::function<std::string(const TclWords&)>;

/// Runs `prelude` and then the script in a safe interpreter that has these further commands. The
/// one named "unknown" gets the calls of any other. An error is refused with its line in `file`.
void run_tcl(const std::string& file, const std::string& prelude, const std::string& script,
             const std::map<std::string, TclCommand>& commands);

TclWords tcl_elements(const std::string& list);
std::string tcl_list(const TclWords& elements);

} // namespace flmagen
