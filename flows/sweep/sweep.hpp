// `flmagen sweep`: every combination of some flags' values.
#pragma once

#include "flows/unit/job.hpp"
#include "reports/sweep.hpp"

namespace flmagen {

struct SweepOptions {
    std::optional<double> max_ulp;
    std::string cache;
    bool slurm = false;
    std::string shard;
    PlotRequest plots;

    void bind(FlagBinder& flags);
};

struct SweepOutcome {
    std::string json;
    std::string text;
    std::filesystem::path folder;
    bool any_succeeded = true;
};

/// `flags` holds a job's flags, which may be lists and ranges, and those of SweepOptions.
SweepOutcome run_sweep(Arguments flags, const LibraryOptions& library,
                       const std::filesystem::path& folder, int jobs, Console& console);

} // namespace flmagen
