#include "netlist/activity/signal_names.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace flmagen {
namespace {

using BitSources = std::unordered_map<std::string, std::uint32_t>;

/// Tools differ on escapes, and on whether '.' or '/' divides the hierarchy.
std::string canonical_name(std::string_view name) {
    std::string plain(name);
    std::erase(plain, '\\');
    std::ranges::replace(plain, '.', '/');
    return plain;
}

void gather_bits(const SignalNames& names, std::uint32_t scope, const std::string& prefix,
                 bool deep, BitSources& bits) {
    for (const SignalNames::Signal& signal : names.scopes[scope].signals) {
        const auto [left, right] =
            signal.range.value_or(std::pair(static_cast<int>(signal.width) - 1, 0));
        const NetPort shape{
            prefix + signal.name, {}, signal.range || signal.width > 1, left, right};
        for (std::uint32_t bit = 0; bit < signal.width; ++bit)
            bits.emplace(shape.bit_name(bit), signal.first_source + bit);
    }
    for (const auto& [name, child] : names.scopes[scope].children)
        if (deep) gather_bits(names, child, prefix + name + "/", deep, bits);
}

std::optional<std::uint32_t> source_named(const BitSources& bits, const std::string& name) {
    const std::string plain = canonical_name(name);
    auto found = bits.find(plain);
    if (found == bits.end()) found = bits.find(plain + "[0]");
    if (found == bits.end() && plain.ends_with("[0]"))
        found = bits.find(plain.substr(0, plain.size() - 3));
    return found == bits.end() ? std::nullopt : std::optional(found->second);
}

/// How many input ports the scope has as the netlist does, and what is wrong with the first other.
std::pair<std::size_t, std::string> match_ports(const std::vector<NetPort>& ports,
                                                const SignalNames& names, std::uint32_t scope) {
    std::unordered_map<std::string, std::size_t> widths;
    for (const SignalNames::Signal& signal : names.scopes[scope].signals) {
        std::size_t& width = widths[signal.name];
        width = signal.range && signal.width == 1 ? width + 1 : signal.width;
    }
    std::pair<std::size_t, std::string> result;
    for (const NetPort& port : ports) {
        const std::string name = canonical_name(port.name);
        std::size_t width = widths[name];
        if (width == 0 && name.ends_with(']') && widths[name.substr(0, name.rfind('['))] > 0)
            width = port.bits.size();
        if (width == port.bits.size())
            ++result.first;
        else if (result.second.empty())
            result.second = width == 0 ? "lacks the port " + quote(port.name)
                                       : fmt::format("has {} bits of {} where the port has {}",
                                                     width, quote(port.name), port.bits.size());
    }
    return result;
}

NetSources match_in(const Netlist& netlist, const SignalNames& names, std::uint32_t scope) {
    BitSources bits;
    gather_bits(names, scope, "", true, bits);
    NetSources match{names.path(scope), names.scopes[scope].line,
                     std::vector<std::optional<std::uint32_t>>(netlist.nets())};
    const auto offer = [&](NetId net, const std::string& name) {
        if (net >= first_net && !match.source[net]) match.source[net] = source_named(bits, name);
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
    Signal signal{canonical_name(name), {}, width, first_source};
    if (const std::size_t open = signal.name.rfind('[');
        open != std::string::npos && signal.name.ends_with(']')) {
        const std::vector<std::string> ends = split(signal.name.substr(open), "[:]");
        const auto index = [](const std::string& text) {
            return to_integer(text).value_or(1 << 30);
        };
        const std::int64_t left = ends.empty() ? 1 << 30 : index(ends.front());
        const std::int64_t right = ends.empty() ? 0 : index(ends.back());
        if (std::min(left, right) > -(1 << 29) && std::max(left, right) < 1 << 29 &&
            std::abs(left - right) + 1 == width) {
            signal.range = {static_cast<int>(left), static_cast<int>(right)};
            signal.name.resize(open);
        }
    }
    scopes[scope].signals.push_back(std::move(signal));
}

std::string SignalNames::path(std::uint32_t scope) const {
    return scopes[scope].depth <= 1 ? scopes[scope].name
                                    : path(scopes[scope].parent) + "/" + scopes[scope].name;
}

NetSources match_nets(const Netlist& netlist, const SignalNames& names, const std::string& scope) {
    std::vector<NetPort> ports = netlist.inputs;
    if (netlist.clock) ports.push_back(*netlist.clock);
    std::vector<std::pair<NetSources, int>> fits;
    std::tuple<std::size_t, std::string, std::uint32_t> nearest;
    for (std::uint32_t index = 0; index < names.scopes.size() && fits.size() < 256; ++index) {
        if (scope.empty()
                ? names.scopes[index].signals.empty()
                : names.path(index) != canonical_name(scope).substr(scope.starts_with('/') ? 1 : 0))
            continue;
        const auto [count, complaint] = match_ports(ports, names, index);
        if (complaint.empty())
            fits.emplace_back(match_in(netlist, names, index), names.scopes[index].depth);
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
