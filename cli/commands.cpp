#include "cli/commands.hpp"

#include "cli/help.hpp"
#include "flows/doctor/doctor.hpp"
#include "flows/power/power.hpp"
#include "flows/rtl/own_unit.hpp"
#include "flows/studies/study.hpp"
#include "flows/sweep/sweep.hpp"
#include "flows/system/errors.hpp"
#include "flows/tools/tool.hpp"
#include "flows/unit/accuracy.hpp"
#include "flows/unit/eval.hpp"
#include "flows/unit/operations.hpp"
#include "flows/unit/run.hpp"
#include "reports/json.hpp"
#include "reports/summary.hpp"

namespace flmagen::cli {
namespace {

using Flags = std::vector<Flag>;

/// What `--vectors -` stands for.
constexpr const char* standard_input = "/dev/stdin";

template <class... Options>
Flags all_flags() {
    Flags all;
    for (const Flags& part : {flags_of<Options>()...})
        all.insert(all.end(), part.begin(), part.end());
    return all;
}

struct RunOptions {
    bool json = false;
    bool quiet = false;
    int jobs = available_cores();

    void bind(FlagBinder& flags) {
        flags.bind(Flag::on_off("json", "Print the results as JSON"), json);
        flags.bind(Flag{"jobs", "Threads", "every core", 1, 4096}.or_letter('j'), jobs);
        flags.bind(Flag::on_off("quiet", "Print no progress; warnings and errors still show")
                       .or_letter('q'),
                   quiet);
    }
};

/// The options of every command that maps or measures a design.
struct CommonOptions : RunOptions {
    LibraryOptions library;
    std::string folder;

    void bind(FlagBinder& flags) {
        library.bind(flags);
        flags.bind(Flag::verbatim("out", "DIR", "The folder for the results",
                                  "under out/, named for the parameters")
                       .or_letter('o'),
                   folder);
        RunOptions::bind(flags);
    }
};

struct EvalOptions {
    std::string unit;
    std::string vectors;
    bool json = false;

    void bind(FlagBinder& flags) {
        flags.bind(unit_flag(), unit);
        flags.bind(Flag::verbatim("vectors", "FILE", "Operands from a file"), vectors);
        flags.bind(Flag::on_off("json", "Print each result as a line of JSON"), json);
    }
};

struct AccuracyCommand {
    static constexpr int default_samples = 1'000'000;
    std::string unit;
    std::optional<int> samples;
    std::uint64_t seed = 1;
    std::string vectors;

