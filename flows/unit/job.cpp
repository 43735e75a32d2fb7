#include "flows/unit/job.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/system/naming.hpp"
#include "gen/units/unit.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/netlist_writer.hpp"

namespace flmagen {

Flag unit_flag() { return Flag::text("unit", "UNIT", "What to build, as flmagen units lists it"); }

const std::vector<std::string>& goal_names() {
    static const std::vector<std::string> names = {"energy", "area", "latency"};
    return names;
}

void JobOptions::bind(FlagBinder& flags) {
    flags.bind(unit_flag(), unit);
    flags.bind(Flag::verbatim("name", "MODULE", "The module's name", "flmagen_ and the unit"), top);
    flags.bind({"stages",
                "Fixed latency, 0 for combinational. Without --freq the clock is then the fastest "
                "that the netlist meets",
                "as many as pay", 0, 1000},
               stages);
    flags.bind_choice("goal", "What the pipeliner and the mapper aim for", goal_names(), goal);
    flags.bind_choice(
        "until",
        "Stop after the Verilog, which runs no other program, or after synthesis and timing",
        {"verilog", "synth"}, until);
    flags.bind_choice("sim", "Where the toggles come from", {"builtin", "iverilog"}, simulator);
    flags.bind(
        Flag::on_off("no-clock-gating", "Hold a dot unit's idle registers with multiplexers"),
        no_clock_gating);
    flags.bind(
        Flag::on_off("prove", "Have ABC prove the mapped netlist equal to the generated one"),
        prove);
    flags.bind(Flag::text("prove-limit", "SECONDS", "Time limit of --prove", default_proof_limit_s),
               {0.001, 1e6, "seconds"}, proof_limit_s);
    measurement.bind(flags);
}

Job::Job(Arguments typed) : flags(std::move(typed)), parameters(flags) {
    static_cast<JobOptions&>(*this) = take_options<JobOptions>(parameters);
    measurement.check();
    if (unit.empty())
        throw InputError(
            "name a unit with --unit, as in flmagen --unit exp; flmagen --help shows the commands");
    const bool accumulates = describe_unit(unit).accumulates;
    if (top.empty()) top = "flmagen_" + plain_name(unit);
    if (plain_module_name(top) != top || top == "cells" || top == "clk")
        throw InputError("--name {} must be a plain Verilog identifier of up to 100 letters, "
                         "digits and underscores, and no keyword, 'cells' or 'clk'",
                         quote(top));
    if (proof_limit_s && !prove) refuse_idle_flag("prove-limit", "without --prove");
    if (prove && until == Until::verilog)
        refuse_idle_flag("prove", "with --until verilog, which maps nothing");
    if (measurement.place && until == Until::verilog)
        refuse_idle_flag("place", "with --until verilog, which maps nothing");
    if (no_clock_gating && !accumulates)
        refuse_idle_flag("no-clock-gating", "on a unit that has no idle registers");
    if (stages && accumulates)
        throw InputError(
            "{} takes no --stages, since its latency follows from the clock; use --freq", unit);
}

bool Job::is_valid(const Arguments& flags) {
    try {
        return !Job(flags).unit.empty();
    } catch (const InputError&) {
        return false;
    }
}

std::string Job::command(const LibrarySource& source) const {
    return "flmagen" + command_flags(flags) + library_flags(source);
}

} // namespace flmagen
