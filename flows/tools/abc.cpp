#include "flows/tools/abc.hpp"

#include "base/error.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/graph/blif.hpp"

#include <cmath>

namespace flmagen {

bool prove_equal(const OpenLogic& source, const OpenLogic& mapped, double limit_s) {
    const Workspace workspace;
    workspace.write("source.blif", write_blif(source));
    workspace.write("mapped.blif", write_blif(mapped));
    const Completion abc = run_program(
        {tools::abc.path(),
         {"-q", fmt::format("cec -C 100000000 -T {} source.blif mapped.blif", std::ceil(limit_s))},
         workspace.path(),
         {},
         limit_s});
    require_room(workspace.path());
    const auto says = [&](const char* words) {
        return abc.output.find(words) != std::string::npos;
    };
    if (says("NOT EQUIVALENT"))
        throw RunError("the mapped netlist is wrong: ABC found inputs on which it differs from the "
                       "generated one");
    if (abc.succeeded() && says("Networks are equivalent")) return true;
    if (!abc.timed_out && !says("undecided") && !says("UNDECIDED")) tools::abc.fail(abc);
    return false;
}

} // namespace flmagen
