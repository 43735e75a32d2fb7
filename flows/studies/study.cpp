#include "flows/studies/study.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/sweep/points.hpp"
#include "flows/system/naming.hpp"
#include "flows/system/output_folder.hpp"
#include "flows/unit/accuracy.hpp"
#include "gen/units/methods.hpp"
#include "gen/units/unit.hpp"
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
    page.parts.insert(
        page.parts.begin(),
        fmt::format("Verdict: of the paper's claims that this study tests, {} of {} hold here.",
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

void StudyOptions::bind(FlagBinder& flags) {
    flags.bind(Flag::on_off("quick", "A small form, whose figures are not the paper's"), quick);
    flags.bind(Flag::verbatim("cache", "DIR", "Where finished points are kept", "the user's cache"),
               cache);
}

Arguments flags_from(const std::string& job) {
    Arguments flags;
    for (const std::string& word : split(job, " ")) {
        const std::size_t equals = word.find('=');
        if (flags.empty())
            flags["unit"] = word;
        else
            flags[word.substr(0, equals)] =
                equals == std::string::npos ? "true" : word.substr(equals + 1);
    }
    return flags;
}

std::string sized(const Lab& lab, const std::string& job) {
    if (!lab.options.quick) return job;
    const Job whole(flags_from(job));
    const Unit unit = whole.make();
    const std::string method =
        whole.flags.contains("method") ? " method=" + whole.flags.at("method") : "";
    if (unit.elementary) return unit.name + " bits=6 ops=64" + method;
    const bool wide = unit.operands[0].width > 32;
    std::string small = unit.name + (wide ? " E=4 F=6" : " E=4 F=4") +
                        (unit.kind->accumulates() ? " N=8" : "") + " ops=64";
    for (const char* variant : {"extended", "accumulator", "product", "method", "place"})
        if (whole.flags.contains(variant))
            small += fmt::format(" {}={}", variant, whole.flags.at(variant));
    return small + (whole.flags.contains("A") ? " A=8" : "");
}

const LibrarySource& Lab::library() {
    return library_ ? *library_ : library_.emplace(options.library, console);
}

std::vector<Report> Lab::run(const std::vector<std::string>& jobs) {
    const PointCache cache(options.cache.empty() ? cache_folder() / "points"
                                                 : std::filesystem::path(options.cache),
                           library());
    std::vector<Arguments> flags;
    std::ranges::transform(jobs, std::back_inserter(flags), flags_from);
    std::vector<Point> points = cache.look_up(flags);
    cache.run(points, options.jobs, console);
    std::vector<Report> reports;
    for (const Point& point : points) {
        if (!point.error.empty())
            throw RunError("flmagen{} failed: {}", command_flags(point.flags), point.error);
        reports.push_back(point.report.value_or(Report()));
    }
    return reports;
}

double Lab::rms_error(const std::string& job) const {
    constexpr std::uint64_t terms = 1 << 18; // leaves a sampling error of about 2 %
    const Job whole(flags_from(job));
    const auto accuracy =
        measure_accuracy(whole.make(), {options.quick ? 256 : terms, 1, options.jobs});
    return accuracy.value_or(AccuracyReport()).rms_error.value_or(std::nan(""));
}

std::string Lab::cheapest_cordic(const std::string& job) const {
    const Job whole(flags_from(job));
    const auto accuracy_of = [&](const Arguments& parameters) {
        return measure_accuracy(make_unit(whole.unit, parameters), {.jobs = options.jobs})
            .value_or(AccuracyReport());
    };
    Arguments best = arguments_of(whole.make());
    const bool monotonic = accuracy_of(best).falling_steps == 0U;
    const auto lowered = [&](const std::string& name) {
        Arguments trial = best;
        trial[name] = std::to_string(std::stoi(best[name]) - 1);
        try {
            const AccuracyReport accuracy = accuracy_of(trial);
            if (accuracy.max_ulp >= 1 || (monotonic && accuracy.falling_steps != 0U)) return false;
        } catch (const InputError&) {
            return false; // too narrow for its shifts
        }
        best = trial;
        return true;
    };
    // In the order of what one less saves.
    while (lowered("I") || lowered("p") || lowered("l")) {
    }
    return fmt::format("{} I={} p={} l={}", job, best["I"], best["p"], best["l"]);
}

std::string Lab::provenance(const std::vector<Report>& reports) {
    double error = 0;
    for (const Report& report : reports)
        if (report.energy)
            error = std::max(error, report.energy->ci95_pj.value_or(0) / report.energy->total_pj());
    const PdkReport pdk = reports.front().pdk.value_or(PdkReport());
    const std::string& yosys = reports.front().tools.at("yosys");
    return fmt::format("Ours: {} at {} V, with no wire loads unless a row says so, with {} and "
                       "OpenSTA {}; energies have a "
                       "sampling error of at most {:.1f} %. The paper's figures are for a "
                       "commercial 7 nm library, so only ratios compare.",
                       pdk.name, display(pdk.voltage), yosys.substr(0, yosys.find(" (")),
                       reports.front().tools.at("opensta"), 100 * error);
}

std::string Lab::machine() {
    std::string processor;
    for (const std::string& line : split(read_bytes("/proc/cpuinfo"), "\n"))
        if (line.starts_with("model name")) processor = line.substr(line.find(':') + 1);
    return fmt::format("Measured on {} cores{}.", available_cores(),
                       processor.empty() ? "" : " of" + processor);
}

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
              {crossover_study(), headline_study(), qr_study(), techniques_study()}})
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
            options.folder.empty() ? "out/study_" + name + (options.quick ? "_quick" : "") + cells
                                   : options.folder.string(),
            "study-" + study.name,
            {study.name + ".html", study.name + ".md", study.name + ".json", study.name + ".csv"});
        console.status("study " + study.name);
        Page page = study.run(lab);
        lead_with_verdict(page);
        if (options.quick)
            page.parts.insert(page.parts.begin(),
                              "This is the quick form, at small sizes: it shows that the study "
                              "runs, and says nothing about the paper.");
        page.parts.emplace_back(fmt::format("Made by: flmagen study {}{}", study.name,
                                            options.quick ? " --quick" : ""));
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
