#include "flows/sweep/sweep.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/library/run_name.hpp"
#include "flows/sweep/grid.hpp"
#include "flows/sweep/slurm.hpp"
#include "flows/system/interrupt.hpp"
#include "flows/system/output_folder.hpp"
#include "gen/units/families.hpp"
#include "gen/units/methods.hpp"
#include "reports/html.hpp"
#include "reports/svg.hpp"

#include <algorithm>
#include <set>

namespace flmagen {
namespace {

Value typed_value(const std::string& text) {
    if (text == "true") return true;
    if (const auto whole = to_integer(text)) return *whole;
    if (const auto real = to_real(text); real && *real < 1e15) return *real;
    return text;
}

SweepRow row_of(const Point& point) {
    SweepRow row{{}, point.report, point.error, function_of(point.flags)};
    for (const auto& [name, text] : point.flags)
        row.flags.entries.emplace_back(name, typed_value(replace_all(text, list_mark, " ")));
    return row;
}

std::vector<std::string> worker_arguments(const Arguments& flags, const LibrarySource& source,
                                          const PointCache& cache) {
    std::vector<std::string> arguments = {"sweep", "--cache=" + absolute(cache.folder()).string()};
    for (const auto& [name, value] : flags)
        arguments.push_back(fmt::format("--{}={}", name, value));
    for (const std::string& argument : source.arguments()) arguments.push_back(argument);
    return arguments;
}

/// Whether the point's unit takes --max-ulp as a parameter. Shift-and-add units do not.
bool takes_max_ulp(const Arguments& point) try {
    Job job(point);
    const std::vector<Flag>& parameters = describe_unit(job.unit).parameters;
    const auto has = [&](const char* name) {
        return std::ranges::count(parameters, name, &Flag::name) > 0;
    };
    return has("max-ulp") &&
           (!has("method") ||
            take_options<MethodParameters>(job.parameters).method() != Method::shift_add);
} catch (const InputError&) {
    return false; // its row will say why
}

/// One for each name in --pdk's list.
std::vector<LibrarySource> libraries_of(LibraryOptions options, Console& console) {
    const std::vector<std::string> named = split(options.pdk, ",");
    std::set<std::string> names(named.begin(), named.end());
    if (names.empty()) names = {options.pdk};
    std::vector<LibrarySource> sources;
    for (const std::string& name : names) {
        options.pdk = name;
        sources.emplace_back(options, console);
    }
    return sources;
}

std::vector<Arguments> shard_of(const std::vector<Arguments>& grid, const std::string& shard) {
    const std::vector<std::string> numbers = split(shard, "/");
    const std::int64_t index = numbers.size() == 2 ? to_integer(numbers[0]).value_or(-1) : -1;
    const std::int64_t count = numbers.size() == 2 ? to_integer(numbers[1]).value_or(0) : 0;
    if (index < 0 || index >= count)
        throw InputError("--shard must be I/N, with I from 0 to N - 1, not {}", quote(shard));
    std::vector<Arguments> part;
    for (std::size_t i = index; i < grid.size(); i += count) part.push_back(grid[i]);
    return part;
}

} // namespace

void SweepOptions::bind(FlagBinder& flags) {
    flags.bind(Flag::text("max-ulp", "ULP",
                          "Name the cheapest point whose error is at most this. It is also the "
                          "error allowed for a function, and with --method table or auto"),
               {0, 1e300, "ulp"}, max_ulp);
    flags.bind_each(Flag::repeated("plot", "Y:X",
                                   "Plot one column of sweep.csv against another, as in "
                                   "full_adders:bits; may be repeated"),
                    [this](const std::string& text) {
                        const std::vector<std::string> names = split(text, ":");
                        if (names.size() != 2 || std::ranges::count(text, ':') != 1)
                            throw InputError("--plot takes two columns of sweep.csv as Y:X, such "
                                             "as energy_pj.total:bits, and not {}",
                                             quote(text));
                        plots.columns.emplace_back(names[0], names[1]);
                    });
    flags.bind(
        Flag::on_off("log", "Give the plots logarithmic axes, and fit a power law to each series"),
        plots.logarithmic);
    flags.bind(Flag::verbatim("cache", "DIR", "Where finished points are kept",
                              "points/ in the sweep's folder"),
               cache);
    flags.bind(
        Flag::on_off(
            "slurm",
            "Run the points as a Slurm job array, to which SBATCH_PARTITION and the like apply"),
        slurm);
    flags.bind(
        Flag::verbatim("shard", "I/N", "Only put every N-th point, from the I-th, into the cache"),
        shard);
}

SweepOutcome run_sweep(Arguments flags, const LibraryOptions& library,
                       const std::filesystem::path& folder, int jobs, Console& console) {
    const auto own = take_options<SweepOptions>(flags);
    Arguments allowance;
    if (own.max_ulp) allowance["max-ulp"] = fmt::format("{}", *own.max_ulp);
    std::vector<Arguments> grid = expand_grid(flags);
    for (Arguments& point : grid)
        if (own.max_ulp && takes_max_ulp(point)) point.insert(allowance.begin(), allowance.end());
    // If every point is invalid, the command itself is wrong, so throw the first point's error.
    if (std::ranges::all_of(grid, [](const Arguments& point) { return !Job::is_valid(point); }))
        std::ignore = Job(grid.front());
    const std::vector<LibrarySource> sources = libraries_of(library, console);
    Arguments naming = flags;
    if (sources.size() > 1) naming["pdk"] = library.pdk;
    const std::filesystem::path path =
        folder.empty() ? default_folder("sweep_" + flags.at("unit"), naming, sources[0]) : folder;
    const std::filesystem::path kept =
        own.cache.empty() ? path / "points" : std::filesystem::path(own.cache);
    if (!own.shard.empty()) {
        for (const LibrarySource& source : sources) {
            const PointCache cache(kept, source);
            std::vector<Point> points = cache.look_up(shard_of(grid, own.shard));
            cache.run(points, jobs, console);
        }
        return {"{}\n", "", kept};
    }
    const OutputFolder output(path, "sweep", {"sweep.csv", "sweep.json", "sweep.html"});
    const OnInterrupt farewell([&] {
        console.note("the finished points are kept, and the same command will resume from them");
    });
    flags.merge(allowance); // for Slurm's tasks, which must find the same points
    std::vector<SweepRow> rows;
    for (const LibrarySource& source : sources) {
        const PointCache cache(kept, source);
        std::vector<Point> points = cache.look_up(grid);
        if (own.slurm)
            run_on_slurm(points, cache, worker_arguments(flags, source, cache), console);
        else
            cache.run(points, jobs, console);
        for (const Point& point : points) {
            rows.push_back(row_of(point));
            if (sources.size() > 1) rows.back().flags.add("pdk", source.pdk.name);
        }
    }
    std::map<std::string, std::string> units;
    for (const Flag& flag : flags_of<JobOptions>())
        if (!flag.unit.empty()) units[flag.name] = flag.unit;
    const SweepResults results(rows, own.max_ulp, units, own.plots);
    const Page page = results.page();
    SweepOutcome outcome{
        results.json(), results.text(), path,
        std::ranges::any_of(rows, [](const SweepRow& row) { return row.error.empty(); })};
    Workspace workspace;
    workspace.keep("sweep.csv", to_csv(results.table()));
    workspace.keep("sweep.json", outcome.json);
    workspace.keep("sweep.html", to_html(page));
    int pictures = 0;
    for (const Page::Part& part : page.parts)
        if (const auto* plot = std::get_if<Plot>(&part))
            workspace.keep(fmt::format("sweep-{}.svg", ++pictures), to_svg(*plot));
    output.publish(workspace);
    // The columns are known only after the points have run. Those are cached, so a second try is
    // quick.
    if (const auto refusal = results.plot_refusal(); refusal && outcome.any_succeeded)
        throw InputError("{}. The sweep's other results are in {}", *refusal, quote(path.string()));
    return outcome;
}

} // namespace flmagen
