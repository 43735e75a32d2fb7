#include "gen/units/command_line.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace flmagen {
namespace {

/// CLI11 mistakes values such as -inf and -.5 for flags, so they are prefixed with this mark while
/// it parses.
constexpr char value_mark = '\1';

std::string unmarked(const std::string& word) {
    return word.starts_with(value_mark) ? word.substr(1) : word;
}

/// The parameters of all units, with each name listed once.
std::vector<Flag> unit_parameters() {
    std::vector<Flag> specs;
    for (const UnitDescription& unit : all_units())
        for (const Flag& spec : unit.parameters)
            if (std::ranges::find(specs, spec.name, &Flag::name) == specs.end())
                specs.push_back(spec);
    return specs;
}

} // namespace

Invocation parse_arguments(const Syntax& syntax, const std::string& command,
                           const std::vector<std::string>& arguments) {
    std::vector<Flag> specs = syntax.takes_unit ? unit_parameters() : std::vector<Flag>();
    // A command's own flag, such as a sweep's --max-ulp, hides a unit's parameter of the same name.
    std::erase_if(specs, [&](const Flag& spec) {
        return std::ranges::count(syntax.flags, spec.name, &Flag::name) > 0;
    });
    specs.insert(specs.end(), syntax.flags.begin(), syntax.flags.end());
    CLI::App app;
    app.set_help_flag();
    app.allow_extras();
    std::vector<std::string> names;
    for (const Flag& spec : specs) {
        const std::string& name = names.emplace_back("--" + spec.name);
        const std::string forms =
            spec.letter != 0 ? fmt::format("-{},{}", spec.letter, name) : name;
        if (spec.kind == Flag::Kind::list)
            app.add_option(forms)->expected(1, -1)->allow_extra_args();
        else
            (spec.kind == Flag::Kind::on_off ? app.add_flag(forms) : app.add_option(forms))
                ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    }
    std::vector<std::string> reversed(arguments.rbegin(), arguments.rend());
    for (std::size_t i = 0; syntax.flags_take_values && i + 1 < reversed.size(); ++i)
        if ((reversed[i] == "true,false" || reversed[i] == "false,true") &&
            reversed[i + 1].starts_with("--")) {
            reversed[i + 1] += "=" + reversed[i];
            reversed.erase(reversed.begin() + static_cast<std::ptrdiff_t>(i));
        }
    for (std::string& word : reversed)
        if (word.size() > 1 && word[0] == '-' &&
            (is_digit(word[1]) || word[1] == '.' || lower_case(word).starts_with("-inf") ||
             lower_case(word) == "-nan"))
            word.insert(0, 1, value_mark);
    try {
        app.parse(reversed);
    } catch (const CLI::ParseError& error) {
        const std::string message = error.what();
        throw InputError("{} needs a value", message.substr(0, message.find_first_of(": ")));
    }

    Invocation invocation;
    for (const Flag& spec : specs) {
        const std::vector<std::string>& values = app.get_option("--" + spec.name)->results();
        if (values.empty()) continue;
        if (spec.kind == Flag::Kind::list) {
            std::ranges::transform(values, std::back_inserter(invocation.lists[spec.name]),
                                   unmarked);
            if (std::ranges::count(syntax.flags, spec.name, &Flag::name) == 0)
                invocation.flags[spec.name] =
                    join(invocation.lists.extract(spec.name).mapped(), list_mark);
            continue;
        }
        if (values.size() > 1 && spec.kind != Flag::Kind::repeated)
            throw InputError("--{} is given twice; give it once", spec.name);
        if (std::ranges::find_first_of(values, names) != values.end())
            throw InputError("--{} needs a value", spec.name);
        if (spec.kind == Flag::Kind::on_off && values[0] != "true" && !syntax.flags_take_values)
            throw InputError("--{} takes no value", spec.name);
        invocation.flags[spec.name] = unmarked(join(values, repeat_mark));
    }
    for (const std::string& word : app.remaining()) {
        if (word == "--") continue;
        if (word.starts_with('-') || !syntax.takes_words)
            throw InputError("{} is not a flag of {}{}; see {} --help", quote(unmarked(word)),
                             command, spelling_hint(word.substr(0, word.find('=')), names),
                             command);
        invocation.words.push_back(unmarked(word));
    }
    return invocation;
}

Flag unit_flag() {
    return Flag::text("unit", "UNIT", "The unit to build; flmagen units lists them");
}

Unit model_named(const std::string& name, const Arguments& parameters, const std::string& command,
                 const UnitMaker& make) {
    if (name.empty())
        throw InputError("name a unit with --unit, as in flmagen {} --unit exp", command);
    Unit unit = make(name, parameters);
    if (!unit.candidates.empty())
        throw InputError("--method auto chooses by measuring, which {} does not do; give the "
                         "parameters from the report's command",
                         command);
    return unit;
}

} // namespace flmagen
