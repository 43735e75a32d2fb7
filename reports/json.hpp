// Writes reports, tables and sweeps as JSON, and reads stored reports back.
#pragma once

#include "reports/page.hpp"
#include "reports/report.hpp"

namespace flmagen {

std::string to_json(const Report& report);
/// Each table is an array of objects, keyed by its columns.
std::string to_json(const Page& page);

/// Reads a report of this or any earlier format. Returns nothing if the text is not a report.
std::optional<Report> read_report(const std::string& json);

/// The scalar values of the report's JSON, with nested keys joined by dots. The parameters, the
/// cell counts and all lists are left out.
Fields scalar_keys(const Report& report);

/// Why a point of a sweep has no report.
struct PointFailure {
    std::string error;
    bool passing = false; ///< Whether the failure may be transient, as a tool's is.
};
std::string to_json(const PointFailure& failure);
std::optional<PointFailure> read_point_failure(const std::string& json);

/// Writes the fields of `head`, and then an array "points". Each point has its own fields, followed
/// by the keys of its report.
std::string sweep_json(const Fields& head,
                       const std::vector<std::pair<const Report*, Fields>>& points);

/// A line for each comparison and proof in the report.
std::vector<std::string> verification_lines(const Report& report);
/// Those lines, joined into one sentence.
std::string verification_summary(const Report& report);

} // namespace flmagen
