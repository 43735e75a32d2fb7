#include "netlist/activity/matching.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "netlist/activity/signal_index.hpp"
#include "netlist/mapped/parts.hpp"
#include "netlist/verilog/names.hpp"

#include <algorithm>
#include <unordered_map>

namespace flmagen {
namespace {

/// The search stops after this many scopes that have all the inputs, since each is matched net by
/// net.
constexpr std::size_t most_fits = 256;

/// A scope that has all the inputs.
struct ScopeFit {
    NetSources nets;
    int depth;

    /// The scope that covers the most nets wins, and the deeper scope wins a tie.
    [[nodiscard]] std::pair<std::size_t, int> merit() const { return {nets.covered, depth}; }
};

/// Returns every scope that has signals if `wanted` is empty. Otherwise returns the scope of that
/// path, or failing that, those that match it when case is ignored.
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

/// The lower-case form of each name that the design has in more than one letter case.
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

struct PortMatch {
    std::size_t found = 0; ///< How many ports the scope has with the right width.
    std::string complaint; ///< What is wrong with the first port that does not match.
};

PortMatch match_ports(const std::vector<NetPort>& ports, SignalIndex signals) {
    PortMatch result;
    for (const NetPort& port : ports) {
        const std::size_t width = signals.bits_of(port).size();
        if (width == port.bits.size())
            ++result.found;
        else if (result.complaint.empty())
            result.complaint = width == 0 ? "lacks the port " + quote(port.name)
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
    const std::vector<bool> read = used_nets(netlist);
    for (std::uint32_t index = 0; index < netlist.instances.size(); ++index) {
        const Instance& instance = netlist.instances[index];
        for (auto number = static_cast<std::uint32_t>(instance.inputs.size());
             const NetId net : instance.outputs)
            if (const CellPin pin{index, number++}; !match.source[net]) {
                offer(net, written_name(netlist, pin));
                // flmagen's name for a part's pin
                offer(net, instance.name + "/" + pin.pin(netlist).name);
            }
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

NetSources match_nets(const Netlist& netlist, const SignalNames& names, const std::string& scope) {
    const std::vector<NetPort> ports = driven_ports(netlist);
    const std::set<std::string> clashing = clashing_names(netlist);
    std::vector<ScopeFit> fits;
    PortMatch nearest;
    std::uint32_t nearest_scope = 0;
    for (const std::uint32_t index : scopes_to_try(names, scope)) {
        if (fits.size() == most_fits) break;
        const PortMatch match =
            match_ports(ports, {names, index, SignalIndex::Depth::own, clashing});
        if (match.complaint.empty()) {
            fits.push_back({match_in(netlist, names, index, clashing), names.scopes[index].depth});
        } else if (nearest.complaint.empty() || match.found > nearest.found) {
            nearest = match;
            nearest_scope = index;
        }
    }
    if (fits.empty()) {
        const Location at{names.file, names.scopes[nearest_scope].line};
        if (nearest.complaint.empty())
            at.refuse("the file has no {}",
                      scope.empty() ? "signals" : "scope " + quote(scope) + " for --scope");
        at.refuse("no scope has the inputs of {}: the nearest, {}, {}", quote(netlist.name),
                  quote(names.path(nearest_scope)), nearest.complaint);
    }
    std::ranges::stable_sort(fits, std::greater(), &ScopeFit::merit);
    const NetSources& best = fits[0].nets;
    if (fits.size() > 1 && fits[0].merit() == fits[1].merit() && best.source != fits[1].nets.source)
        Location{names.file, fits[1].nets.line}.refuse(
            "the scopes {} and {} both fit {}; choose one with --scope", quote(best.scope),
            quote(fits[1].nets.scope), quote(netlist.name));
    for (const NetPort& port : ports)
        for (std::size_t bit = 0; bit < port.bits.size(); ++bit)
            if (!best.source[port.bits[bit]])
                Location{names.file, best.line}.refuse("the scope {} lacks {}", quote(best.scope),
                                                       quote(port.bit_name(bit)));
    return best;
}

} // namespace flmagen
