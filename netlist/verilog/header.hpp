// The comment at the head of a generated module, which is how its constraints travel in its file.
#pragma once

#include "netlist/mapped/constraints.hpp"

#include <filesystem>

namespace flmagen {

struct ModuleHeader {
    std::string module;
    std::vector<InputRange> ranges{};
    std::string slow_registers{}; ///< A pattern of their names in the module, as in an SDC file.
    int slow_cycles = 1;
};

/// Without the marks of a comment. `notes` are whole lines, for people alone.
std::string write_header(const ModuleHeader& header, const std::string& summary,
                         const std::string& made_by, const std::string& notes);

/// Every header in the file; none in a file that cannot be read twice.
std::vector<ModuleHeader> read_headers(const std::filesystem::path& file);

/// Gives multicycle paths to each copy of the header's module, and ranges only if that is the top.
void apply_header(const ModuleHeader& header, const Netlist& netlist, Constraints& constraints);

} // namespace flmagen
