#include "cli/commands.hpp"

#include "cli/help.hpp"
#include "flows/power/power.hpp"
#include "flows/studies/study.hpp"
#include "flows/sweep/sweep.hpp"
#include "flows/system/doctor.hpp"
#include "flows/system/errors.hpp"
#include "flows/tools/tool.hpp"
#include "flows/unit/accuracy.hpp"
#include "flows/unit/operations.hpp"
#include "reports/json.hpp"
#include "reports/summary.hpp"

#include <unistd.h>

namespace flmagen::cli {
namespace {

using Specs = std::vector<ParameterSpec>;

ParameterSpec jobs_flag() { return {"jobs", "Threads; every core", 1, 4096}; }
ParameterSpec json_flag() { return ParameterSpec::flag("json", "Print the results as JSON"); }

Specs joined(std::initializer_list<Specs> parts) {
    Specs all;
    for (const Specs& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
}

/// What every command that maps or measures has.
struct CommonOptions {
    explicit CommonOptions(Invocation& in)
        : library{in.take("pdk"), in.lists["liberty"], {}}, folder(in.take("out")),
          json(in.take("json") == "true"),
          jobs(take_flags(in.flags, {jobs_flag()}).integer("jobs").value_or(available_cores())) {
        for (const std::string& list : in.lists["dont-use"])
            for (const std::string& pattern : split(list, ", "))
                library.dont_use.push_back(pattern);
    }

    static Specs flags() {
        return {ParameterSpec::text("pdk", "NAME",
                                    "The cell library; asap7, or osu018 where that is missing"),
                ParameterSpec::text(
                    "out", "DIR",
                    "The folder for the results, also -o; under out/, named for the parameters"),
                json_flag(), jobs_flag()};
    }
    static Specs lists() {
        return {
            ParameterSpec::text("liberty", "FILE...",
                                "Liberty files of one corner, plain or gzip, in place of --pdk"),
            ParameterSpec::text("dont-use", "CELL...",
                                "Cells that synthesis must not use, where * and ? match")};
    }

    LibraryOptions library;
    std::filesystem::path folder;
    bool json;
    int jobs;
};

std::string files_line(const std::filesystem::path& folder) {
    return fmt::format("{:<11}{}\n", "Files", folder.string());
}

std::string present(const Outcome& outcome, bool json, bool details, std::string& failure) {
    failure = timing_failure(outcome.json).value_or("");
    const Record report = read_record(outcome.json).value_or(Record());
    return json ? outcome.json
                : summary_text(report) + files_line(outcome.folder) +
                      (details ? detail_text(report) : "");
}

Unit take_unit(Invocation& in, const char* command) {
    const std::string name = in.take("unit");
    if (name.empty())
        throw InputError("name a unit with --unit, as in flmagen {} --unit exp", command);
    return make_unit(name, in.flags);
}

std::string main_job(Invocation& in, Console& console, std::string& failure) {
    const CommonOptions common(in);
    return present(
        run_in_folder(Job(in.flags), common.library, common.folder, common.jobs, console),
        common.json, false, failure);
}

std::string power(Invocation& in, Console& console, std::string& failure) {
    const CommonOptions common(in);
    const PowerJob job(in.flags, in.lists["rtl"], in.lists["range"]);
    return present(estimate_power(job, common.library, common.folder, common.jobs, console),
                   common.json, true, failure);
}

std::string eval(Invocation& in, Console& console, std::string& /*failure*/) {
    const std::string file = in.take("vectors");
    const Unit unit = take_unit(in, "eval");
    if (!in.words.empty() && !file.empty())
        throw InputError("give the operands either as arguments or with --vectors");
    if (!in.words.empty()) return evaluate(unit, parse_operations(unit, in.words));
    if (file.empty() && isatty(STDIN_FILENO) != 0)
        console.note("reading operands from the terminal; end with Ctrl-D");
    return evaluate(
        unit,
        read_operations(unit, file.empty() ? open_standard_input() : open_text(file), console));
}

Specs accuracy_flags() {
    return {
        {"samples", "Inputs to try where there are too many to try all; 1000000", 8, 2'000'000'000},
        {"seed", "Seed of the samples; 1", 0, 2'000'000'000}};
}

std::string accuracy(Invocation& in, Console& console, std::string& /*failure*/) {
    const CommonOptions common(in);
    const Parameters own = take_flags(in.flags, accuracy_flags());
    const Unit unit = take_unit(in, "accuracy");
    Report report;
    report_parameters(report, unit);
    report.accuracy = measure_accuracy(
        unit, {static_cast<std::uint64_t>(own.integer("samples").value_or(1'000'000)),
               static_cast<std::uint64_t>(own.integer("seed").value_or(1)), common.jobs,
               !own.has("samples")});
    if (!report.accuracy)
        throw InputError(
            "{} has no error to measure: its results are exact, or none is a finite number",
            unit.name);
    if (const auto warning = accuracy_warning(unit, *report.accuracy))
        console.warn(report.warnings.emplace_back(*warning));
    const std::string json = to_json(report);
    const Record record = read_record(json).value_or(Record());
    return common.json ? json : summary_text(record) + detail_text(record);
}

std::string sweep(Invocation& in, Console& console, std::string& failure) {
    const CommonOptions common(in);
    const SweepOutcome outcome =
        run_sweep(in.flags, common.library, common.folder, common.jobs, console);
    if (!outcome.any_succeeded) failure = "every point failed; each row says why";
    return common.json ? outcome.json : outcome.text + "\n" + files_line(outcome.folder);
}

std::string study(Invocation& in, Console& console, std::string& /*failure*/) {
    const CommonOptions common(in);
    if (in.words.size() != 1)
        throw InputError("name one study, or all; flmagen study --help lists them");
    const StudyOptions options{common.library, common.folder, in.take("cache"),
                               in.flags.contains("quick"), common.jobs};
    if (common.json && in.words[0] == "all")
        throw InputError("--json prints one study; the folder holds a JSON file for each");
    std::string text;
    for (const StudyOutcome& outcome : run_studies(in.words[0], options, console))
        text += common.json ? to_json(outcome.page)
                            : (text.empty() ? "" : "\n") + to_text(outcome.page) + "\n" +
                                  files_line(outcome.folder);
    return text;
}

std::string pdk(Invocation& in, Console& console, std::string& /*failure*/) {
    if (in.words == std::vector<std::string>{"list"}) return to_text(list_pdks());
    if (in.words.size() != 2 || in.words[0] != "fetch")
        throw InputError("write flmagen pdk list, or flmagen pdk fetch asap7");
    return in.words[1] + " is in " + fetch_pdk(in.words[1], console).string() + "\n";
}

std::string doctor(Invocation& /*in*/, Console& /*console*/, std::string& failure) {
    const Diagnosis diagnosis = diagnose();
    failure = diagnosis.fault;
    return to_text(diagnosis.page);
}

std::string manual(Invocation& in, Console& /*console*/, std::string& /*failure*/) {
    const std::string form = in.words.size() == 1 ? in.words[0] : "";
    if (form != "man" && form != "bash" && form != "units")
        throw InputError("write flmagen manual man, bash or units");
    return form == "man" ? man_page() : form == "bash" ? bash_completion() : units_markdown();
}

std::string dispatch(std::vector<std::string> arguments, Console& console, std::string& failure) {
    if (arguments == std::vector<std::string>{"--version"}) return "flmagen " + version() + "\n";
    if (!arguments.empty() && arguments[0] == "help") {
        arguments.erase(arguments.begin());
        arguments.emplace_back("--help");
    }
    std::vector<std::string> names;
    for (const Command& command : commands()) names.push_back(command.name);
    const std::string name = arguments.empty() || arguments[0].starts_with('-') ? "" : arguments[0];
    const auto command = std::ranges::find(commands(), name, &Command::name);
    if (command == commands().end()) {
        const bool is_unit =
            std::ranges::find(all_units(), name, &UnitDescription::name) != all_units().end();
        throw InputError("{} is not a command{}; see flmagen --help", quote(name),
                         is_unit ? " (did you mean --unit " + name + "?)"
                                 : spelling_hint(name, names));
    }
    if (!name.empty()) arguments.erase(arguments.begin());
    const bool help = std::erase(arguments, "--help") + std::erase(arguments, "-h") > 0;
    Invocation invocation =
        parse_arguments(command->syntax, name.empty() ? "flmagen" : "flmagen " + name, arguments);
    if (help)
        return invocation.flags.contains("unit")
                   ? unit_help(describe_unit(invocation.flags["unit"]))
                   : command_help(*command);
    return command->run(invocation, console, failure);
}

} // namespace

const std::vector<Command>& commands() {
    const auto text = ParameterSpec::text;
    const Specs unit = {job_flags().front()};
    static const std::vector<Command> list = {
        {"",
         "--unit UNIT [PARAMETERS] [FLAGS]",
         "Generate a unit, verify it, synthesize it, time it and measure its energy",
         {joined({job_flags(), CommonOptions::flags()}), CommonOptions::lists(), true},
         main_job},
        {"units",
         "",
         "List the units",
         {},
         [](Invocation&, Console&, std::string&) { return units_table(); }},
        {"eval",
         "--unit UNIT [PARAMETERS] [VALUE...]",
         "Run the bit-exact model, on arguments or on standard input",
         {joined({unit, {text("vectors", "FILE", "Operands from a file")}}), {}, true, true},
         eval},
        {"accuracy",
         "--unit UNIT [PARAMETERS]",
         "Measure the error against the true function",
         {joined({unit, accuracy_flags(), {json_flag(), jobs_flag()}}), {}, true},
         accuracy},
        {"power",
         "--netlist FILE | --rtl FILE... [FLAGS]",
         "Measure the area, timing and energy of any design",
         {joined({power_flags(), measurement_flags(), CommonOptions::flags()}),
          joined({{text("rtl", "FILE...", "Verilog to synthesize first, in place of --netlist"),
                   text("range", "PORT=LOW..HIGH...",
                        "Bounds of an input's random values, or one value to hold it at")},
                  CommonOptions::lists()})},
         power},
        {"sweep",
         "--unit UNIT --I 12..16 --p 26,28 [FLAGS]",
         "Run every combination of lists and ranges, such as 8..64:8",
         {joined({job_flags(), sweep_flags(), CommonOptions::flags()}), CommonOptions::lists(),
          true, false, true},
         sweep},
        {"study",
         "NAME [FLAGS]",
         "Reproduce one of the paper's tables or figures, or run a benchmark",
         {joined({{ParameterSpec::flag("quick", "A small form, whose figures are not the paper's"),
                   text("cache", "DIR", "Where finished points are kept; the user's cache")},
                  CommonOptions::flags()}),
          CommonOptions::lists(), false, true},
         study},
        {"pdk",
         "list | fetch asap7",
         "List the cell libraries, or download ASAP7",
         {{}, {}, false, true},
         pdk},
        {"doctor", "", "List the tools and libraries found, and how to get the rest", {}, doctor},
        {"manual",
         "man | bash | units",
         "Print the man page, the bash completion, or the units' parameters in Markdown",
         {{}, {}, false, true},
         manual},
    };
    return list;
}

int run(std::vector<std::string> arguments) {
    Console console;
    std::string failure;
    int code = 1;
    try {
        const std::string results = dispatch(std::move(arguments), console, failure);
        console.erase_status();
        if (std::fwrite(results.data(), 1, results.size(), stdout) != results.size() ||
            std::fflush(stdout) != 0)
            failure = "cannot write to standard output";
        if (failure.empty()) return 0;
    } catch (const std::invalid_argument& error) {
        failure = error.what();
        code = 2;
    } catch (const std::bad_alloc&) {
        failure = "there is not enough memory for this design";
    } catch (const std::exception& error) {
        failure = error.what();
    }
    const auto lock = delay_interrupts(); // a tool that an interrupt has just ended did not fail
    console.note("error: " + failure);
    return code;
}

} // namespace flmagen::cli
