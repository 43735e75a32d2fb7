#include "flows/tools/abc.hpp"

#include "base/error.hpp"
#include "flows/system/workspace.hpp"
#include "flows/tools/tool.hpp"
#include "netlist/graph/blif.hpp"

#include <cmath>

namespace flmagen {

namespace {

constexpr int any_conflicts = 100'000'000;

/// The script compares source.blif and mapped.blif.
Verdict run_abc(const OpenLogic& source, const OpenLogic& mapped, const std::string& script,
                double limit_s) {
    const Workspace workspace;
    workspace.write("source.blif", write_blif(source));
    workspace.write("mapped.blif", write_blif(mapped));
    const Completion abc =
        run_program({tools::abc.path(), {"-q", script}, workspace.path(), {}, limit_s});
    require_room(workspace.path());
    const auto says = [&](const char* words) {
        return abc.output.find(words) != std::string::npos;
    };
    if (says("NOT EQUIVALENT")) return Verdict::different;
    if (abc.succeeded() && says("Networks are equivalent")) return Verdict::equal;
    if (!abc.timed_out && !says("undecided") && !says("UNDECIDED")) tools::abc.fail(abc);
    return Verdict::undecided;
}

} // namespace

bool prove_equal(const OpenLogic& source, const OpenLogic& mapped, double limit_s) {
    const Verdict verdict = run_abc(
        source, mapped,
        fmt::format("cec -C {} -T {} source.blif mapped.blif", any_conflicts, std::ceil(limit_s)),
        limit_s);
    if (verdict == Verdict::different)
        throw RunError("the mapped netlist is wrong: ABC found inputs on which it differs from the "
                       "generated one");
    return verdict == Verdict::equal;
}

Verdict compare_similar(const OpenLogic& one, const OpenLogic& other, double limit_s,
                        bool hurried) {
    // A first SAT sweep with a low conflict limit merges the nets that the circuits share, and
    // wastes no time on nets that merely look equal. That makes the proof of a multiplier seven
    // times as fast.
    constexpr int sweep_conflicts = 20;
    constexpr int hurried_conflicts = 20'000;
    return run_abc(one, other,
                   fmt::format("miter source.blif mapped.blif; ifraig -C {}; dcec -m -C {} -T {}",
                               sweep_conflicts, hurried ? hurried_conflicts : any_conflicts,
                               std::ceil(limit_s)),
                   limit_s);
}

} // namespace flmagen
