#include "flows/doctor/doctor.hpp"

#include "base/error.hpp"
#include "flows/doctor/trials.hpp"
#include "flows/handover/orfs.hpp"
#include "flows/library/pdk.hpp"
#include "flows/tools/tool.hpp"

namespace flmagen {

Diagnosis diagnose() {
    Diagnosis diagnosis{{"flmagen " + version()}, ""};
    Table programs{"Programs", {"Program", "Needed for", "Version", "Tiny job", "Where"}};
    for (const Tool* tool : tools::all) {
        std::vector<Value>& row =
            programs.rows.emplace_back(std::vector<Value>{tool->program, tool->needed_for});
        try {
            row.emplace_back(tool->version().substr(0, 48));
            row.insert(row.end(),
                       {try_on_tiny_job(*tool) ? "works" : "not tried", tool->path().string()});
        } catch (const RunError& error) {
            row.resize(3);
            row.insert(row.end(), {tool->find() ? "broken" : "missing", error.what()});
            if (tool == &tools::yosys || tool == &tools::opensta) diagnosis.fault = error.what();
        }
    }
    try {
        const Orfs orfs;
        programs.rows.push_back({"openroad", "--layout", orfs.version().substr(0, 48), "not tried",
                                 orfs.folder().string()});
    } catch (const RunError& error) {
        programs.rows.push_back({"openroad", "--layout", {}, "missing", error.what()});
    }
    Table libraries = list_pdks();
    libraries.title = "Cell libraries";
    if (!find_pdk("asap7") && !find_pdk("osu018"))
        diagnosis.fault = "there is no default cell library; run flmagen pdk fetch asap7";
    diagnosis.page.parts = {programs, libraries};
    if (diagnosis.fault.empty())
        diagnosis.page.parts.emplace_back("All that the main job needs is here.");
    return diagnosis;
}

} // namespace flmagen
