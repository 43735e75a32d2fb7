// The outside programs that flmagen runs.
#pragma once

#include "flows/system/process.hpp"

#include <array>

namespace flmagen {

struct Tool {
    const char* name;
    const char* program;
    const char* variable; ///< The environment variable that overrides `program`.
    const char* package;  ///< The Debian package that provides it.
    /// Null if the tool has none; the executable's hash then serves as its version.
    const char* version_flag;
    const char* needed_for;

    [[nodiscard]] std::optional<std::filesystem::path> find() const;
    /// `path` and `version` throw RunError if the program is missing.
    [[nodiscard]] std::filesystem::path path() const;
    [[nodiscard]] std::string version() const;
    /// Throws RunError, with the program's own complaint, if it fails. `folder` is a scratch
    /// folder, or empty.
    Completion run(const std::vector<std::string>& arguments,
                   const std::filesystem::path& folder) const;
    [[noreturn]] void fail(const Completion& completion) const;
};

namespace tools {

inline constexpr Tool yosys{"yosys", "yosys", "FLMAGEN_YOSYS", "yosys", "-V", "synthesis"};
inline constexpr Tool opensta{"opensta", "sta", "FLMAGEN_STA", "opensta", "-version", "timing"};
inline constexpr Tool abc{"abc",   "yosys-abc", "FLMAGEN_ABC",
                          "yosys", "-qversion", "--prove, --effort"};
inline constexpr Tool iverilog{"iverilog", "iverilog", "FLMAGEN_IVERILOG",
                               "iverilog", "-V",       "--sim iverilog"};
inline constexpr Tool vvp{"vvp", "vvp", "FLMAGEN_VVP", "iverilog", "-V", "--sim iverilog"};
inline constexpr Tool verilator{"verilator", "verilator", "FLMAGEN_VERILATOR",
                                "verilator", "--version", "study speed"};
inline constexpr Tool graywolf{"graywolf", "graywolf", "FLMAGEN_GRAYWOLF",
                               "graywolf", nullptr,    "--place"};
inline constexpr Tool dot{"graphviz", "dot",   "FLMAGEN_DOT",
                          "graphviz", nullptr, "a unit's diagram"};
inline constexpr Tool make{"make", "make", "FLMAGEN_MAKE", "make", "--version", "--layout"};
inline constexpr Tool fst2vcd{"fst2vcd", "fst2vcd", "FLMAGEN_FST2VCD",
                              "gtkwave", nullptr,   "FST dumps"};
inline constexpr Tool curl{"curl", "curl", "FLMAGEN_CURL", "curl", "--version", "pdk fetch"};
inline constexpr Tool sbatch{"sbatch",       "sbatch",    "FLMAGEN_SBATCH",
                             "slurm-client", "--version", "sweep --slurm"};
inline constexpr Tool python{"python",        "python3",   "FLMAGEN_PYTHON",
                             "python3-numpy", "--version", "study speed"};
inline constexpr std::array all = {&yosys,     &opensta,  &abc,   &iverilog, &vvp,
                                   &verilator, &graywolf, &dot,   &make,     &fst2vcd,
                                   &curl,      &sbatch,   &python};

} // namespace tools

/// flmagen's own version.
std::string version();
/// A hash of the running program, so that no other build's results are taken for its own.
std::string build_hash();
/// A hash of the Liberty reader's sources.
std::string reader_hash();

} // namespace flmagen
