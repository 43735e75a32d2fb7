#include "flows/studies/study.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/library/run_name.hpp"
#include "flows/system/output_folder.hpp"
#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/svg.hpp"

namespace flmagen {
namespace {

/// Moves the claims to the front, under a sentence that sums them up.
void lead_with_verdict(Page& page) {
    const auto found = std::ranges::find_if(page.parts, [](const Page::Part& part) {
        const auto* table = std::get_if<Table>(&part);
        return table != nullptr && table->columns == claims_table().columns;
    });
    if (found == page.parts.end()) return;
    std::rotate(page.parts.begin(), found, found + 1);
    const std::vector<std::vector<Value>>& claims = std::get<Table>(page.parts[0]).rows;
    const auto held = std::ranges::count_if(
        claims, [](const std::vector<Value>& claim) { return claim[2] == Value(true); });
    page.parts.insert(page.parts.begin(),
                      fmt::format("This study tests claims from the paper, J. Johnson's Efficient, "
                                  "arbitrarily high precision hardware logarithmic arithmetic for "
                                  "linear algebra (ARITH 2020). Verdict: {} of {} hold here.",
                                  held, claims.size()));
}

void keep_page(const std::string& name, const Page& page, Workspace& workspace) {
    workspace.keep(name + ".html", to_html(page));
    workspace.keep(name + ".md", to_markdown(page, name));
    workspace.keep(name + ".json", to_json(page));
    int tables = 0;
    int pictures = 0;
    for (const Page::Part& part : page.parts)
        std::visit(
            [&]<class T>(const T& held) {
                if constexpr (std::is_same_v<T, Table>)
                    workspace.keep(name + (++tables == 1 ? "" : fmt::format("-{}", tables)) +
                                       ".csv",
                                   to_csv(held));
                else if constexpr (!std::is_same_v<T, std::string>)
                    workspace.keep(fmt::format("{}-{}.svg", name, ++pictures), to_svg(held));
            },
            part);
}

} // namespace

Table claims_table() { return {"The paper's claims", {"Claim", "Here", "Holds"}}; }

void add_claim(Table& claims, const std::string& claim, const std::string& found, bool holds) {
    claims.rows.push_back({claim, found, holds});
}

const std::vector<Study>& all_studies() {
    static const std::vector<Study> studies = [] {
        std::vector<Study> list;
        for (const std::vector<Study>& family :
             {hardware_studies(),
              accuracy_studies(),
              {crossover_study(), engines_study(), headline_study(), qr_study(), techniques_study(),
               effort_study()}})
            list.insert(list.end(), family.begin(), family.end());
        list.push_back(
            {"speed",
             "The simulators against iverilog and Verilator, the software log32, and the main job",
             speed_study});
        list.push_back({"capacity",
                        "Wide units, flmagen power on large netlists, and reading large dumps",
                        capacity_study});
        return list;
    }();
    return studies;
}

std::vector<StudyOutcome> run_studies(const std::string& name, const StudyOptions& options,
                                      Console& console) {
    Lab lab(options, console);
    std::vector<StudyOutcome> outcomes;
    std::vector<std::string> names;
    // Not every study needs a library, so one is looked for here only if a flag names it.
    const LibraryOptions& chosen = options.library;
    const std::string cells =
        chosen.pdk.empty() && chosen.liberty.empty() && chosen.dont_use.empty()
            ? ""
            : default_folder("", {}, lab.library()).filename().string();
    for (const Study& study : all_studies()) {
        if (names.emplace_back(study.name) != name && name != "all") continue;
        const OutputFolder output(
            options.folder.empty()
                ? "out/study_" + name + (options.quick ? "_quick" : "") +
                      (options.effort.empty() ? "" : "_" + options.effort) + cells
                : options.folder.string(),
            "study-" + study.name,
            {study.name + ".html", study.name + ".md", study.name + ".json", study.name + ".csv"});
        console.status("study " + study.name);
        Page page = study.run(lab);
        lead_with_verdict(page);
        page.unify_styles();
        if (options.quick)
            page.parts.insert(page.parts.begin(),
                              "This is the quick form, at small sizes: it shows that the study "
                              "runs, and says nothing about the paper.");
        page.parts.emplace_back(fmt::format(
            "Made by: flmagen study {}{}{}", study.name, options.quick ? " --quick" : "",
            options.effort.empty() ? "" : " --effort " + options.effort));
        Workspace workspace;
        keep_page(study.name, page, workspace);
        output.publish(workspace);
        outcomes.push_back({page, output.path()});
    }
    if (outcomes.empty())
        throw InputError("{} is not a study{}; flmagen study --help lists them", quote(name),
                         spelling_hint(name, names));
    return outcomes;
}

} // namespace flmagen
