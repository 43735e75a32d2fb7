// The options of the main job, which sweeps and studies vary.
#pragma once

#include "flows/library/cells.hpp"
#include "gen/units/parameters.hpp"
#include "netlist/pipeline/technology.hpp"

namespace flmagen {

/// Checks and removes the arguments that the specs describe.
Parameters take_flags(Arguments& arguments, const std::vector<ParameterSpec>& specs);
std::optional<double> real_flag(const Parameters& given, const std::string& name, double least,
                                double most, const char* unit);

/// How a netlist is clocked, loaded and driven; `flmagen power` has these too.
const std::vector<ParameterSpec>& measurement_flags();
/// Those, and how a unit is built and how far the flow goes.
const std::vector<ParameterSpec>& job_flags();

struct MeasurementOptions {
    /// Takes its flags out of `arguments`.
    explicit MeasurementOptions(Arguments& arguments);

    std::optional<double> freq_mhz;
    double wire_cap_ff = 0;
    std::optional<std::uint64_t> ops;
    std::uint64_t seed = 1;
    std::string vectors;
};

enum class Until { verilog, synth, energy };

/// One run of the main job. `flags` are as typed, but for the library, the folder and the threads.
struct Job {
    explicit Job(Arguments flags);
    static bool is_valid(const Arguments& flags);

    Arguments flags;
    Arguments parameters; ///< The unit's own.
    MeasurementOptions measurement;
    std::string unit;
    std::string top;
    std::optional<int> stages;
    Goal goal = Goal::energy;
    Until until = Until::energy;
    bool iverilog = false;
    bool clock_gating = true;
    std::optional<double> proof_limit_s;

    /// The command that repeats it, for a shell.
    [[nodiscard]] std::string command(const LibrarySource& source) const;
};

} // namespace flmagen
