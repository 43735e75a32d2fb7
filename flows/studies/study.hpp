// `flmagen study`: the paper's tables and figures, and the benchmarks.
#pragma once

#include "flows/studies/lab.hpp"
#include "reports/figures.hpp"

#include <functional>

namespace flmagen {

struct Study {
    std::string name;
    std::string summary;
    std::function<Page(Lab&)> run;
};

std::vector<Study> hardware_studies();
std::vector<Study> accuracy_studies();
Study crossover_study();
Study effort_study();
Study engines_study();
Study headline_study();
Study qr_study();
Study techniques_study();
Page scaling_study(Lab& lab);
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