    void bind(FlagBinder& flags) {
        flags.bind(unit_flag(), unit);
        flags.bind({"samples",
                    "Inputs to sample when there are too many to try all; for a dot unit, this "
                    "counts terms",
                    default_samples, 8, 2'000'000'000},
                   samples);
        flags.bind(Flag::text("seed", "N", "Seed of the samples"), seed);
        flags.bind(Flag::verbatim("vectors", "FILE", "Measure on the operands in a file"), vectors);
    }
};

std::string files_line(const std::filesystem::path& folder) {
    return fmt::format("{:<11}{}\n", "Files", folder.string());
}

std::string present(const Outcome& outcome, bool json, bool details, Console& console,
                    std::string& failure) {
    const Report& report = outcome.report;
    for (const std::string& warning : report.warnings) console.warn(warning);
    failure = run_failure(report).value_or("");
    return json ? to_json(report)
                : summary_text(report) + files_line(outcome.folder) +
                      (details ? detail_text(report) : "");
}

std::string main_job(Invocation& in, Console& console, std::string& failure) {
    const auto common = in.take<CommonOptions>();
    return present(
        run_in_folder(Job(in.flags), common.library, common.folder, common.jobs, console),
        common.json, false, console, failure);
}

std::string power(Invocation& in, Console& console, std::string& failure) {
    const auto common = in.take<CommonOptions>();
    const PowerJob job(in.flags, in.lists);
    const Outcome outcome =
        estimate_power(job, common.library, common.folder, common.jobs, console);
    std::string results = present(outcome, common.json, true, console, failure);
    if (outcome.refusal.empty()) return results;
    console.erase_status();
    fmt::print("{}", results);
    throw InputError("{}", outcome.refusal);
}

std::string eval(Invocation& in, Console& console, std::string& /*failure*/) {
    const auto [name, file, json] = in.take<EvalOptions>();
    const Unit unit = model_named(name, in.flags, "eval", make_any_unit);
    if (!in.words.empty() && !file.empty())
        throw InputError("give the operands either as arguments or with --vectors");
    const Notation notation = json ? Notation::json : Notation::text;
    if (!in.words.empty())
        print_results(unit, parse_operations(unit, in.words, console), notation);
    else if (file.empty() || file == standard_input)
        answer_standard_input(unit, notation, console);
    else
        print_results(unit, read_operations(unit, open_text(file), console), notation);
    return "";
}

std::string accuracy(Invocation& in, Console& console, std::string& /*failure*/) {
    const auto common = in.take<RunOptions>();
    for (const char* name : {"samples", "seed"})
        if (in.flags.contains(name) && in.flags.contains("vectors"))
            refuse_idle_flag(name, "with --vectors");
    const auto own = in.take<AccuracyCommand>();
    const Unit unit = model_named(own.unit, in.flags, "accuracy", make_any_unit);
    Report report;
    report_parameters(report, unit);
    report.accuracy =
        !own.vectors.empty()
            ? measure_accuracy(unit, read_operations(unit, open_text(own.vectors), console),
                               own.vectors, common.jobs)
            : measure_accuracy(unit, {static_cast<std::uint64_t>(
                                          own.samples.value_or(AccuracyCommand::default_samples)),
                                      own.seed, common.jobs, !own.samples});
    if (!report.accuracy)
        throw InputError("{} has no error to measure: {}", unit.name,
                         unit.source ? "flmagen does not know which function its module computes"
                                     : "its results are exact");
    report.warnings = accuracy_warnings(unit, *report.accuracy);
    for (const std::string& warning : report.warnings) console.warn(warning);
    return common.json ? to_json(report) : summary_text(report) + detail_text(report);
}

std::string sweep(Invocation& in, Console& console, std::string& failure) {
    const auto common = in.take<CommonOptions>();
    if (in.flags.contains("vectors") && in.flags["vectors"] == standard_input)
        throw InputError("a sweep reads its vectors for each point, so --vectors must name a file");
    const SweepOutcome outcome =
        run_sweep(in.flags, common.library, common.folder, common.jobs, console);
    if (!outcome.any_succeeded) failure = "every point failed; each row says why";
    return common.json ? outcome.json : outcome.text + "\n" + files_line(outcome.folder);
}

std::string study(Invocation& in, Console& console, std::string& /*failure*/) {
    const auto common = in.take<CommonOptions>();
    if (in.words.size() != 1)
        throw InputError("name one study, or all; flmagen study --help lists them");
    auto options = in.take<StudyOptions>();
    options.library = common.library;
    options.folder = common.folder;
    options.jobs = common.jobs;
    if (common.json && in.words[0] == "all")
        throw InputError("--json prints one study; the folder holds a JSON file for each");
    std::string text;
    for (const StudyOutcome& outcome : run_studies(in.words[0], options, console))
        text += common.json ? to_json(outcome.page)
                            : (text.empty() ? "" : "\n") + to_text(outcome.page) + "\n" +
                                  files_line(outcome.folder);
    return text;
}

std::vector<std::pair<std::string, std::string>> study_words() {
    std::vector<std::pair<std::string, std::string>> words;
    for (const Study& study : all_studies()) words.emplace_back(study.name, study.summary);
    words.emplace_back("all", "Each of these");
    return words;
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
                   ? unit_help(describe_unit(invocation.flags["unit"]), invocation.flags)
                   : command_help(*command);
    if (invocation.flags.contains("quiet")) console.be_quiet();
    if (const auto vectors = invocation.flags.find("vectors");
        vectors != invocation.flags.end() && vectors->second == "-")
        vectors->second = standard_input;
    return command->run(invocation, console, failure);
}

} // namespace

const std::vector<Command>& commands() {
    static const std::vector<Command> list = {
        {"",
         "--unit UNIT [PARAMETERS] [FLAGS]",
         "Generate a unit, verify it, synthesize it, time it and measure its energy",
         {.flags = all_flags<JobOptions, CommonOptions>(), .takes_unit = true},
         main_job,
         {"--unit exp --bits 16 --method table",
          "--unit log --bits 12 --method auto --handshake ready",
          "--unit flma-dot --format log16 --base 2 --accumulator block"}},
        {"units",
         "",
         "List the units",
         {},
         [](Invocation&, Console&, std::string&) { return units_table(); },
         {"units"}},
        {"eval",
         "--unit UNIT [PARAMETERS] [VALUE...]",
         "Run the bit-exact model, on arguments or on standard input",
         {.flags = all_flags<EvalOptions>(), .takes_unit = true, .takes_words = true},
         eval,
         {"eval --unit flma-mul 1.5 -2", "eval --unit exp --json 0.5"}},
        {"accuracy",
         "--unit UNIT [PARAMETERS]",
         "Measure the error against the true function",
         {.flags = all_flags<AccuracyCommand, RunOptions>(), .takes_unit = true},
         accuracy,
         {"accuracy --unit exp --bits 20 --I 12", "accuracy --unit float-dot --vectors terms.csv"}},
        {"power",
         "--netlist FILE | --rtl FILE... [FLAGS]",
         "Measure the area, timing and energy of any design",
         {.flags = all_flags<PowerOptions, CommonOptions>()},
         power,
         {"power --rtl filter.v --freq 500",
          "power --netlist chip.v --spef chip.spef --vcd run.vcd"}},
        {"sweep",
         "--unit UNIT --I 12..16 --p 26,28 [FLAGS]",
         "Run every combination of lists and ranges, such as 8..64:8",
         {.flags = all_flags<JobOptions, SweepOptions, CommonOptions>(),
          .takes_unit = true,
          .flags_take_values = true},
         sweep,
         {"sweep --unit exp --bits 12 --I 6..9 --max-ulp 1",
          "sweep --unit exp,log --bits 8..32:8 --plot full_adders:bits --log",
          "sweep --unit exp,log --method shift-add,table --pdk asap7,osu018"}},
        {"study",
         "NAME [FLAGS]",
         "Reproduce one of the paper's tables or figures, or run a benchmark",
         {.flags = all_flags<StudyOptions, CommonOptions>(), .takes_words = true},
         study,
         {"study exp-log", "study crossover --quick"},
         study_words()},
        {"pdk",
         "list | fetch asap7",
         "List the cell libraries, or download ASAP7",
         {.takes_words = true},
         pdk,
         {"pdk list", "pdk fetch asap7"},
         {{"list", ""}, {"fetch", ""}, {"asap7", ""}}},
        {"doctor",
         "",
         "Test the tools, list the libraries, and say how to install what is missing",
         {},
         doctor,
         {"doctor"}},
        {"manual",
         "man | bash | units",
         "Print the man page, the bash completion, or the units' parameters in Markdown",
         {.takes_words = true},
         manual,
         {"manual man > flmagen.1"},
         {{"man", ""}, {"bash", ""}, {"units", ""}}},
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
    // An interrupt kills running tools, which must not be reported as their failure.
    const auto lock = delay_interrupts();
    console.note("error: " + failure);
    return code;
}

} // namespace flmagen::cli
