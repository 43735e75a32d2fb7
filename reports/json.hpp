// Reports, tables and sweeps as JSON, and stored reports back from it.
#pragma once

#include "reports/page.hpp"
#include "reports/report.hpp"

namespace flmagen {

std::string to_json(const Report& report);
/// Each table is an array of objects, keyed by its columns.
std::string to_json(const Page& page);

/// A report of this or any earlier format. Nothing if the text is not one.
std::optional<Report> read_report(const std::string& json);

/// The keys of the report's JSON, joined by dots, without its parameters, cells and lists.
Fields scalar_keys(const Report& report);

/// Why a point of a sweep has no report.
struct PointFailure {
    std::string error;
    bool passing = false; ///< Whether it may not happen again, as a tool's.
};
std::string to_json(const PointFailure& failure);
std::optional<PointFailure> read_point_failure(const std::string& json);

/// `head`, and under "points" each report with further keys before its own.
std::string sweep_json(const Fields& head,
                       const std::vector<std::pair<const Report*, Fields>>& points);

/// What was compared, and what was proved.
std::vector<std::string> verification_lines(const Report& report);
/// The same as one sentence.
std::string verification_summary(const Report& report);

} // namespace flmagen
