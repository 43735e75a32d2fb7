// What released commits wrote must open whole.
#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/json_value.hpp"
#include "reports/summary.hpp"
#include "support.hpp"

namespace flmagen::test {
namespace {

/// The stored keys that do not come back with their values when the report is written again.
std::string keys_lost(const std::string& json) {
    const std::optional<Report> report = read_report(json);
    if (!report) return "all";
    CHECK_SAYS(to_html(report_page(*report)), "</html>");
    const Record again = read_record(to_json(*report));
    std::string lost;
    for (const auto& [key, value] : read_record(json).entries)
        if (again[key] != value) lost += key + " ";
    return lost;
}

} // namespace

TEST_CASE("every stored report, point and sweep comes back key for key") {
    const std::string first = read_bytes(data_path("report-1.json"));
    CHECK(keys_lost(first) == "");
    CHECK(keys_lost(replace_all(first, "\"toggles_per_op\"", "\"other\"")) != "");
    int reports = 0;
    int failures = 0;
    for (const auto& file : std::filesystem::recursive_directory_iterator(data_path("released"))) {
        if (file.path().extension() != ".json") continue;
        INFO(file.path().string());
        const Json json = Json::parse(read_bytes(file));
        for (Json point : json.value("points", Json::array({json}))) {
            const bool failed = !point.contains("report_version");
            ++(failed ? failures : reports);
            if (point.contains("passing"))
                CHECK(read_point_failure(point.dump()).value_or(PointFailure()).error ==
                      point["error"].get<std::string>());
            for (const char* verdict : {"status", "error", "pareto", "cheapest"})
                point.erase(verdict);
            if (!failed) CHECK(keys_lost(point.dump()) == "");
        }
    }
    CHECK(reports >= 5);
    CHECK(failures >= 2);
}

TEST_CASE("a proof that ran out of time is told from none, in old reports and in new ones") {
    for (const auto& [name, proof] :
         {std::pair("unproved", Proof::timed_out), std::pair("auto", Proof::proved),
          std::pair("dot", Proof::none)}) {
        const Report old = read_report(read_bytes(data_path("released/eebe4e6/") + name + ".json"))
                               .value_or(Report());
        CHECK(old.proof == proof);
        CHECK(read_report(replace_all(to_json(old), "nothing is proved", "reworded"))
                  .value_or(Report())
                  .proof == proof);
    }
}

} // namespace flmagen::test
