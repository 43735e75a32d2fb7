#include "netlist/activity/signal_names.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/activity/signal_index.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace flmagen {
namespace {

/// Each is matched net by net.
constexpr std::size_t most_fits = 256;

/// All that have signals, or the one that is `wanted`, in another letter case if need be.
std::vector<std::uint32_t> scopes_to_try(const SignalNames& names, const std::string& wanted) {
    const std::string path = canonical_name(wanted).substr(wanted.starts_with('/') ? 1 : 0);
    std::vector<std::uint32_t> scopes;
    for (std::uint32_t index = 0; index < names.scopes.size(); ++index) {
        if (!wanted.empty() && names.path(index) == path) return {index};
        if (wanted.empty() ? !names.scopes[index].signals.empty()
                           : lower_case(names.path(index)) == lower_case(path))
            scopes.push_back(index);
    }
    return scopes;
}

std::vector<NetPort> driven_ports(const Netlist& netlist) {
    std::vector<NetPort> ports = netlist.inputs;
    if (netlist.clock) ports.push_back(*netlist.clock);
    return ports;
}

/// The names, in lower case, that the design spells in several ways.
std::set<std::string> clashing_names(const Netlist& netlist) {
    std::unordered_map<std::string, std::string> spellings;
    std::set<std::string> clashing;
    const auto note = [&](const std::string& name) {
        const std::string spelled = parse_signal(name).name;
        const auto& [lower, first] = *spellings.emplace(lower_case(spelled), spelled).first;
        if (first != spelled) clashing.insert(lower);
    };
    for (const std::string& name : netlist.net_names) note(name);
    for (const auto& alias : netlist.aliases) note(alias.first);
    for (const NetPort& port : driven_ports(netlist)) note(port.name);
    return clashing;
}

/// How many input ports the scope has as the netlist does, and what is wrong with the first other.
std::pair<std::size_t, std::string> match_ports(const std::vector<NetPort>& ports,
                                                SignalIndex signals) {
    std::pair<std::size_t, std::string> result;
    for (const NetPort& port : ports) {
        const std::size_t width = signals.bits_of(port).size();
        if (width == port.bits.size())
            ++result.first;
        else if (result.second.empty())
            result.second = width == 0 ? "lacks the port " + quote(port.name)
                                       : fmt::format("has {} bits of {} where the port has {}",
                                                     width, quote(port.name), port.bits.size());
    }
    return result;
}

NetSources match_in(const Netlist& netlist, const SignalNames& names, std::uint32_t scope,
                    const std::set<std::string>& clashing) {
    SignalIndex signals(names, scope, SignalIndex::Depth::all_below, clashing);
    NetSources match{names.path(scope), names.scopes[scope].line,
                     std::vector<std::optional<std::uint32_t>>(netlist.nets())};
    for (const auto& ports : {driven_ports(netlist), netlist.outputs})
        for (const NetPort& port : ports) {
            const std::vector<std::uint32_t> sources = signals.bits_of(port);
            for (std::size_t bit = 0; sources.size() == port.bits.size() && bit < sources.size();
                 ++bit)
                if (port.bits[bit] >= first_net && !match.source[port.bits[bit]])
                    match.source[port.bits[bit]] = sources[bit];
        }
    std::unordered_map<std::string, std::uint32_t> by_position;
    for (const NetPort& bus : netlist.declared_buses) {
        const std::vector<std::uint32_t> sources = signals.bits_of(bus);
        if (std::ssize(sources) != std::abs(bus.left - bus.right) + 1) continue;
        for (std::size_t bit = 0; bit < sources.size(); ++bit)
            by_position.emplace(bus.bit_name(bit), sources[bit]);
    }
    const auto offer = [&](NetId net, const std::string& name) {
        if (net < first_net || match.source[net]) return;
        if (const auto paired = by_position.find(name); paired != by_position.end())
            match.source[net] = paired->second;
        else if (const std::vector<std::uint32_t> sources = signals.bits_of({name});
                 sources.size() == 1)
            match.source[net] = sources[0];
    };
    for (NetId net = first_net; net < netlist.nets(); ++net) offer(net, netlist.net_names[net]);
    for (const auto& [name, net] : netlist.aliases) offer(net, name);
    std::vector<bool> read(netlist.nets());
    for (const NetId net : all_bits(netlist.outputs)) read[net] = true;
    for (const Instance& instance : netlist.instances) {
        for (const NetId net : instance.inputs) read[net] = true;
        for (std::size_t o = 0; o < instance.outputs.size(); ++o)
            if (!match.source[instance.outputs[o]])
                offer(instance.outputs[o], instance.name + "/" + instance.cell->outputs[o].name);
    }
    for (const auto [hidden, output] : recorded_nets(netlist))
        match.source[hidden] = match.source[output];
    for (NetId net = first_net; net < netlist.nets(); ++net) {
        if (!read[net]) continue;
        ++match.needed;
        if (match.source[net])
            ++match.covered;
        else if (match.first_missing.empty())
            match.first_missing = netlist.net_names[net];
    }
    return match;
}

} // namespace

std::string canonical_name(std::string_view name) {
    std::string plain(name);
    std::erase(plain, '\\');
    std::ranges::replace(plain, '.', '/');
    return plain;
}

