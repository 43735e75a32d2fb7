#include "flows/sweep/slurm.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/system/naming.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/tool.hpp"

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

std::string submit(const std::set<std::size_t>& shards, std::size_t tasks, const PointCache& cache,
                   const std::vector<std::string>& arguments) {
    std::string script = "#!/bin/sh\nexec " + shell_word(own_program());
    for (const std::string& argument : arguments) script += " " + shell_word(argument);
    script += fmt::format(
        " --jobs \"${{SLURM_CPUS_PER_TASK:-1}}\" --shard \"$SLURM_ARRAY_TASK_ID/{}\"\n", tasks);
    const Workspace workspace;
    workspace.write("sweep.sh", script);
    std::vector<std::string> indices;
    indices.reserve(shards.size());
    for (const std::size_t shard : shards) indices.push_back(std::to_string(shard));
    const Completion sbatch = tools::sbatch.run(
        {"--parsable", "--job-name=flmagen", "--array=" + join(indices, ","),
         "--output=" + replace_all(absolute(cache.folder()), "%", "%%") + "/slurm-%A_%a.log",
         workspace.path() / "sweep.sh"},
        {});
    const std::vector<std::string> lines = split(sbatch.output, "\n");
    std::string job = lines.empty() ? "" : lines.back().substr(0, lines.back().find(';'));
    if (!to_integer(job)) tools::sbatch.fail(sbatch);
    return job;
}

/// A controller that does not answer says nothing about the job, so that counts as running.
bool is_running(const std::string& job, int& silences) {
    const Completion queue =
        run_program({squeue.path(), {"--noheader", "--format=%i", "--jobs=" + job}});
    if (queue.output.find("Invalid job id") != std::string::npos) return false;
    silences = queue.succeeded() ? 0 : silences + 1;
    if (silences > 20) squeue.fail(queue);
    return !trim(queue.output).empty();
}

} // namespace

void run_on_slurm(std::vector<Point>& points, const PointCache& cache,
                  const std::vector<std::string>& arguments, Console& console) {
    const std::size_t tasks = std::min(points.size(), most_tasks);
    std::set<std::size_t> shards;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (points[i].finished()) continue;
        shards.insert(i % tasks);
        cache.forget(points[i]);
    }
    if (shards.empty()) return;
    auto submitting = delay_interrupts();
    const std::string job = submit(shards, tasks, cache, arguments);
    const OnInterrupt cancel([job, program = scancel.find()] {
        if (program) run_program({*program, {job}});
    });
    submitting.unlock();
    console.status(fmt::format("submitted {} tasks as Slurm job {}", shards.size(), job));

    int silences = 0;
    double pause_s = 0.5;
    for (bool running = true; running; pause_s = std::min(15.0, 1.1 * pause_s)) {
        std::this_thread::sleep_for(std::chrono::duration<double>(pause_s));
        running = is_running(job, silences);
        console.progress(std::ranges::count_if(points,
                                               [&](Point& point) {
                                                   return point.finished() ||
                                                          cache.load(point, true);
                                               }),
                         points.size(), "points");
    }
    for (std::size_t i = 0; i < points.size(); ++i)
        if (!points[i].finished())
            points[i].error =
                fmt::format(
                    "its Slurm task left no result; see slurm-{}_{}.log beside the finished points",
                    job, i % tasks);
}

} // namespace flmagen
