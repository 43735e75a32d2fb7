// What the studies share: their options, the library, and jobs written as a few words.
#pragma once

#include "flows/unit/job.hpp"

namespace flmagen {

struct StudyOptions {
    std::string effort; ///< Of every job that maps and names none; empty for the default.
    bool quick = false;
    std::string cache;
    LibraryOptions library{};
    std::filesystem::path folder{};
    int jobs = 1;

    /// The first two; the others are those of every command.
    void bind(FlagBinder& flags);
};

/// As a report's `rms_error` and `total_rms_error`.
struct DotErrors {
    double rms = 0;
    double total = 0;
};

/// What a study says in place of its figures with wires.
inline constexpr const char* no_placer_note =
    "The figures with wires are missing, since placing needs graywolf, which is not installed.";

/// What a study works with. The library is looked for only if a study asks.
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
    /// The same, for a study that can do without some of its jobs.
    Attempts attempt(const std::vector<std::string>& jobs);
    /// The reports of the same jobs with --place. Without graywolf they are empty, and so is that
    /// of a job that misses its clock, which gets a warning.
    std::vector<Report> run_placed(std::vector<std::string> jobs);
    /// Of a dot unit, on more vectors than a job tries.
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

/// In the quick form, the same unit at a few bits.
std::string sized(const Lab& lab, const std::string& job);

} // namespace flmagen
