#include "flows/sweep/slurm.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/system/naming.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/tool.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <chrono>
#include <set>
#include <thread>

namespace flmagen {
namespace {

/// Below Slurm's default MaxArraySize.
constexpr std::size_t most_tasks = 1000;

constexpr Tool squeue{"squeue",       "squeue",    "FLMAGEN_SQUEUE",
                      "slurm-client", "--version", "sweep --slurm"};
constexpr Tool scancel{"scancel",      "scancel",   "FLMAGEN_SCANCEL",
                       "slurm-client", "--version", "sweep --slurm"};

/// How long results may take to show on a shared disk. NFS keeps a folder's listing for up to 60 s.
constexpr double default_wait_s = 70;
/// How many polls in a row squeue may fail to answer.
constexpr int most_silences = 20;
/// The pause between polls grows, so that a long job puts little load on the Slurm controller.
constexpr double first_pause_s = 0.5;
constexpr double pause_growth = 1.1;
constexpr double longest_pause_s = 15;

struct ArrayJob {
    std::string id;
    std::string cluster; ///< Empty for the default one.
    std::size_t tasks = 0;

    [[nodiscard]] std::vector<std::string> on_cluster(std::vector<std::string> arguments) const {
        if (!cluster.empty()) arguments.insert(arguments.begin(), "--clusters=" + cluster);
        return arguments;
    }
};

/// The user's SQUEUE_PARTITION, SCANCEL_STATE and the like would hide the job from those programs.
void drop_slurm_filters() {
    std::vector<std::string> names;
    for (char** entry = environ; *entry != nullptr; ++entry)
        if (const std::string_view text = *entry;
            text.starts_with("SQUEUE_") || text.starts_with("SCANCEL_"))
            names.emplace_back(text.substr(0, text.find('=')));
    for (const std::string& name : names) unsetenv(name.c_str());
}

/// With 0 tasks this submits one plain job, for a site that does not allow job arrays.
Completion try_sbatch(const std::vector<Point>& points, std::size_t tasks, const PointCache& cache,
                      const std::vector<std::string>& arguments) {
    std::string script = "#!/bin/sh\nexec " + shell_word(own_program());
    for (const std::string& argument : arguments) script += " " + shell_word(argument);
    script += fmt::format(" --jobs \"${{SLURM_CPUS_PER_TASK:-1}}\" --shard \"{}\"\n",
                          tasks == 0 ? "0/1" : fmt::format("$SLURM_ARRAY_TASK_ID/{}", tasks));
    const Workspace workspace;
    workspace.write("sweep.sh", script);
    std::set<std::size_t> shards;
    for (std::size_t i = 0; tasks > 0 && i < points.size(); ++i)
        if (!points[i].finished()) shards.insert(i % tasks);
    std::vector<std::string> words = {
        "--parsable", "--job-name=flmagen",
        "--output=" + replace_all(absolute(cache.folder()), "%", "%%") +
            (tasks == 0 ? "/slurm-%j_0.log" : "/slurm-%A_%a.log")};
    if (tasks > 0) words.push_back(fmt::format("--array={}", fmt::join(shards, ",")));
    words.push_back(workspace.path() / "sweep.sh");
    return run_program({tools::sbatch.path(), words});
}

/// Sites limit an array's indices, its tasks and a user's jobs, each in their own way. So an array
/// that is refused is halved, and each task gets more points.
ArrayJob submit(const std::vector<Point>& points, const PointCache& cache,
                const std::vector<std::string>& arguments) {
    for (std::size_t tasks = std::min(points.size(), most_tasks);; tasks /= 2) {
        const Completion sbatch = try_sbatch(points, tasks, cache, arguments);
        if (!sbatch.succeeded() && tasks > 0) continue;
        const std::vector<std::string> lines = split(sbatch.output, "\r\n");
        for (auto line = lines.rbegin(); sbatch.succeeded() && line != lines.rend(); ++line)
            if (const std::vector<std::string> words = split(trim(*line), ";");
                !words.empty() && to_integer(words[0]))
                return {words[0], words.size() > 1 ? words[1] : "",
                        std::max<std::size_t>(tasks, 1)};
        tools::sbatch.fail(sbatch);
    }
}

/// Whether any task has yet to reach a final state. If the controller does not answer, nothing is
/// known about the job, so it counts as alive.
bool is_alive(const ArrayJob& job, int& silences) {
    static const std::set<std::string> final_states = {"BOOT_FAIL",     "CANCELLED", "COMPLETED",
                                                       "DEADLINE",      "FAILED",    "NODE_FAIL",
                                                       "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"};
    const Completion queue =
        run_program({squeue.path(), job.on_cluster({"--noheader", "--all", "--states=all",
                                                    "--format=%i %T", "--jobs=" + job.id})});
    // squeue has no exit code of its own for a job that it has forgotten.
    if (queue.output.find("Invalid job id") != std::string::npos) return false;
    silences = queue.succeeded() ? 0 : silences + 1;
    if (silences > most_silences) squeue.fail(queue);
    return silences > 0 ||
           std::ranges::any_of(split(queue.output, "\n"), [&](const std::string& line) {
               const std::vector<std::string> words = split(line, " \t\r");
               return !words.empty() && is_digit(words[0][0]) &&
                      !final_states.contains(words.back());
           });
}

double seconds_to_wait() {
    const std::string text = environment_variable("FLMAGEN_SLURM_WAIT");
    const double seconds = text.empty() ? default_wait_s : to_real(text).value_or(-1);
    if (seconds < 0)
        throw InputError("FLMAGEN_SLURM_WAIT must be a number of seconds, not {}", quote(text));
    return seconds;
}

std::size_t gather_points(std::vector<Point>& points, const PointCache& cache) {
    // Opening the folder makes NFS ask again for files that it had not found.
    std::error_code ignored;
    const std::filesystem::directory_iterator refreshed(cache.folder(), ignored);
    return std::ranges::count_if(
        points, [&](Point& point) { return point.finished() || cache.load(point, true); });
}

} // namespace

void run_on_slurm(std::vector<Point>& points, const PointCache& cache,
                  const std::vector<std::string>& arguments, Console& console) {
    if (std::ranges::all_of(points, &Point::finished)) return;
    for (const Point& point : points)
        if (!point.finished()) cache.forget(point);
    const double wait_s = seconds_to_wait();
    auto submitting = delay_interrupts();
    drop_slurm_filters();
    const ArrayJob job = submit(points, cache, arguments);
    const OnInterrupt cancel([job, program = scancel.find()] {
        if (program) run_program({*program, job.on_cluster({job.id})});
    });
    submitting.unlock();
    console.status(fmt::format("submitted {} points as Slurm job {}",
                               std::ranges::count(points, false, &Point::finished), job.id));

    int silences = 0;
    double waited_s = 0;
    for (double pause_s = first_pause_s;;
         pause_s = std::min(longest_pause_s, pause_growth * pause_s)) {
        std::this_thread::sleep_for(std::chrono::duration<double>(pause_s));
        const bool alive = is_alive(job, silences);
        const std::size_t done = gather_points(points, cache);
        console.progress(done, points.size(), "points");
        if (!alive && (done == points.size() || waited_s >= wait_s)) break;
        if (!alive && waited_s == 0)
            console.status(
                fmt::format("the job has ended; waiting up to {:g} s for {} more results to show",
                            wait_s, points.size() - done));
        waited_s = alive ? 0 : waited_s + pause_s;
    }
    for (std::size_t i = 0; i < points.size(); ++i)
        if (!points[i].finished())
            points[i].error = fmt::format(
                "its Slurm task left no result; see slurm-{}_{}.log beside the finished points",
                job.id, i % job.tasks);
}

} // namespace flmagen
