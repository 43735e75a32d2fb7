// `flmagen study`: the paper's tables and figures, and the benchmarks.
#pragma once

#include "flows/unit/job.hpp"
#include "reports/figures.hpp"

#include <functional>

namespace flmagen {

struct StudyOptions {
    bool quick = false;
    std::string cache;
    LibraryOptions library{};
    std::filesystem::path folder{};
    int jobs = 1;

    /// The first two; the others are those of every command.
    void bind(FlagBinder& flags);
};

/// What a study works with. The library is looked for only if a study asks.
class Lab {
public:
    Lab(const StudyOptions& options, Console& console) : options(options), console(console) {}

    const LibrarySource& library();
    /// The reports of these jobs, each written as "exp I=14 no-euler". Throws if one fails.
    std::vector<Report> run(const std::vector<std::string>& jobs);
    /// Of a dot unit, on more vectors than a job tries.
    [[nodiscard]] double rms_error(const std::string& job) const;
    /// The CORDIC job with the fewest rotations and bits that stays below 1 ulp, and is monotonic
    /// if the default is.
    [[nodiscard]] std::string cheapest_cordic(const std::string& job) const;
    /// The library and the tools behind some reports, as a sentence.
    static std::string provenance(const std::vector<Report>& reports);
    /// The processor, as a sentence.
    static std::string machine();

    const StudyOptions& options;
    Console& console;

private:
    std::optional<LibrarySource> library_;
};

/// "exp I=14 no-euler" as flags.
Arguments flags_from(const std::string& job);

/// In the quick form, the same unit at a few bits.
std::string sized(const Lab& lab, const std::string& job);

struct Study {
    std::string name;
    std::string summary;
    std::function<Page(Lab&)> run;
};

std::vector<Study> hardware_studies();
std::vector<Study> accuracy_studies();
Study crossover_study();
Study headline_study();
Study qr_study();
Study techniques_study();
Page speed_study(Lab& lab);
Page capacity_study(Lab& lab);
const std::vector<Study>& all_studies();

/// A table of what the paper claims, what is found here, and whether the claim holds.
Table claims_table();
void add_claim(Table& claims, const std::string& claim, const std::string& found, bool holds);

struct StudyOutcome {
    Page page;
    std::filesystem::path folder;
};

/// One study, or "all". Each writes NAME.html, .md, .json, a .csv for each table and an .svg for
/// each plot.
std::vector<StudyOutcome> run_studies(const std::string& name, const StudyOptions& options,
                                      Console& console);

} // namespace flmagen
