#include "flows/sweep/points.hpp"

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "flows/unit/run.hpp"
#include "gen/units/own_module.hpp"
#include "reports/json.hpp"

#include <atomic>

namespace flmagen {

PointCache::PointCache(std::filesystem::path folder, const LibrarySource& source)
    : folder_(std::move(folder)), source_(source) {
    std::error_code error;
    create_directories(folder_, error);
    if (error)
        throw InputError(
            "cannot make the folder {} for finished points: {}; choose another with --cache",
            quote(folder_.string()), error.message());
}

std::vector<Point> PointCache::look_up(const std::vector<Arguments>& flags) const {
    std::map<std::tuple<Until, Simulator, bool, bool, bool, bool>,
             std::map<std::string, std::string>>
        versions;
    std::vector<Point> points;
    for (const Arguments& typed : flags) {
        Point& point = points.emplace_back(Point{typed, ""});
        std::optional<Job> job;
        try {
            job.emplace(typed);
        } catch (const InputError& error) {
            point.error = error.what();
            continue;
        }
        auto& tools = versions[{job->until, job->simulator, job->prove || job->effort.searches(),
                                job->measurement.place, job->layout, job->unit == own_module_unit}];
        if (tools.empty()) tools = tool_versions(*job);
        point.key = job_key(*job, source_, tools);
        load(point, false);
    }
    return points;
}

bool PointCache::load(Point& point, bool passing_failures) const {
    if (!exists(file_of(point))) return false;
    const std::string json = read_bytes(file_of(point));
    if ((point.report = read_report(json)))
        point.error = run_failure(*point.report).value_or("");
    else if (const auto failure = read_point_failure(json);
             failure && (passing_failures || !failure->passing))
        point.error = failure->error;
    return point.finished();
}

void PointCache::forget(const Point& point) const {
    if (exists(file_of(point)) &&
        read_point_failure(read_bytes(file_of(point))).value_or(PointFailure()).passing)
        remove(file_of(point));
}

std::string PointCache::result_of(const Point& point, const Cells& cells, int jobs) const {
    try {
        const Job job(point.flags);
        Workspace workspace;
        Console silent(true);
        Report report = run_job(job, job.make(), source_, {cells, jobs, workspace, silent});
        if (report.layout && report.layout->failed_stage)
            throw RunError(
                "the layout failed at the stage '{}': {}; run this point alone to get its log",
                *report.layout->failed_stage, report.layout->error);
        report.tools = tool_versions(job);
        report.files.clear();
        return to_json(report);
    } catch (const FileError& error) {
        return to_json(PointFailure{error.what(), true});
    } catch (const std::invalid_argument& error) {
        return to_json(PointFailure{error.what(), false});
    } catch (const std::exception& error) {
        return to_json(PointFailure{error.what(), true});
    }
}

void PointCache::run(std::vector<Point>& points, int jobs, Console& console) const {
    std::vector<Point*> open;
    for (Point& point : points)
        if (!point.finished()) open.push_back(&point);
    console.status(fmt::format("{} points, {} of them finished before", points.size(),
                               points.size() - open.size()));
    if (open.empty()) return;
    const Cells cells = load_synthesis_cells(source_, jobs);
    std::atomic<std::size_t> done = points.size() - open.size();
    console.begin_progress(done, points.size(), "points");
    // The last points tend to be the widest, so they start first.
    parallel_for(open.size(), jobs, [&](std::size_t i, int) {
        Point& point = *open[open.size() - 1 - i];
        if (!load(point, false)) { // Another sweep may have finished it meanwhile.
            const std::string json =
                result_of(point, cells, std::max(1, jobs / static_cast<int>(open.size())));
            const auto lock = delay_interrupts();
            write_atomically(file_of(point), json);
            load(point, true);
        }
        console.progress(++done, points.size(), "points");
    });
}

} // namespace flmagen
