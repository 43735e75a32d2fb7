#include "support.hpp"

namespace flmagen::test {

TEST_CASE("each study runs in its quick form, and writes tables of numbers") {
    const Desk desk;
    for (const Study& study : all_studies()) {
        INFO(study.name);
        const Record page = desk.report("study " + study.name + " --quick --pdk $PDK -o study");
        int numbers = 0;
        for (const auto& entry : page.under("tables").entries)
            numbers += as_number(entry.second) ? 1 : 0;
        CHECK(numbers >= 12);
        CHECK_SAYS(desk.read("study/" + study.name + ".html"), "<table>");
        for (const char* nan : {" nan", "-nan"})
            CHECK_FALSE(contains(desk.read("study/" + study.name + ".md"), nan));
        CHECK_FALSE(contains(desk.read("study/" + study.name + ".md"), "Left out:"));
    }
    CHECK_SAYS(desk.read("study/cancellation.md"), "135111 | yes");
}

} // namespace flmagen::test
