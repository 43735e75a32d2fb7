// Writes activity as SAIF, in a form that OpenSTA reads too.
#include "base/text.hpp"
#include "netlist/activity/saif.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace flmagen {
namespace {

/// Escapes a name for SAIF. '.' and '$' are left unescaped, because OpenSTA would take the
/// backslash before them as part of an instance's name.
std::string saif_name(std::string_view name) {
    std::string escaped;
    for (const char c : name) {
        if (!is_word_character(c) && c != '.' && c != '$') escaped += '\\';
        escaped += c;
    }
    return escaped;
}

/// Whether OpenSTA accepts the name. It refuses the whole file for a single bad name.
bool opensta_reads(std::string_view name) {
    constexpr std::array keywords = {
        "SAIFILE", "SAIFVERSION", "DIRECTION", "DESIGN",   "DATE",     "VENDOR", "PROGRAM_NAME",
        "VERSION", "DIVIDER",     "TIMESCALE", "DURATION", "INSTANCE", "NET",    "PORT",
        "T0",      "T1",          "TX",        "TZ",       "TB",       "TC",     "IG"};
    const auto allowed = [](char c) {
        return is_word_character(c) || c == '$' || c == '[' || c == ']' || c == '.';
    };
    return !name.empty() && is_word_character(name[0]) && !is_digit(name[0]) &&
           std::ranges::all_of(name, allowed) &&
           std::ranges::find(keywords, name) == keywords.end();
}

class SaifWriter {
public:
    SaifWriter(const Netlist& netlist, const Activity& activity)
        : netlist_(netlist), activity_(activity), duration_(std::llround(activity.duration_ps)),
          contents_(netlist.scopes.size()) {
        for (std::uint32_t scope = 1; scope < netlist.scopes.size(); ++scope)
            contents_[netlist.scopes[scope].parent].scopes.push_back(scope);
        std::vector<bool> on_port(netlist.nets());
        std::vector<NetPort> ports = netlist.inputs;
        if (netlist.clock) ports.insert(ports.begin(), *netlist.clock);
        ports.insert(ports.end(), netlist.outputs.begin(), netlist.outputs.end());
        for (const NetPort& port : ports)
            for (std::size_t bit = 0; bit < port.bits.size(); ++bit) {
                contents_[0].nets += entry(port.bit_name(bit), port.bits[bit]);
                if (netlist.net_names[port.bits[bit]] == port.bit_name(bit))
                    on_port[port.bits[bit]] = true;
            }
        for (const Instance& instance : netlist.instances) {
            contents_[instance.scope].cells.push_back(&instance);
            for (const NetId net : instance.outputs)
                if (!on_port[net]) add_net(net, instance.scope);
        }
    }

    std::string write(std::uint64_t operations) {
        text_ = fmt::format("(SAIFILE\n(SAIFVERSION \"2.0\")\n(DIRECTION \"backward\")\n"
                            "(PROGRAM_NAME \"flmagen\")\n(DIVIDER / )\n(TIMESCALE 1 ps)\n"
                            "(DURATION {})\n{}{}\n",
                            duration_, Saif::operations_label, operations);
        write_scope(0, netlist_.name);
        return std::move(text_ += ")\n");
    }

private:
    struct Contents {
        std::string nets;
        std::vector<const Instance*> cells;
        std::vector<std::uint32_t> scopes;
    };

    [[nodiscard]] std::string entry(std::string_view name, NetId net) const {
        const long long high = net < first_net
                                   ? net * duration_
                                   : std::min(duration_, std::llround(activity_.high_ps[net]));
        const double swings = activity_.swings[net];
        const bool partial = swings < static_cast<double>(activity_.toggles[net]);
        return fmt::format("    ({} (T0 {}) (T1 {}) (TX 0) (TC {}) (IG 0){})\n", saif_name(name),
                           duration_ - high, high, activity_.toggles[net],
                           partial ? fmt::format(" {}{:.9g} */", Saif::swings_label, swings) : "");
    }

    /// A net's name belongs to its driver's scope or to one above it. If OpenSTA could not read
    /// that name, the net is left out, and the entry for the driver's pin carries its activity.
    void add_net(NetId net, std::uint32_t scope) {
        const std::string_view name = netlist_.net_names[net];
        while (!name.starts_with(netlist_.scopes[scope].path))
            scope = netlist_.scopes[scope].parent;
        const std::string_view local = name.substr(netlist_.scopes[scope].path.size());
        if (opensta_reads(local)) contents_[scope].nets += entry(local, net);
    }

    void write_instance(std::string_view name, const std::string& nets) {
        text_ += "(INSTANCE " + saif_name(name) + "\n";
        if (!nets.empty()) text_ += "  (NET\n" + nets + "  )\n";
    }

    void write_scope(std::uint32_t scope, std::string_view name) {
        const std::size_t prefix = netlist_.scopes[scope].path.size();
        write_instance(name, contents_[scope].nets);
        for (const Instance* instance : contents_[scope].cells) {
            std::string pins;
            for (std::size_t i = 0; i < instance->inputs.size(); ++i)
                pins += entry(instance->cell->inputs[i].name, instance->inputs[i]);
            for (std::size_t o = 0; o < instance->outputs.size(); ++o)
                pins += entry(instance->cell->outputs[o].name, instance->outputs[o]);
            write_instance(std::string_view(instance->name).substr(prefix), pins);
            text_ += ")\n";
        }
        for (const std::uint32_t inner : contents_[scope].scopes) {
            const std::string_view path = netlist_.scopes[inner].path;
            write_scope(inner, path.substr(prefix, path.size() - prefix - 1));
        }
        text_ += ")\n";
    }

    const Netlist& netlist_;
    const Activity& activity_;
    long long duration_;
    std::vector<Contents> contents_; ///< By scope.
    std::string text_;
};

} // namespace

std::string write_saif(const Netlist& netlist, const Activity& activity, std::uint64_t operations) {
    return SaifWriter(netlist, activity).write(operations);
}

} // namespace flmagen
