#include "cli/help.hpp"

#include "flows/rtl/own_unit.hpp"
#include "flows/system/errors.hpp"
#include "flows/tools/tool.hpp"
#include "gen/offered.hpp"
#include "gen/units/families.hpp"
#include "reports/page.hpp"

#include <set>

namespace flmagen::cli {
namespace {

using Entries = std::vector<std::pair<std::string, std::string>>;

constexpr const char* about =
    "generates and measures the hardware of dual-base logarithmic arithmetic";
constexpr const char* exit_codes =
    "The exit code is 0 for success, 1 for a run that failed, and 2 for bad usage or input.";

Entries entries_of(const std::vector<Flag>& flags) {
    Entries entries;
    for (const Flag& flag : flags)
        entries.emplace_back(
            trim(fmt::format("{}--{} {}", flag.letter != 0 ? fmt::format("-{}, ", flag.letter) : "",
                             flag.name, flag.range())),
            flag.otherwise.words.empty()
                ? flag.help
                : fmt::format("{} (default: {})", flag.help, flag.otherwise.words));
    return entries;
}

Entries explained_words(const Command& command) {
    Entries entries = command.words;
    std::erase_if(entries, [](const auto& entry) { return entry.second.empty(); });
    return entries;
}

std::string synopsis(const Command& command) {
    return join(split("flmagen " + command.name + " " + command.usage, " "), " ");
}

std::string section(const std::string& title, const Entries& entries) {
    constexpr std::size_t indent = 28;
    constexpr std::size_t columns = 100;
    std::string text = entries.empty() ? "" : "\n" + title + ":\n";
    for (const auto& [term, meaning] : entries) {
        std::string line = "  " + term;
        if (line.size() >= indent) text += std::exchange(line, "") + "\n";
        for (const std::string& word : split(meaning, " ")) {
            if (line.size() + word.size() >= columns) text += std::exchange(line, "") + "\n";
            line.resize(std::max(line.size(), indent), ' ');
            line += " " + word;
        }
        text += line + "\n";
    }
    return text;
}

std::string choices_help(const std::string& unit, const Arguments& parameters) try {
    Entries entries;
    for (const Choices::Choice& choice : offered_choices(make_any_unit(unit, parameters)))
        entries.emplace_back(choice.name, join(choice.options, "|"));
    return section("Choices at these parameters, for --choose NAME=OPTION", entries);
} catch (const std::invalid_argument& error) {
    return fmt::format("\nAny choices for --choose follow from the parameters, and {}.\n",
                       error.what());
}

Entries technique_entries() {
    Entries entries;
    for (const TechniqueDescription& technique : all_techniques)
        entries.emplace_back(technique.name, fmt::format("{}; without it, {}", technique.summary,
                                                         technique.otherwise));
    return entries;
}

/// The main parameters come first. Those that are forwarded to an internal exp or log share a row.
std::string parameter_table(const UnitFamily& family) {
    struct Row {
        std::string cells; ///< The row's Markdown cells, without the flags and the units.
        std::vector<std::string> flags{};
        std::vector<std::string> units{};
    };
    std::vector<std::pair<std::string, Row>> rows;
    const auto add_once = [](std::vector<std::string>& list, const std::string& item) {
        if (std::ranges::count(list, item) == 0) list.push_back(item);
    };
    for (const bool is_main : {true, false})
        for (const UnitDescription& unit : family.units)
            for (const Flag& flag : unit.parameters) {
                if ((std::ranges::count(family.main_parameters, flag.name) > 0) != is_main)
                    continue;
                const bool is_inner = flag.help.ends_with(" inside");
                const std::string cells =
                    is_inner ? fmt::format(
                                   " | The parameters of the {} inside | Derived, or the format's",
                                   flag.name.substr(0, flag.name.find('-')))
                             : fmt::format("{} | {} | {}", replace_all(flag.range(), "|", ", "),
                                           flag.help, flag.otherwise.words);
                const std::string key = is_inner ? cells : flag.name + cells;
                auto row = std::ranges::find(rows, key, &std::pair<std::string, Row>::first);
                if (row == rows.end()) row = rows.insert(row, {key, {cells}});
                add_once(row->second.flags, "`--" + flag.name + "`");
                add_once(row->second.units, unit.name);
            }
    const bool is_shared = std::ranges::all_of(
        rows, [&](const auto& row) { return row.second.units.size() == family.units.size(); });
    std::string text =
        is_shared ? "| Parameter | Range | Meaning | Default |\n|---|---|---|---|\n"
                  : "| Parameter | Range | Meaning | Default | Units |\n|---|---|---|---|---|\n";
    for (const auto& [key, row] : rows)
        text += fmt::format(
            "| {} | {} |{}\n", join(row.flags, ", "), row.cells,
            is_shared
                ? ""
                : " " + (row.units.size() == family.units.size() ? "All" : join(row.units, ", ")) +
                      " |");
    return text;
}

std::string roff(const std::string& text) {
    return "\\&" + replace_all(replace_all(text, "\\", "\\e"), "-", "\\-") + "\n";
}

std::string roff(const Entries& entries) {
    std::string text;
    for (const auto& [term, meaning] : entries) text += ".TP\n" + roff(term) + roff(meaning);
    return text;
}

std::string flag_words(const std::vector<Flag>& specs) {
    std::string words;
    for (const Flag& spec : specs) words += " --" + spec.name;
    return words;
}

} // namespace

std::string command_help(const Command& command) {
    std::string text = fmt::format("Usage: {}\n\n{}.\n", synopsis(command), command.summary);
    if (command.syntax.takes_unit)
        text += "flmagen --unit UNIT --help shows a unit's parameters.\n";
    text += section("Names", explained_words(command));
    text += section("Flags", entries_of(command.syntax.flags));
    text += "\nExamples:\n";
    for (const std::string& example : command.examples) text += "  flmagen " + example + "\n";
    if (!command.name.empty()) return text;
    Entries others;
    for (const Command& other : commands())
        if (!other.name.empty()) others.emplace_back(other.name, other.summary);
    others.emplace_back("--version", "Print the version");
    return text + section("Other commands, each with its own --help", others) + "\n" + exit_codes +
           "\n";
}

std::string unit_help(const UnitDescription& unit, Arguments flags) {
    std::erase_if(flags, [&](const auto& flag) {
        return std::ranges::count(unit.parameters, flag.first, &Flag::name) == 0;
    });
    const UnitFamily& family = family_of(unit);
    std::vector<Flag> leading;
    std::vector<Flag> others;
    for (const Flag& flag : unit.parameters)
        (std::ranges::count(family.main_parameters, flag.name) > 0 ? leading : others)
            .push_back(flag);
    for (const Flag& flag : commands().front().syntax.flags)
        if (flag.name == "freq" || flag.name == "effort" || flag.name == "place" ||
            flag.name == "out")
            leading.push_back(flag);
    return fmt::format("{}: {}\nPorts: {}; and clk unless it is combinational\n", unit.name,
                       unit.summary, unit.ports) +
           section("The flags that most users need", entries_of(leading)) +
           "\nAn example from its family:\n  flmagen " + family.example + "\n" +
           section("Other parameters", entries_of(others)) + choices_help(unit.name, flags) +
           section("Techniques, for --without TECHNIQUE", technique_entries()) +
           "\nflmagen --help shows the flags that all units share.\n";
}

std::string units_table() {
    Table table{"", {"Unit", "What it is", "Ports"}};
    for (const UnitDescription& unit : all_units())
        table.rows.push_back({unit.name, unit.summary, unit.ports});
    return to_text(table);
}

std::string units_markdown() {
    std::string text;
    for (const UnitFamily& family : unit_families()) {
        text += "## " + family.title + "\n\n| Unit | What it is | Ports |\n|---|---|---|\n";
        for (const UnitDescription& unit : family.units)
            text += fmt::format("| `{}` | {} | {} |\n", unit.name, unit.summary, unit.ports);
        text += "\n```sh\nflmagen " + family.example + "\n```\n\n" + parameter_table(family) + "\n";
    }
    return text;
}

std::string man_page() {
    std::string text =
        fmt::format(".TH FLMAGEN 1 \"\" \"flmagen {}\"\n.SH NAME\nflmagen \\- {}\n.SH SYNOPSIS\n",
                    version(), about);
    for (const Command& command : commands()) text += roff(synopsis(command)) + ".br\n";
    text += ".SH COMMANDS\n";
    for (const Command& command : commands())
        text += ".SS\n" + roff(synopsis(command)) + roff(command.summary + ".") +
                roff(explained_words(command)) + roff(entries_of(command.syntax.flags));
    text += ".SH UNITS\n";
    for (const UnitDescription& unit : all_units())
        text += ".SS\n" + roff(unit.name) + roff(unit.summary + ". Ports: " + unit.ports + ".") +
                roff(entries_of(unit.parameters));
    text += ".SH TECHNIQUES\n" + roff(technique_entries());
    Entries variables = {
        {"FLMAGEN_PDK_PATH",
         "Folders, with colons between them, that each hold asap7/ and the like"},
        {"FLMAGEN_PDK_MIRROR", "The address that pdk fetch uses in place of its own"},
        {"FLMAGEN_ORFS", "The folder of OpenROAD-flow-scripts, for --layout"},
        {"FLMAGEN_OFFLINE", "1 forbids any download"}};
    for (const Tool* tool : tools::all)
        variables.emplace_back(tool->variable,
                               fmt::format("The program to run for {}", tool->program));
    return text + ".SH ENVIRONMENT\n" + roff(variables) + ".SH EXIT STATUS\n" + roff(exit_codes);
}

std::string bash_completion() {
    std::vector<std::string> units;
    std::string unit_cases;
    for (const UnitDescription& unit : all_units())
        unit_cases += fmt::format("      {}) words+=\"{}\" ;;\n", units.emplace_back(unit.name),
                                  flag_words(unit.parameters));
    std::string names;
    std::string command_cases;
    std::map<std::string, std::set<std::string>> choices = {{"unit", {units.begin(), units.end()}},
                                                            {"pdk", {"asap7", "osu018"}}};
    std::vector<Flag> specs;
    for (const UnitDescription& unit : all_units())
        specs.insert(specs.end(), unit.parameters.begin(), unit.parameters.end());
    for (const Command& command : commands()) {
        names += command.name.empty() ? "" : " " + command.name;
        std::string words;
        for (const auto& word : command.words) words += " " + word.first;
        command_cases.insert(0, fmt::format("    {}) words=\"--help{}{}\" ;;\n",
                                            command.name.empty() ? "*" : command.name,
                                            flag_words(command.syntax.flags), words));
        specs.insert(specs.end(), command.syntax.flags.begin(), command.syntax.flags.end());
    }
    std::string value_cases;
    for (const Flag& spec : specs)
        if (spec.kind == Flag::Kind::choice)
            choices[spec.name].insert(spec.choices.begin(), spec.choices.end());
    for (const TechniqueDescription& technique : all_techniques)
        choices["without"].insert(technique.name);
    for (const auto& [name, values] : choices)
        value_cases += fmt::format("    --{}) words=\"{}\" ;;\n", name,
                                   join({values.begin(), values.end()}, " "));
    return fmt::format(R"sh(# shellcheck shell=bash
_flmagen() {{
  local words i
  case ${{COMP_WORDS[1]}} in
{0}  esac
  if ((COMP_CWORD == 1)); then words+=" --version{1}"; fi
  for ((i = 2; i < COMP_CWORD; i++)); do
    [[ ${{COMP_WORDS[i - 1]}} == --unit ]] || continue
    case ${{COMP_WORDS[i]}} in
{2}    esac
  done
  case ${{COMP_WORDS[COMP_CWORD - 1]}} in
{3}    -o | --out | --cache | --liberty | --netlist | --rtl | --vcd | --saif | --vectors) words="" ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "${{COMP_WORDS[COMP_CWORD]}}")
}}
complete -o default -F _flmagen flmagen
)sh",
                       command_cases, names, unit_cases, value_cases);
}

} // namespace flmagen::cli
