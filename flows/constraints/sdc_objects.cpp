#include "flows/constraints/sdc_objects.hpp"

#include "base/text.hpp"

#include <algorithm>

#include <fnmatch.h>

namespace flmagen {
namespace {

using Kind = TimingPoint::Kind;

constexpr std::string_view handle_mark = "@object";

std::string comparable(std::string name) {
    std::erase(name, '\\');
    std::ranges::replace(name, '.', '/');
    return name;
}

} // namespace

SdcObjects::SdcObjects(const Netlist& netlist, const std::vector<Clock>& clocks)
    : netlist_(netlist), clocks_(clocks) {
    for (const std::size_t side : {0, 1})
        for (const NetPort& port : side == 0 ? netlist.inputs : netlist.outputs)
            for (std::size_t bit = 0; bit < port.bits.size(); ++bit)
                ports_[side].emplace_back(port.bit_name(bit), port.bits[bit]);
}

std::size_t SdcObjects::count_of(Kind kind) const {
    switch (kind) {
    case Kind::clock: return clocks_.size();
    case Kind::input: return ports_[0].size();
    case Kind::output: return ports_[1].size();
    case Kind::cell:
    case Kind::pin: return netlist_.instances.size();
    case Kind::net: return netlist_.nets();
    default: return 0;
    }
}

std::string SdcObjects::name_of(const TimingPoint& point) const {
    const auto [kind, index, pin] = point;
    if (kind == Kind::clock) return clocks_[index].name;
    if (kind == Kind::input || kind == Kind::output)
        return ports_[kind == Kind::input ? 0 : 1][index].first;
    if (kind == Kind::net) return netlist_.net_names[index];
    const Instance& instance = netlist_.instances[index];
    const std::string& whole = netlist_.instances[index - instance.part].name;
    if (kind == Kind::cell) return whole;
    const std::size_t inputs = instance.inputs.size();
    return whole + "/" +
           (pin < inputs ? instance.cell->inputs[pin] : instance.cell->outputs[pin - inputs]).name;
}

std::optional<NetId> SdcObjects::net_of(const TimingPoint& point) const {
    const auto [kind, index, pin] = point;
    if (kind == Kind::input || kind == Kind::output)
        return ports_[kind == Kind::input ? 0 : 1][index].second;
    if (kind == Kind::net) return index;
    if (kind != Kind::pin) return std::nullopt;
    const Instance& instance = netlist_.instances[index];
    return pin < instance.inputs.size() ? instance.inputs[pin]
                                        : instance.outputs[pin - instance.inputs.size()];
}

SdcObjects::Index SdcObjects::index_of(Type type) const {
    Index index;
    const auto add = [&](const std::string& name, const TimingPoint& point) {
        index[comparable(name)].push_back(point);
        if (name.ends_with(']'))
            index[comparable(name.substr(0, name.rfind('[')))].push_back(point);
    };
    const auto add_all = [&](Kind kind, std::uint32_t first = 0) {
        for (std::uint32_t i = first; i < count_of(kind); ++i) add(name_of({kind, i}), {kind, i});
    };
    if (type == Type::clock) add_all(Kind::clock);
    if (type == Type::cell) add_all(Kind::cell);
    if (type == Type::port)
        for (const Kind kind : {Kind::input, Kind::output}) add_all(kind);
    if (type == Type::net) {
        add_all(Kind::net, first_net);
        for (const auto& [name, net] : netlist_.aliases)
            if (net >= first_net) add(name, {Kind::net, net});
    }
    for (std::uint32_t i = 0; type == Type::pin && i < netlist_.instances.size(); ++i)
        for (std::uint32_t pin = 0;
             pin < netlist_.instances[i].inputs.size() + netlist_.instances[i].outputs.size();
             ++pin)
            add(name_of({Kind::pin, i, pin}), {Kind::pin, i, pin});
    return index;
}

std::vector<TimingPoint> SdcObjects::find(Type type, const std::string& pattern,
                                          bool at_any_level) {
    if (type == Type::clock || !indexes_.contains(type)) indexes_[type] = index_of(type);
    const Index& index = indexes_[type];
    const std::string plain = comparable(pattern);
    std::vector<TimingPoint> points;
    if (!at_any_level && plain.find_first_of("*?") == std::string::npos) {
        if (const auto found = index.find(plain); found != index.end()) points = found->second;
    } else {
        // Flat netlists keep their hierarchy in escaped names, where a star passes the dividers.
        const std::string glob = replace_all(plain, "[", "\\[");
        const std::string below = "*/" + glob;
        const int flags = at_any_level || netlist_.scopes.size() == 1 ? 0 : FNM_PATHNAME;
        for (const auto& [name, named] : index)
            if (fnmatch(glob.c_str(), name.c_str(), flags) == 0 ||
                (at_any_level && fnmatch(below.c_str(), name.c_str(), 0) == 0))
                points.insert(points.end(), named.begin(), named.end());
    }
    std::ranges::sort(points, {}, [](const TimingPoint& point) {
        return std::tuple(point.kind, point.index, point.pin);
    });
    points.erase(std::unique(points.begin(), points.end()), points.end());
    return points;
}

std::string SdcObjects::handle(const TimingPoint& point) {
    return fmt::format("{}:{}:{}:{}", handle_mark, static_cast<int>(point.kind), point.index,
                       point.pin);
}

std::optional<TimingPoint> SdcObjects::from_handle(const std::string& word) const {
    const std::vector<std::string> fields = split(word, ":");
    if (fields.size() != 4 || fields[0] != handle_mark) return std::nullopt;
    const auto number = [&](std::size_t i) {
        return static_cast<std::uint32_t>(to_integer(fields[i]).value_or(-1));
    };
    if (number(1) > static_cast<std::uint32_t>(Kind::net)) return std::nullopt;
    const TimingPoint point{static_cast<Kind>(number(1)), number(2), number(3)};
    if (point.index >= count_of(point.kind)) return std::nullopt;
    if (point.kind == Kind::pin && point.pin >= netlist_.instances[point.index].inputs.size() +
                                                    netlist_.instances[point.index].outputs.size())
        return std::nullopt;
    return point;
}

} // namespace flmagen
