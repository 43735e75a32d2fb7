#include "flows/unit/job.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/library/run_name.hpp"
#include "flows/rtl/own_unit.hpp"
#include "gen/units/command_line.hpp"
#include "netlist/verilog/names.hpp"
#include "netlist/verilog/netlist_names.hpp"

#include <set>

namespace flmagen {
namespace {

void pin_choice(Pins& pins, const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
        throw InputError(
            "--choose takes NAME=OPTION, not {}; flmagen --unit UNIT --help lists them",
            quote(text));
    if (!pins.options.emplace(text.substr(0, equals), text.substr(equals + 1)).second)
        throw InputError("--choose {} is given twice; give it once", quote(text.substr(0, equals)));
}

Technique technique_named(const std::string& name) {
    std::vector<std::string> names;
    std::ranges::transform(all_techniques, std::back_inserter(names), &TechniqueDescription::name);
    Flag::choice("without", "", {}, names).check(name);
    return static_cast<Technique>(std::ranges::find(names, name) - names.begin());
}

} // namespace

NamedValues<Goal> goal_names() {
    return {{"energy", Goal::energy}, {"area", Goal::area}, {"latency", Goal::latency}};
}

void JobOptions::bind(FlagBinder& flags) {
    flags.bind(unit_flag(), unit);
    flags.bind(Flag::verbatim("name", "MODULE", "The module's name", "flmagen_ and the unit"), top);
    flags.bind({"stages",
                "Fixed latency, 0 for combinational. Without --freq the clock is then the fastest "
                "that the netlist meets",
                "the best for the goal", 0, 1000},
               stages);
    flags.bind_named("goal", "What the pipeliner and the mapper aim for", goal_names(), goal);
    flags.bind_named(
        "until",
        "Stop after the Verilog, which needs no other program, or after synthesis and timing",
        {{"verilog", Until::verilog}, {"synth", Until::synth}}, until);
    flags.bind_named("sim", "The simulator that counts the toggles",
                     {{"builtin", Simulator::builtin}, {"iverilog", Simulator::iverilog}},
                     simulator);
    flags.bind_named("adder", "The kind of every carry-propagate adder",
                     "the best for each, or ripple in a unit that lists --adder", named_adders(),
                     pins.adder);
    flags.bind_each(
        Flag::repeated(
            "choose", "NAME=OPTION",
            "Fix one of the structural choices that a unit's help lists; may be repeated"),
        [this](const std::string& text) { pin_choice(pins, text); });
    flags.bind_each(
        Flag::repeated(
            "without", "TECHNIQUE",
            "Leave out one of the optimizations that a unit's help lists; may be repeated"),
        [this](const std::string& text) { techniques.leave_out(technique_named(text)); });
    flags.bind_named(
        "handshake",
        "valid adds rst, in_valid and out_valid; ready adds in_ready and out_ready too",
        {{"valid", Handshake::valid}, {"ready", Handshake::ready}}, handshake);
    flags.bind(Flag::text("busy", "PERCENT",
                          "With --handshake, the share of cycles that bring an operation while "
                          "energy is measured",
                          100),
               {1, 100, "percent"}, busy_percent);
    flags.bind(Flag::on_off("no-clock-gating",
                            "Hold idle registers with multiplexers in place of clock gates"),
               no_clock_gating);
    flags.bind(
        Flag::on_off("prove", "Have ABC prove the mapped netlist equal to the generated one"),
        prove);
    flags.bind(Flag::on_off("layout",
                            "Place and route with the OpenROAD-flow-scripts in FLMAGEN_ORFS, and "
                            "measure the layout. It implies --place"),
               layout);
    effort.bind(flags);
    measurement.bind(flags);
}

Job::Job(Arguments typed) : flags(std::move(typed)), parameters(flags) {
    static_cast<JobOptions&>(*this) = take_options<JobOptions>(parameters);
    if (layout && until != Until::energy)
        refuse_idle_flag("layout", "with --until, which stops before the layout");
    if (layout && measurement.wire_cap_ff > 0)
        refuse_idle_flag("wire-cap", "with --layout, which has real wires");
    measurement.place = measurement.place || layout;
    measurement.check();
    if (unit.empty())
        throw InputError(
            "name a unit with --unit, as in flmagen --unit exp; flmagen --help shows the commands");
    const UnitDescription& description = describe_unit(unit);
    const bool accumulates = description.accumulates;
    for (const Flag& flag : description.parameters) // some are the job's flags too
        if (flags.contains(flag.name)) parameters[flag.name] = flags.at(flag.name);
    if (top.empty()) top = "flmagen_" + plain_name(unit);
    if (plain_module_name(top) != top || top == "cells" || top == "clk")
        throw InputError("--name {} must be a plain Verilog identifier of up to 100 letters, "
                         "digits and underscores, and no keyword, 'cells' or 'clk'",
                         quote(top));
    if (effort.proof_limit_s && !prove && !effort.searches())
        refuse_idle_flag("prove-limit", "without --prove, or --effort high or max");
    if (effort.searches() && until == Until::verilog)
        refuse_idle_flag("effort", "with --until verilog, which maps nothing");
    if (prove && until == Until::verilog)
        refuse_idle_flag("prove", "with --until verilog, which maps nothing");
    if (measurement.place && until == Until::verilog)
        refuse_idle_flag("place", "with --until verilog, which maps nothing");
    const bool handshakes = handshake != Handshake::none;
    if (handshakes && accumulates)
        refuse_idle_flag("handshake", "on a dot unit, which has its own");
    if (handshakes && stages == 0)
        refuse_idle_flag("handshake", "with --stages 0, which has no registers");
    if (busy_percent && !handshakes) refuse_idle_flag("busy", "without --handshake");
    if (no_clock_gating && !accumulates && !handshakes)
        refuse_idle_flag("no-clock-gating", "on a unit that has no idle registers");
    if (stages && accumulates)
        throw InputError(
            "{} takes no --stages, since its latency follows from the clock; use --freq", unit);
}

Unit Job::make() const {
    Unit made = make_any_unit(unit, parameters);
    if (made.source && made.source->module == top)
        throw InputError("--name {} is the name of your own module; choose another, so that one "
                         "design can hold both",
                         quote(top));
    if (handshake == Handshake::none) return made;
    made.kind = with_handshake(handshake, busy_percent.value_or(100) / 100);
    std::set<std::string> names;
    for (const std::vector<PortSpec>& ports : {made.inputs(), made.outputs()})
        for (const PortSpec& port : ports)
            if (!names.insert(port.name).second)
                throw InputError(
                    "--handshake adds the port {}, which the module has already; rename that one",
                    quote(port.name));
    for (Unit& candidate : made.candidates) candidate.kind = made.kind;
    return made;
}

bool Job::is_valid(const Arguments& flags) {
    try {
        return !Job(flags).unit.empty();
    } catch (const InputError&) {
        return false;
    }
}

std::string Job::command(const LibrarySource& source) const {
    Arguments single = flags;
    std::string repeats;
    for (const Flag& flag : flags_of<JobOptions>()) {
        if (flag.kind != Flag::Kind::repeated || single.erase(flag.name) == 0) continue;
        const std::vector<std::string> values = split(flags.at(flag.name), repeat_mark);
        for (const std::string& value : std::set(values.begin(), values.end()))
            repeats += command_flags({{flag.name, value}});
    }
    for (const Flag& flag : describe_unit(unit).parameters)
        if (flag.kind == Flag::Kind::list && single.erase(flag.name) > 0)
            for (const std::string& value : split(flags.at(flag.name), list_mark))
                repeats += " --" + flag.name + " " + shell_word(value);
    return "flmagen" + command_flags(single) + repeats + library_flags(source);
}

} // namespace flmagen
