// What the studies share: their options, the library, and jobs written as a few words.
#pragma once

#include "flows/unit/job.hpp"

namespace flmagen {

struct StudyOptions {
    /// The effort of each job that maps and sets none itself; empty for the default.
    std::string effort;
    bool quick = false;
    std::string cache;
    LibraryOptions library{};
    std::filesystem::path folder{};
    int jobs = 1;

    /// Binds `effort`, `quick` and `cache`. The other fields come from the options that commands
    /// share.
    void bind(FlagBinder& flags);
};

/// A dot unit's errors, defined as a report's `rms_error` and `total_rms_error` are.
struct DotErrors {
    double rms = 0;
    double total = 0;
};

/// The note that a study prints when it cannot give figures with wires.
inline constexpr const char* no_placer_note =
    "The figures with wires are missing, since placing needs graywolf, which is not installed.";

/// Runs jobs for a study. The cell library is located only if the study needs it.
class Lab {
public:
    struct Attempts {
        std::vector<Report> reports; ///< One for each job; empty where it failed.
        std::vector<std::string> failures;
    };

    Lab(const StudyOptions& options, Console& console) : options(options), console(console) {}

    const LibrarySource& library();
    /// The reports of these jobs, each written as "exp I=14 no-euler". Throws if one fails.
    std::vector<Report> run(const std::vector<std::string>& jobs);
    /// Like `run`, but returns failures in place of throwing, for a study that can omit some jobs.
    Attempts attempt(const std::vector<std::string>& jobs);
    /// Runs the jobs with --place. Without graywolf all the reports are empty. A job that misses
    /// its clock gets a warning and an empty report.
    std::vector<Report> run_placed(std::vector<std::string> jobs);
    /// Measures a dot unit's errors, on more vectors than the job itself samples.
    [[nodiscard]] DotErrors errors(const std::string& job) const;
    /// The CORDIC job with the fewest rotations and bits that stays below 1 ulp, and is monotonic
    /// if the default is. Each job is searched for once.
    std::string cheapest_cordic(const std::string& job);
    /// The library and the tools behind some reports, as a sentence.
    static std::string provenance(const std::vector<Report>& reports);
    /// The processor, as a sentence.
    static std::string machine();

    const StudyOptions& options;
    Console& console;

private:
    std::optional<LibrarySource> library_;
    std::map<std::string, std::string> cheapest_cordics_;
};

/// "exp I=14 no-euler" as flags.
Arguments flags_from(const std::string& job);

/// With --quick, the job for the same unit at a few bits; otherwise the job unchanged.
std::string sized(const Lab& lab, const std::string& job);

} // namespace flmagen
