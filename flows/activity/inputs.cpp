#include "flows/activity/inputs.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/constraints/ports.hpp"
#include "gen/formats/random_words.hpp"

namespace flmagen {
namespace {

/// The port that holds the input bit with this index.
std::size_t port_at(const Netlist& netlist, std::size_t place) {
    std::size_t port = 0;
    while (place >= netlist.inputs[port].bits.size()) place -= netlist.inputs[port++].bits.size();
    return port;
}

/// The entries of `clock_places` that are input bits. The rest are outputs of macros.
std::vector<std::size_t> clocks_among_inputs(const Netlist& netlist) {
    std::vector<std::size_t> places = netlist.clock_places;
    std::erase_if(places, [bits = all_bits(netlist.inputs).size()](std::size_t place) {
        return place >= bits;
    });
    return places;
}

} // namespace

InputValues::InputValues(const Netlist& netlist, const Constraints& constraints, std::uint64_t seed,
                         const std::string& vectors)
    : description(vectors.empty() ? fmt::format("random inputs, seed {}", seed)
                                  : "vectors from " + quote(vectors)),
      random_(seed), macro_outputs_(recorded_nets(netlist).size()) {
    for (const NetPort& port : netlist.inputs)
        bounds_.push_back({0, flma::power_of_two(ports_.emplace_back(spec_of(port)).width)});
    const auto bound = [&](const std::string& name, const Bounds& bounds) {
        if (is_bit_of_bus(netlist, name)) {
            if (bounds.count == 1)
                held_.push_back({find_input_bit(netlist, name).value_or(0), bounds.least != 0,
                                 bounds.is_reset, bounds.yields});
            return;
        }
        const std::size_t port = input_named(netlist, name, "range");
        ports_[port].optional = true;
        bounds_[port] = bounds;
    };
    for (const auto& [port, least, most, yields] : constraints.ranges) {
        bound(port, {least, most - least + 1, false, yields});
        description +=
            ", " + port + "=" + least.get_str() + (least == most ? "" : ".." + most.get_str());
    }
    for (const auto& [port, level] : constraints.resets) {
        bound(port, {level ? 0 : 1, 1, true, true});
        description += fmt::format(", reset by {}={:d}", port, level);
    }
    for (const std::size_t place : clocks_among_inputs(netlist))
        if (PortSpec& port = ports_[port_at(netlist, place)]; port.width == 1) port.optional = true;
    if (!vectors.empty()) read_file(vectors, netlist);
    for (const PortSpec& port : ports_)
        if (vectors.empty() && !port.optional && port.width == 1 && is_named_like_reset(port.name))
            warnings.push_back(fmt::format(
                "{} gets random values; if it is a reset, list it in --reset", quote(port.name)));
}

void InputValues::read_file(const std::string& path, const Netlist& netlist) {
    std::vector<std::string> ignored;
    for (const NetPort& port : netlist.outputs) ignored.push_back(port.name);
    file_ = read_vectors(open_text(path), ports_, {.outputs = ignored});
    warnings = file_.warnings;
    for (HeldBit& held : held_)
        held.in_file = held.yields && file_.given[port_at(netlist, held.place)];
    for (const std::size_t place : clocks_among_inputs(netlist))
        if (const std::size_t port = port_at(netlist, place); file_.given[port]) {
            ports_[port].optional = false;
            warnings.push_back(
                fmt::format("{} is a clock, so its values in the vectors have no effect",
                            quote(netlist.net_names[all_bits(netlist.inputs)[place]])));
        }
    for (std::size_t port = 0; port < ports_.size(); ++port)
        if (ports_[port].optional && file_.given[port] && !bounds_[port].yields)
            throw InputError("{} is in both --range and --vectors; leave one out",
                             quote(ports_[port].name));
}

Rows InputValues::rows_from(Random& random, std::ptrdiff_t first, std::size_t count,
                            bool resetting) const {
    const std::size_t width = total_width(ports_);
    Rows result(width + macro_outputs_, count);
    const std::ptrdiff_t length = std::ssize(file_.rows);
    for (std::size_t row = 0; row < count; ++row, first += resetting ? 0 : 1) {
        Values values =
            length > 0 ? file_.rows[(first % length + length) % length] : Values(ports_.size());
        for (std::size_t port = 0; port < ports_.size(); ++port) {
            const Bounds& bounds = bounds_[port];
            if (length == 0 || !file_.given[port])
                values[port] = flma::low_bits<Integer>(
                    bounds.least + random_below(random, bounds.count), ports_[port].width);
            if (resetting && bounds.is_reset) values[port] = 1 - bounds.least;
        }
        put_values(result[row], ports_, values);
        for (const HeldBit& held : held_)
            if ((resetting && held.is_reset) || !held.in_file)
                result.set(row, held.place, held.level != (resetting && held.is_reset));
        for (std::size_t bit = width; bit < result.width(); ++bit)
            result.set(row, bit, random.one_in(2));
    }
    return result;
}

} // namespace flmagen