SignalNames::Signal parse_signal(std::string_view name) {
    constexpr std::int64_t largest_index = 1 << 29;
    SignalNames::Signal signal{canonical_name(name), {}, 1, 0};
    std::string& rest = signal.name;
    while ((rest.ends_with(']') || rest.ends_with(')')) &&
           signal.ranges.size() + 1 < SignalNames::max_dimensions) {
        const std::size_t open = rest.rfind(rest.back() == ']' ? '[' : '(');
        if (open == std::string::npos || open == 0) break;
        const std::vector<std::string> ends = split(rest.substr(open), "[(:)]");
        if (ends.empty() || ends.size() > 2) break;
        const std::int64_t left = to_integer(ends.front()).value_or(largest_index);
        const std::int64_t right = to_integer(ends.back()).value_or(largest_index);
        if (std::min(left, right) <= -largest_index || std::max(left, right) >= largest_index)
            break;
        signal.ranges.emplace(signal.ranges.begin(), static_cast<int>(left),
                              static_cast<int>(right));
        rest.resize(open);
    }
    return signal;
}

std::optional<double> time_in_ps(std::string_view text) {
    const std::string lower = lower_case(trim(text));
    const std::size_t digits = std::min(lower.find_last_of("0123456789.") + 1, lower.size());
    constexpr std::array units = {"fs", "ps", "ns", "us", "ms", "s"};
    const auto* const unit = std::ranges::find(units, trim(std::string_view(lower).substr(digits)));
    const std::optional<double> count = to_real(lower.substr(0, digits));
    if (!count || *count < 0 || *count > 1e18 || unit == units.end()) return std::nullopt;
    return *count * std::pow(1000.0, unit - units.begin() - 1);
}

std::uint32_t SignalNames::enter(std::uint32_t parent, std::string_view name, std::size_t line) {
    const int depth = scopes[parent].depth + 1;
    if (depth > max_depth)
        Location{file, line}.refuse("scopes nest deeper than the limit of {}", max_depth);
    const auto [entry, added] =
        scopes[parent].children.emplace(canonical_name(name), scopes.size());
    const std::uint32_t scope = entry->second;
    if (added) scopes.push_back({canonical_name(name), parent, depth, line});
    return scope;
}

void SignalNames::add(std::uint32_t scope, std::string_view name, std::uint32_t width,
                      std::uint32_t first_source, std::size_t line) {
    if ((bits += width) > max_bits)
        Location{file, line}.refuse("the file names more than the limit of {} bits", max_bits);
    Signal signal = parse_signal(name);
    signal.width = width;
    signal.first_source = first_source;
    std::uint64_t spanned = 1;
    for (const auto& [left, right] : signal.ranges)
        spanned = std::min<std::uint64_t>(spanned * (std::abs(left - right) + 1), max_bits + 1);
    if (width % spanned != 0) { // the width is to be believed
        std::erase_if(signal.ranges, [](const auto& range) { return range.first != range.second; });
        spanned = 1;
    }
    if (width > spanned) signal.ranges.emplace_back(static_cast<int>(width / spanned) - 1, 0);
    scopes[scope].signals.push_back(std::move(signal));
}

std::string SignalNames::path(std::uint32_t scope) const {
    return scopes[scope].depth <= 1 ? scopes[scope].name
                                    : path(scopes[scope].parent) + "/" + scopes[scope].name;
}

NetSources match_nets(const Netlist& netlist, const SignalNames& names, const std::string& scope) {
    const std::vector<NetPort> ports = driven_ports(netlist);
    const std::set<std::string> clashing = clashing_names(netlist);
    std::vector<std::pair<NetSources, int>> fits;
    std::tuple<std::size_t, std::string, std::uint32_t> nearest;
    for (const std::uint32_t index : scopes_to_try(names, scope)) {
        if (fits.size() == most_fits) break;
        const auto [count, complaint] =
            match_ports(ports, {names, index, SignalIndex::Depth::own, clashing});
        if (complaint.empty())
            fits.emplace_back(match_in(netlist, names, index, clashing), names.scopes[index].depth);
        else if (std::get<1>(nearest).empty() || count > std::get<0>(nearest))
            nearest = {count, complaint, index};
    }
    if (fits.empty()) {
        const auto& [count, complaint, index] = nearest;
        const Location at{names.file, names.scopes[index].line};
        if (complaint.empty())
            at.refuse("the file has no {}",
                      scope.empty() ? "signals" : "scope " + quote(scope) + " for --scope");
        at.refuse("no scope has the inputs of {}: the nearest, {}, {}", quote(netlist.name),
                  quote(names.path(index)), complaint);
    }
    const auto merit = [](const std::pair<NetSources, int>& fit) {
        return std::pair(fit.first.covered, fit.second);
    };
    std::ranges::stable_sort(fits, std::greater(), merit);
    if (fits.size() > 1 && merit(fits[0]) == merit(fits[1]) &&
        fits[0].first.source != fits[1].first.source)
        Location{names.file, fits[1].first.line}.refuse(
            "the scopes {} and {} both fit {}; choose one with --scope", quote(fits[0].first.scope),
            quote(fits[1].first.scope), quote(netlist.name));
    const NetSources& best = fits[0].first;
    for (const NetPort& port : ports)
        for (std::size_t bit = 0; bit < port.bits.size(); ++bit)
            if (!best.source[port.bits[bit]])
                Location{names.file, best.line}.refuse("the scope {} lacks {}", quote(best.scope),
                                                       quote(port.bit_name(bit)));
    return best;
}

} // namespace flmagen
