#include "flows/power/job.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace flmagen {

void PowerOptions::bind(FlagBinder& flags) {
    flags.bind(Flag::list("netlist", "FILE", "A netlist of the library's cells"), netlists);
    flags.bind(Flag::list("rtl", "FILE", "Verilog to synthesize first, in place of --netlist"),
               rtl);
    flags.bind(
        Flag::list(
            "include", "FOLDER",
            "Where included files, memory images and the files that an SDC file sources are"),
        includes);
    flags.bind(Flag::list("define", "NAME[=TEXT]", "A macro for the Verilog"), defines);
    flags.bind(Flag::list("param", "NAME=VALUE", "A parameter of the top, with --rtl"), parameters);
    flags.bind(
        Flag::text("top", "MODULE", "The design's module", "the only one that no other uses"), top);
    flags.bind(Flag::list("clock", "PORT[=MHZ]",
                          "Clocks, which may be bits of a bus. An operation is a cycle of the "
                          "first. Unlisted clocks are found from the registers, and run at --freq"),
               clocks);
    flags.bind(Flag::verbatim("sdc", "FILE", "Timing constraints, which OpenSTA evaluates"), sdc);
    flags.bind(Flag::list("env", "NAME=VALUE", "A variable that the SDC file finds in ::env"),
               variables);
    flags.bind(Flag::text("reset", "PORT[=LEVEL],...",
                          "Resets, active only at the start. The level is 0 for names like rst_n, "
                          "rstb and nreset, else 1"),
               resets);
    flags.bind(Flag::list("range", "PORT=LOW..HIGH",
                          "Bounds of an input's random values, or one value to hold it at"),
               ranges);
    flags.bind(Flag::verbatim("spef", "FILE", "Wire loads of a routed netlist, plain or gzip"),
               spef);
    flags.bind(Flag::text("spef-scale", "FACTOR",
                          "Multiplies the SPEF file's capacitances, if its unit is wrong"),
               {1e-9, 1e9, "times"}, spef_scale);
    flags.bind(Flag::verbatim("vcd", "FILE",
                              "Activity from a value change dump, which may be gzip or FST"),
               vcd);
    flags.bind(
        Flag::on_off(
            "replay",
            "Simulate the dump's inputs with the library's delays, even if it holds every net"),
        replay);
    flags.bind(Flag::verbatim("saif", "FILE", "Activity from toggle counts"), saif);
    flags.bind(Flag::text("scope", "PATH", "The design's instance in the VCD or SAIF file",
                          "the one that fits best"),
               scope);
    flags.bind(
        Flag::text("from", "TIME", "Start of the window in the VCD, as in 100ns", "its first time"),
        from);
    flags.bind(Flag::text("to", "TIME", "End of the window", "its last time"), to);
    effort.bind(flags);
    measurement.bind(flags);
}

PowerJob::PowerJob(Arguments typed, ArgumentLists typed_lists)
    : flags(typed), lists(std::move(typed_lists)) {
    static_cast<PowerOptions&>(*this) = take_options<PowerOptions>(typed, lists);
    measurement.check();
    if (netlists.empty() == rtl.empty())
        throw InputError("give the design with either --netlist or --rtl");
    if (int{!vcd.empty()} + int{!saif.empty()} + int{!measurement.vectors.empty()} > 1)
        throw InputError("give only one of --vectors, --vcd and --saif");
    if (!spef.empty() && !rtl.empty())
        throw InputError("--spef has the wires of a routed netlist; give that with --netlist, or "
                         "use --place with --rtl");
    if (!spef.empty() && measurement.place)
        throw InputError("--spef and --place both give the wires; leave one out");
    if (rtl.empty() && !parameters.empty()) refuse_idle_flag("param", "without --rtl");
    if (rtl.empty() && effort.searches())
        refuse_idle_flag("effort", "with --netlist, which is measured as it is");
    if (effort.proof_limit_s && !effort.searches())
        refuse_idle_flag("prove-limit", "without --effort high or max");
    if (spef.empty() && spef_scale) refuse_idle_flag("spef-scale", "without --spef");
    if (sdc.empty() && !variables.empty()) refuse_idle_flag("env", "without --sdc");
    if (vcd.empty() && replay) refuse_idle_flag("replay", "without --vcd");
    if (vcd.empty() && !from.empty()) refuse_idle_flag("from", "without --vcd");
    if (vcd.empty() && !to.empty()) refuse_idle_flag("to", "without --vcd");
    if (!recorded() && !scope.empty()) refuse_idle_flag("scope", "without --vcd or --saif");
    if (!vcd.empty() && measurement.ops) refuse_idle_flag("ops", "with --vcd");
    if (recorded() && flags.contains("seed")) refuse_idle_flag("seed", "with --vcd or --saif");
    if (recorded() && !ranges.empty()) refuse_idle_flag("range", "with --vcd or --saif");
}

ClockOptions PowerJob::clock_options() const {
    ClockOptions options{clocks, measurement.freq_mhz, split(resets, ",")};
    options.data_inputs.insert(options.data_inputs.end(), ranges.begin(), ranges.end());
    return options;
}

RecordingOptions PowerJob::recording_options() const {
    return {vcd.empty() ? saif : vcd, scope,           from,  to,
            measurement.freq_mhz,     measurement.ops, replay};
}

} // namespace flmagen
