// The options of the main job, which sweeps and studies vary.
#pragma once

#include "flows/implement/effort.hpp"
#include "flows/library/cells.hpp"
#include "flows/measure/options.hpp"
#include "gen/blocks/choices.hpp"
#include "gen/kinds/handshake.hpp"
#include "netlist/pipeline/technology.hpp"

namespace flmagen {

enum class Until { verilog, synth, energy };
enum class Simulator { builtin, iverilog };

NamedValues<Goal> goal_names();

/// How a unit is built, and how far the flow goes.
struct JobOptions {
    std::string unit;
    std::string top;
    std::optional<int> stages;
    Goal goal = Goal::energy;
    Until until = Until::energy;
    Simulator simulator = Simulator::builtin;
    Pins pins;
    Techniques techniques;
    Handshake handshake = Handshake::none;
    std::optional<double> busy_percent;
    bool no_clock_gating = false;
    bool prove = false;
    bool layout = false;
    EffortOptions effort;
    MeasurementOptions measurement;

    void bind(FlagBinder& flags);
};

/// One run of the main job.
struct Job : JobOptions {
    /// Refuses flags that contradict each other.
    explicit Job(Arguments typed);
    static bool is_valid(const Arguments& flags);

    /// The flags as typed, without those for the library, the folder and the threads.
    Arguments flags;
    Arguments parameters; ///< The flags that are parameters of the unit.
    /// Set for a candidate of --method auto that runs only to be ranked. It is not verified, and
    /// writes no files for users.
    bool trial = false;
    /// Where its files go. A point of a sweep keeps none.
    struct Folder {
        bool is_kept = false;
        std::string orfs_config = "config.mk"; ///< The files' names.
        std::string librelane_config = "config.json";
    } folder;

    /// Builds the unit, with the handshake that the job asks for.
    [[nodiscard]] Unit make() const;
    /// The shell command that reproduces this job.
    [[nodiscard]] std::string command(const LibrarySource& source) const;
    /// Nothing if the clock is to be the fastest that the netlist meets.
    [[nodiscard]] std::optional<double> frequency_mhz(const Cells& cells) const {
        return stages || measurement.freq_mhz ? measurement.freq_mhz : cells.default_mhz;
    }
};

} // namespace flmagen
