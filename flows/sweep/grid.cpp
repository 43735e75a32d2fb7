#include "flows/sweep/grid.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/unit/job.hpp"
#include "gen/units/unit.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace flmagen {
namespace {

/// In a repeatable flag's list of values, this one stands for omitting the flag.
constexpr const char* no_repeats = "none";

/// A single value, or a range that has not yet been expanded.
struct Stretch {
    std::string text;
    long double first = 0;
    long double step = 1;
    double count = 1;
};

Stretch read_stretch(const Flag& spec, const std::string& text) {
    const bool whole = spec.kind == Flag::Kind::integer;
    const std::size_t dots = text.find("..");
    if (dots == std::string::npos || spec.kind == Flag::Kind::choice) {
        const bool flag = spec.kind == Flag::Kind::on_off;
        if (flag && text != "true" && text != "false")
            throw InputError("--{} takes no value, or true,false, and not {}", spec.name,
                             quote(text));
        if (whole && !to_integer(text))
            throw InputError("--{} takes whole numbers, as in 12,14 or 8..64:8, and not {}",
                             spec.name, quote(text));
        return {.text = whole ? std::to_string(to_integer(text).value_or(0)) : text};
    }
    const std::size_t colon = std::min(text.find(':', dots), text.size());
    const auto number = [&](const std::string& part) -> std::optional<long double> {
        if (const auto exact = to_integer(part)) return *exact;
        return whole ? std::nullopt : to_real(part);
    };
    const auto first = number(text.substr(0, dots));
    const auto last = number(text.substr(dots + 2, colon - dots - 2));
    const auto step = colon < text.size() ? number(text.substr(colon + 1)) : 1.0L;
    if (!first || !last || !step || *step <= 0 || *last < *first)
        throw InputError("--{} {} is not a range; write FIRST..LAST or FIRST..LAST:STEP, upwards",
                         spec.name, quote(text));
    return {"", *first, *step,
            static_cast<double>(std::floor((*last - *first) / *step + 1e-9) + 1)};
}

bool some_unit_takes(const std::string& name, const std::string& choice) {
    for (const UnitDescription& unit : all_units())
        for (const Flag& flag : unit.parameters)
            if (flag.name == name && std::ranges::count(flag.choices, choice) > 0) return true;
    return false;
}

/// Each repeat of the flag is an axis of its own: "a=1,2+b,none" gives a=1+b, a=1, a=2+b and a=2.
std::vector<Stretch> read_repeats(const Flag& spec, const std::string& text, const char* mark) {
    spec.check(text);
    std::vector<std::vector<std::string>> combinations(1);
    for (const std::string& repeat : split(text, mark)) {
        const std::vector<std::string> values = split(repeat, ", ");
        if (values.empty()) throw InputError("--{} needs a value", spec.name);
        if (combinations.size() * values.size() > max_sweep_points)
            throw InputError("--{} has more than {} combinations; narrow its lists", spec.name,
                             max_sweep_points);
        for (const std::vector<std::string>& before : std::exchange(combinations, {}))
            for (std::string name; const std::string& value : values) {
                const std::size_t equals = value.find('=');
                const std::size_t start = equals == std::string::npos ? 0 : equals + 1;
                if (start > 0) name = value.substr(0, start);
                combinations.push_back(before);
                if (name + value != no_repeats)
                    combinations.back().push_back(name + value.substr(start));
            }
    }
    std::vector<Stretch> list;
    for (std::vector<std::string>& values : combinations) {
        std::ranges::sort(values);
        list.push_back({values.empty() ? no_repeats : join(values, mark)});
    }
    return list;
}

std::vector<Stretch> read_list(const Flag& spec, const std::string& text) {
    if (spec.kind == Flag::Kind::repeated) return read_repeats(spec, text, repeat_mark);
    // A module's parameters take lists, unless one is a string or a concatenation.
    if (spec.name == "param" && text.find_first_of("\"{ ") == std::string::npos)
        return read_repeats(spec, text, list_mark);
    if (spec.kind == Flag::Kind::verbatim || spec.kind == Flag::Kind::list) return {{text}};
    std::vector<Stretch> list;
    for (const std::string& item : split(text, ", ")) list.push_back(read_stretch(spec, item));
    if (list.empty()) throw InputError("--{} needs a value", spec.name);
    if (spec.kind != Flag::Kind::choice) return list;
    // With --unit flma-mul,float-mul --format log32,float32, each unit takes its own.
    const Stretch first = list[0];
    std::erase_if(list, [&](const Stretch& choice) {
        return std::ranges::count(spec.choices, choice.text) == 0 &&
               some_unit_takes(spec.name, choice.text);
    });
    for (const Stretch& choice : list.empty() ? std::vector{first} : list) spec.check(choice.text);
    return list;
}

/// The distinct values of a list: numbers in increasing order, and then words.
std::vector<std::string> values_of(const std::vector<Stretch>& list) {
    std::vector<std::string> values;
    for (const Stretch& stretch : list)
        for (int i = 0; i < stretch.count; ++i) {
            const long double value = stretch.first + i * stretch.step;
            values.push_back(!stretch.text.empty()        ? stretch.text
                             : value == std::floor(value) ? fmt::format("{:.0f}", value)
                                                          : fmt::format("{:.12g}", value));
        }
    std::ranges::sort(values, {}, [](const std::string& value) {
        return std::pair(to_real(value).value_or(HUGE_VAL), value);
    });
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

} // namespace

std::vector<Arguments> expand_grid(const Arguments& flags) {
    if (!flags.contains("unit"))
        throw InputError("name the units with --unit, as in flmagen sweep --unit exp --I 12..16");
    const std::vector<std::string> named = split(flags.at("unit"), ", ");
    const std::set<std::string> units(named.begin(), named.end());
    Arguments unused = flags;
    const std::vector<Flag> job_flags = flags_of<JobOptions>();
    std::map<std::string, std::string> absent; // the value that leaves a flag out
    std::vector<std::map<std::string, std::vector<Stretch>>> grids;
    double count = 0;
    for (const std::string& unit : units) {
        auto& grid = grids.emplace_back();
        double points = 1;
        for (const auto* specs : {&describe_unit(unit).parameters, &job_flags})
            for (const Flag& spec : *specs) {
                if (!flags.contains(spec.name) || grid.contains(spec.name)) continue;
                unused.erase(spec.name);
                if (spec.kind == Flag::Kind::on_off) absent[spec.name] = "false";
                if (spec.kind == Flag::Kind::repeated) absent[spec.name] = no_repeats;
                double values = 0;
                for (const Stretch& stretch :
                     grid[spec.name] =
                         read_list(spec, spec.name == "unit" ? unit : flags.at(spec.name)))
                    values += stretch.count;
                points *= values;
            }
        count += points;
    }
    if (units.empty() || !unused.empty())
        throw InputError("--{} is not a parameter of {}", unused.begin()->first,
                         quote(flags.at("unit")));
    if (count > max_sweep_points)
        throw InputError(
            "the sweep has {:.0f} points, more than the limit of {}; narrow its ranges", count,
            max_sweep_points);

    std::vector<Arguments> all;
    for (const auto& grid : grids) {
        std::vector<Arguments> points(1);
        for (const auto& [name, list] : grid) {
            const std::vector<std::string> values = values_of(list);
            for (const Arguments& point : std::exchange(points, {}))
                for (const std::string& value : values) {
                    points.push_back(point);
                    if (!absent.contains(name) || value != absent.at(name))
                        points.back()[name] = value;
                }
        }
        all.insert(all.end(), points.begin(), points.end());
    }
    return all;
}

} // namespace flmagen
