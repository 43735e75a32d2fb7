#include "flows/unit/job.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/system/naming.hpp"
#include "netlist/verilog/names.hpp"

namespace flmagen {

Parameters take_flags(Arguments& arguments, const std::vector<ParameterSpec>& specs) {
    Arguments taken;
    for (const ParameterSpec& spec : specs) taken.insert(arguments.extract(spec.name));
    return {"", specs, taken};
}

std::optional<double> real_flag(const Parameters& given, const std::string& name, double least,
                                double most, const char* unit) {
    if (!given.has(name)) return std::nullopt;
    const std::optional<double> value = to_real(given.text(name));
    if (!value || *value < least || *value > most)
        throw InputError("--{} must be a number of {} from {} to {}, not {}", name, unit, least,
                         most, quote(given.text(name)));
    return value;
}

const std::vector<ParameterSpec>& measurement_flags() {
    static const std::vector<ParameterSpec> flags = {
        ParameterSpec::text(
            "freq", "MHZ", "The clock; 375 on ASAP7, and the same number of gate delays elsewhere"),
        ParameterSpec::text("wire-cap", "FF", "Wire load for each pin that a net drives; 0"),
        {"ops", "Operations to simulate; enough for a sampling error below 1 %", 1, 1'000'000'000},
        ParameterSpec::text("seed", "N", "Seed of the random operands; 1"),
        ParameterSpec::text("vectors", "FILE", "Operands from a file, in place of random ones")};
    return flags;
}

const std::vector<ParameterSpec>& job_flags() {
    static const std::vector<ParameterSpec> flags = [] {
        std::vector<ParameterSpec> list = {
            ParameterSpec::text("unit", "UNIT", "What to build, as flmagen units lists it"),
            ParameterSpec::text("name", "MODULE", "The module's name; flmagen_ and the unit"),
            {"stages",
             "Fixed latency, 0 for combinational. Without --freq the clock is then the fastest "
             "that the netlist meets; as many as pay",
             0, 1000},
            ParameterSpec::choice("goal", "What the pipeliner and the mapper aim for; energy",
                                  {"energy", "area", "latency"}),
            ParameterSpec::choice("until",
                                  "Stop after the Verilog, which runs no other program, or after "
                                  "synthesis and timing",
                                  {"verilog", "synth"}),
            ParameterSpec::choice("sim", "Where the toggles come from; builtin",
                                  {"builtin", "iverilog"}),
            ParameterSpec::flag("no-clock-gating",
                                "Hold a dot unit's idle registers with multiplexers"),
            ParameterSpec::flag("prove",
                                "Have ABC prove the mapped netlist equal to the generated one"),
            ParameterSpec::text("prove-limit", "SECONDS", "Time limit of --prove; 60")};
        list.insert(list.end(), measurement_flags().begin(), measurement_flags().end());
        return list;
    }();
    return flags;
}

MeasurementOptions::MeasurementOptions(Arguments& arguments) {
    const Parameters given = take_flags(arguments, measurement_flags());
    freq_mhz = real_flag(given, "freq", 0.01, 1e6, "MHz");
    wire_cap_ff = real_flag(given, "wire-cap", 0, 1000, "fF").value_or(0);
    ops = given.integer("ops");
    const std::int64_t number = to_integer(given.text("seed", "1")).value_or(-1);
    if (number < 0)
        throw InputError("--seed must be a whole number from 0 to 2^63 - 1, not {}",
                         quote(given.text("seed")));
    seed = number;
    vectors = given.text("vectors");
    if (given.has("vectors") && vectors.empty())
        throw InputError("--vectors needs the name of a file");
    if (given.has("vectors")) given.forbid("ops", "with --vectors, whose rows are the operations");
}

Job::Job(Arguments typed) : flags(std::move(typed)), parameters(flags), measurement(parameters) {
    const Parameters given = take_flags(parameters, job_flags());
    if (!given.has("unit"))
        throw InputError(
            "name a unit with --unit, as in flmagen --unit exp; flmagen --help shows the commands");
    unit = given.text("unit");
    top = given.text("name", "flmagen_" + replace_all(unit, "-", "_"));
    if (given.has("name") &&
        (!is_plain_identifier(top) || top.size() > 100 || top == "cells" || top == "clk"))
        throw InputError("--name {} must be a plain Verilog identifier of up to 100 letters, "
                         "digits and underscores, and no keyword, 'cells' or 'clk'",
                         quote(top));
    stages = given.integer("stages");
    goal = given.text("goal") == "area"      ? Goal::area
           : given.text("goal") == "latency" ? Goal::latency
                                             : Goal::energy;
    until = !given.has("until")              ? Until::energy
            : given.text("until") == "synth" ? Until::synth
                                             : Until::verilog;
    iverilog = given.text("sim") == "iverilog";
    clock_gating = !given.has("no-clock-gating");
    if (!given.has("prove"))
        given.forbid("prove-limit", "without --prove");
    else
        proof_limit_s = real_flag(given, "prove-limit", 0.001, 1e6, "seconds").value_or(60);
    if (until == Until::verilog) given.forbid("prove", "with --until verilog, which maps nothing");
    if (!unit.ends_with("-dot"))
        given.forbid("no-clock-gating", "on a unit that has no idle registers");
    else if (stages)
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
