// The options of `flmagen power`.
#pragma once

#include "flows/activity/options.hpp"
#include "flows/constraints/options.hpp"
#include "flows/implement/effort.hpp"
#include "flows/measure/options.hpp"

namespace flmagen {

struct PowerOptions {
    std::vector<std::string> netlists;
    std::vector<std::string> rtl;
    std::vector<std::string> includes;
    std::vector<std::string> defines;
    std::vector<std::string> parameters;
    std::string top;
    std::vector<std::string> clocks;
    std::string sdc;
    std::vector<std::string> variables;
    std::string resets;
    std::vector<std::string> ranges;
    std::string spef;
    std::optional<double> spef_scale;
    std::string vcd;
    bool replay = false;
    std::string saif;
    std::string scope;
    std::string from;
    std::string to;
    EffortOptions effort;
    MeasurementOptions measurement;

    void bind(FlagBinder& flags);
};

struct PowerJob : PowerOptions {
    /// Refuses flags that contradict each other.
    PowerJob(Arguments typed, ArgumentLists typed_lists);

    Arguments flags; ///< `flags` and `lists` hold the arguments as the user typed them.
    ArgumentLists lists;

    /// Whether a file holds the activity, and so drives every input.
    [[nodiscard]] bool recorded() const { return !vcd.empty() || !saif.empty(); }
    [[nodiscard]] ClockOptions clock_options() const;
    [[nodiscard]] RecordingOptions recording_options() const;
};

} // namespace flmagen
