// Reports, tables and sweeps as JSON, and JSON back to flat records.
#pragma once

#include "reports/page.hpp"
#include "reports/report.hpp"

namespace flmagen {

std::string to_json(const Report& report);
/// An object with one level of keys.
std::string to_json(const Record& record);
/// Each table is an array of objects, keyed by its columns.
std::string to_json(const Page& page);

/// Nothing if the text is not a JSON object.
std::optional<Record> read_record(const std::string& json);

/// `head`, and under "points" each report with its record's keys added.
std::string sweep_json(const Record& head,
                       const std::vector<std::pair<std::string, Record>>& points);

/// One sentence on what was compared, and what was proved.
std::string verification_summary(const Report& report);

} // namespace flmagen
