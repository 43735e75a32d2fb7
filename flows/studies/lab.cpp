#include "flows/studies/lab.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/sweep/points.hpp"
#include "flows/system/naming.hpp"
#include "flows/tools/tool.hpp"
#include "flows/unit/accuracy.hpp"
#include "gen/units/unit.hpp"

#include <cmath>

namespace flmagen {

void StudyOptions::bind(FlagBinder& flags) {
    flags.bind(
        Flag::on_off("quick",
                     "Run at small sizes, whose figures cannot be compared with the paper's"),
        quick);
    flags.bind(Flag::choice("effort",
                            "The effort for every unit in the study, including the baselines",
                            "quick", {"quick", "high", "max"}),
               effort);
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
    if (unit.reference.domain) return unit.name + " bits=6 ops=64" + method;
    const bool wide = unit.operands[0].width > 32;
    std::string small = unit.name + (wide ? " E=4 F=6" : " E=4 F=4") +
                        (unit.kind->accumulates() ? " N=8" : "") + " ops=64";
    for (const char* variant : {"extended", "accumulator", "product", "method"})
        if (whole.flags.contains(variant))
            small += fmt::format(" {}={}", variant, whole.flags.at(variant));
    return small + (whole.flags.contains("A") ? " A=8" : "");
}

const LibrarySource& Lab::library() {
    return library_ ? *library_ : library_.emplace(options.library, console);
}

Lab::Attempts Lab::attempt(const std::vector<std::string>& jobs) {
    const PointCache cache(options.cache.empty() ? cache_folder() / "points"
                                                 : std::filesystem::path(options.cache),
                           library());
    std::vector<Arguments> flags;
    std::ranges::transform(jobs, std::back_inserter(flags), flags_from);
    for (Arguments& job : flags)
        if (!options.effort.empty() && Job(job).until != Until::verilog)
            job.emplace("effort", options.effort);
    std::vector<Point> points = cache.look_up(flags);
    cache.run(points, options.jobs, console);
    Attempts attempts;
    for (const Point& point : points) {
        const bool failed = !point.error.empty();
        attempts.reports.push_back(failed ? Report() : point.report.value_or(Report()));
        if (failed)
            attempts.failures.push_back(
                fmt::format("flmagen{} failed: {}", command_flags(point.flags), point.error));
    }
    return attempts;
}

std::vector<Report> Lab::run(const std::vector<std::string>& jobs) {
    Attempts attempts = attempt(jobs);
    if (!attempts.failures.empty()) throw RunError("{}", attempts.failures[0]);
    return std::move(attempts.reports);
}

std::vector<Report> Lab::run_placed(std::vector<std::string> jobs) {
    if (!tools::graywolf.find()) return std::vector<Report>(jobs.size());
    for (std::string& job : jobs) job += " place";
    Attempts attempts = attempt(jobs);
    for (const std::string& failure : attempts.failures) {
        if (failure.find("timing is missed") == std::string::npos) throw RunError("{}", failure);
        console.warn(failure);
    }
    return std::move(attempts.reports);
}

DotErrors Lab::errors(const std::string& job) const {
    constexpr std::uint64_t terms = 1 << 18; // leaves a sampling error of about 2 %
    const Job whole(flags_from(job));
    const auto accuracy =
        measure_accuracy(whole.make(), {options.quick ? 256 : terms, 1, options.jobs});
    const AccuracyReport found = accuracy.value_or(AccuracyReport());
    if (found.lost() > 0)
        throw RunError("{} of the vectors of {} overflow, so its rms error would flatter it",
                       found.lost(), job);
    return {found.rms_error.value_or(std::nan("")), found.total_rms_error.value_or(std::nan(""))};
}

std::string Lab::cheapest_cordic(const std::string& job) {
    if (cheapest_cordics_.contains(job)) return cheapest_cordics_.at(job);
    const Job whole(flags_from(job));
    const auto accuracy_of = [&](const Arguments& parameters) {
        return measure_accuracy(make_unit(whole.unit, parameters), {.jobs = options.jobs})
            .value_or(AccuracyReport());
    };
    Arguments best = whole.make().arguments();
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
    // The parameters are tried in order of how much a decrement saves.
    while (lowered("I") || lowered("p") || lowered("l")) {
    }
    return cheapest_cordics_[job] =
               fmt::format("{} I={} p={} l={}", job, best["I"], best["p"], best["l"]);
}

std::string Lab::provenance(const std::vector<Report>& reports) {
    double error = 0;
    for (const Report& report : reports)
        if (report.energy)
            error = std::max(error, report.energy->ci95_pj.value_or(0) / report.energy->total_pj());
    const PdkReport pdk = reports.front().pdk.value_or(PdkReport());
    const std::string& yosys = reports.front().tools.at("yosys");
    return fmt::format(
        "Our figures are for the cell library {} at {} V, mapped by {} and timed by OpenSTA {}. "
        "They include no wire loads unless marked as placed or with wires. Energies have a "
        "sampling error of at most {:.1f} %. The paper is J. Johnson's Efficient, arbitrarily high "
        "precision hardware logarithmic arithmetic for linear algebra (ARITH 2020). Its figures "
        "are for a commercial 7 nm library, so only ratios can be compared with ours.",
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

} // namespace flmagen
