#include "flows/constraints/sdc_queries.hpp"

#include "base/text.hpp"
#include "flows/constraints/sdc_call.hpp"

#include <algorithm>

namespace flmagen {
namespace {

using Points = SdcQueries::Points;

std::string handles(const Points& points) {
    TclWords words;
    for (const TimingPoint& point : points) words.push_back(SdcObjects::handle(point));
    return tcl_list(words);
}

} // namespace

Points SdcQueries::resolve(const std::string& list, const std::vector<Type>& types,
                           bool at_any_level) {
    Points points;
    for (const std::string& word : tcl_elements(list)) {
        const std::size_t before = points.size();
        if (const auto point = objects.from_handle(word)) points.push_back(*point);
        if (tcl_elements(word).size() > 1 || word.empty()) {
            std::ranges::copy(resolve(word, types, at_any_level), std::back_inserter(points));
            continue;
        }
        for (const Type type : types)
            if (points.size() == before)
                std::ranges::copy(objects.find(type, word, at_any_level),
                                  std::back_inserter(points));
        if (points.size() == before) unmatched.insert(word);
    }
    return points;
}

Points SdcQueries::resolve_any(const std::string& list) {
    return resolve(list, {Type::clock, Type::port, Type::cell, Type::pin, Type::net});
}

Points SdcQueries::only(Kind kind, const std::string& list) {
    Points points = resolve(list, {kind == Kind::clock ? Type::clock : Type::port});
    std::erase_if(points, [&](const TimingPoint& point) { return point.kind != kind; });
    return points;
}

std::map<std::string, TclCommand> SdcQueries::commands() {
    std::map<std::string, TclCommand> commands;
    for (const auto& [noun, type] :
         {std::pair("clock", Type::clock), std::pair("port", Type::port),
          std::pair("cell", Type::cell), std::pair("pin", Type::pin), std::pair("net", Type::net)})
        commands[fmt::format("get_{}", noun)] =
            commands[fmt::format("get_{}s", noun)] = [this, type = type](const TclWords& words) {
                const SdcCall call(words, "-hierarchical", 0, SIZE_MAX);
                return handles(resolve(call.values.empty() ? "*" : join(call.values, " "), {type},
                                       call.has("-hierarchical")));
            };
    commands["all_inputs"] = [this](const TclWords& words) {
        Points points = only(Kind::input, "*");
        if (SdcCall(words, "-no_clocks", 0, 0).has("-no_clocks"))
            for (const Clock& clock : clocks_)
                if (clock.source) std::erase(points, *clock.source);
        return handles(points);
    };
    commands["all_outputs"] = [this](const TclWords&) { return handles(only(Kind::output, "*")); };
    commands["all_clocks"] = [this](const TclWords&) {
        return handles(objects.find(Type::clock, "*"));
    };
    commands["all_registers"] = [this](const TclWords& words) {
        const SdcCall call(words, "-cells", 0, 0);
        Points points = objects.find(Type::cell, "*", true);
        std::erase_if(points, [&](const TimingPoint& point) {
            return !design_.instances[point.index].cell->stores();
        });
        return handles(points);
    };
    commands["remove_from_collection"] =
        commands["delete_from_list"] = [this](const TclWords& words) {
            const SdcCall call(words, "", 2, 2);
            Points points = resolve_any(call.values[0]);
            for (const TimingPoint& point : resolve(
                     call.values[1], {Type::port, Type::cell, Type::pin, Type::net, Type::clock}))
                std::erase(points, point);
            return handles(points);
        };
    commands["get_name"] = commands["get_full_name"] =
        commands["get_object_name"] = [this](const TclWords& words) {
            TclWords names;
            for (const TimingPoint& point : resolve_any(SdcCall(words, "", 1, 1).values[0]))
                names.push_back(objects.name_of(point));
            return names.size() == 1 ? names[0] : tcl_list(names);
        };
    return commands;
}

} // namespace flmagen
