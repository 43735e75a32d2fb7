// Runs many jobs for their reports alone, and caches each result as it finishes.
#pragma once

#include "flows/unit/job.hpp"

namespace flmagen {

struct Point {
    Arguments flags;
    std::string key;
    std::optional<Report> report{};
    std::string error{}; ///< Empty if it succeeded. A point that misses its clock has a report too.

    [[nodiscard]] bool finished() const { return report || !error.empty(); }
};

/// Keeps a file for each point, named by a hash of its flags, the library and the tools' versions.
/// Files are written atomically, so any number of sweeps may share the folder.
class PointCache {
public:
    PointCache(std::filesystem::path folder, const LibrarySource& source);

    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

    /// The points, with the results of those that have finished. Throws if a tool is missing.
    [[nodiscard]] std::vector<Point> look_up(const std::vector<Arguments>& flags) const;
    /// Fills in the point from its file, if it has one. A transient failure, such as a tool's, is
    /// loaded only with `passing_failures`.
    bool load(Point& point, bool passing_failures) const;
    /// Removes the point's file if it records a transient failure, so that the point runs again.
    void forget(const Point& point) const;
    /// Runs the points that have no result yet.
    void run(std::vector<Point>& points, int jobs, Console& console) const;

private:
    [[nodiscard]] std::filesystem::path file_of(const Point& point) const {
        return folder_ / (point.key + ".json");
    }
    [[nodiscard]] std::string result_of(const Point& point, const Cells& cells, int jobs) const;

    std::filesystem::path folder_;
    const LibrarySource& source_;
};

} // namespace flmagen
